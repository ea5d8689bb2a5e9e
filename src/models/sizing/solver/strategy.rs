//! Which of sizing's heuristics runs when: annealing where the Lagrangian is blind, and then the location methods.
//!
//! The proof is that of the location methods alone.

use wasteopt_base::Result;
use wasteopt_solver::run::{Effort, Run};

use super::openings::Openings;
use crate::models::shared::location;
use crate::models::sizing::data::{Rule, Sizing};
use crate::models::sizing::plan::Plan;

/// From this many pairs of source and station, the Lagrangian needs seconds for its first plan.
const SLOW_ARCS: usize = 200_000;

pub fn search(data: &Sizing, run: &Run<Plan>, effort: Effort, stream: u64) -> Result<()> {
    // The Lagrangian knows nothing of the nearest-station rule, and needs a goal that includes the cost.
    let is_blind =
        data.rule == Rule::Nearest || !run.task().goal.maxima.is_empty() || run.task().goal.linear.weights[0] <= 0.0;
    let is_slow = data.sources.len() * data.stations.len() > SLOW_ARCS && run.best().is_none();
    let mut random = run.random(stream);
    if (is_slow || (is_blind && effort != Effort::Opening))
        && let Some(mut openings) = Openings::new(data, run, &mut random)
    {
        let _phase = run.phase("annealing the open stations");
        openings.find_any_plan(&mut random);
        if is_blind {
            openings.anneal(&mut random);
        }
    }
    location::search(data, run, effort, stream)
}
