//! Between the solutions of either formulation and plans.

use good_lp::Variable;
use wasteopt_base::Id;
use wasteopt_solver::program::Values;

use super::common::Variables;
use crate::models::shared::translation::{Stated, Translation, stated_flags};
use crate::models::three_stage::plan::{Flow, Plan};

impl Translation for Variables<'_> {
    type Plan = Plan;

    fn facilities(&self) -> Vec<(Id, Variable)> {
        self.data.facility_nodes().map(|node| (self.data.nodes.id(node).clone(), self.open_at(node))).collect()
    }

    /// The solver's flows only give the proportions, so that every balance is exact.
    fn decode(&self, values: &Values) -> Plan {
        let data = self.data;
        let is_open = |node: usize| values.is_set(self.open_at(node));
        let open = data.facility_nodes().filter(|&node| is_open(node)).map(|node| data.nodes.name(node)).collect();
        let mut flows = Vec::new();
        let mut loads = vec![0.0; data.nodes.len()];
        // Links lead forward, so a node's load is complete when its turn comes.
        for node in data.nodes.positions() {
            let due = data.output(node, loads[node]);
            if due <= 0.0 {
                continue;
            }
            let leaving = data.links_from(node).map(|link| (data.links[link].to, values.of(self.flows[link])));
            let used = leaving.filter(|&(to, amount)| amount > 0.0 && is_open(to));
            let sent: f64 = used.clone().map(|(_, amount)| amount).sum();
            for (to, amount) in used {
                let amount = amount / sent * due;
                loads[to] += amount;
                flows.push(Flow { from: data.nodes.name(node), to: data.nodes.name(to), amount });
            }
        }
        Plan { open, flows }
    }

    /// With any open facility, those that the plan does not list are closed.
    fn encode(&self, plan: &Plan) -> Option<Stated> {
        let data = self.data;
        let mut stated = if plan.open.is_empty() {
            Stated::new()
        } else {
            stated_flags(&self.open, data.named_facilities(&plan.open))
        };
        for flow in plan.flows.iter().filter(|flow| flow.amount > 0.0) {
            let link = data.link(data.nodes.find(&flow.from)?, data.nodes.find(&flow.to)?)?;
            stated.push((self.flows[link], flow.amount));
        }
        Some(stated)
    }
}
