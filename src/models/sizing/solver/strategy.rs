//! Which of sizing's heuristics runs when: annealing where the Lagrangian is blind, and then the location methods.
//!
//! The proof is that of the location methods alone.

use wasteopt_base::Result;
use wasteopt_solver::run::{Effort, Run};

use super::openings;
use crate::models::shared::location;
use crate::models::sizing::data::{Rule, Sizing};
use crate::models::sizing::plan::Plan;

pub fn search(data: &Sizing, run: &Run<Plan>, effort: Effort, stream: u64) -> Result<()> {
    // The location methods know nothing of the nearest-station rule.
    let is_blind = data.rule == Rule::Nearest || !location::can_price(data, run.task());
    // The proof waits for an opening, which is worth that only where the proof is slow to find a plan itself.
    if is_blind && (effort != Effort::Opening || location::needs_quick_plan(data, run)) {
        let _phase = run.phase("annealing the open stations");
        openings::search(data, run, &mut run.random(stream));
    }
    location::search(data, run, effort, stream)
}
