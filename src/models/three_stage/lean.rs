//! A plan without the facilities that receive nothing.

use wasteopt_solver::run::Task;

use super::data::ThreeStage;
use super::plan::Plan;

/// Keeps those that the task fixes open; `None` if there is none to close.
pub fn without_idle_facilities(data: &ThreeStage, plan: &Plan, task: &Task) -> Option<Plan> {
    let receives = data.nodes.flags(plan.flows.iter().map(|flow| &flow.to));
    let is_fixed_open = |node: usize| !data.is_source(node) && task.fixed(node - data.first_facility()) == Some(true);
    let is_needed = |node: usize| receives[node] || is_fixed_open(node);
    let mut lean = plan.clone();
    lean.open.retain(|id| data.nodes.find(id).is_some_and(is_needed));
    (lean != *plan).then_some(lean)
}
