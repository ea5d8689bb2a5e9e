//! Bounds for instances that are too large to list. docs/collection-bound.md explains them.
//!
//! Each method proves a *floor* for a weighted sum of cost and time, which `aim` turns into a bound on the goal.

mod aim;
mod columns;
mod edges;
mod needs;
mod network;
#[cfg(test)]
mod tests;
mod trips;

use wasteopt_base::{Result, Stop};
use wasteopt_solver::run::Run;

use self::aim::Aim;
use self::edges::Edges;
use self::needs::Needs;
use self::network::Network;
use super::tuning;
use crate::models::collection::data::Collection;
use crate::models::collection::plan::Plan;

/// The task must prefer better values and leave a vehicle and a site, and some bin must be due.
pub fn prove(data: &Collection, run: &Run<Plan>) -> Result<()> {
    let aims = Aim::all(data, run);
    for (done, aim) in aims.iter().enumerate() {
        aim.report_known();
        let share = if run.has_second_thread { tuning::BOUNDS_SHARE } else { tuning::BOUNDS_SHARE_ALONE };
        let share = share / (aims.len() - done) as f64;
        let (stop, seconds) = (run.stop.share(share), share * run.seconds_left());
        if run.is_over() || !aim.is_worth(seconds) {
            continue;
        }
        prove_floor(&Network::new(data, run.task(), aim.weights), aim, &stop)?;
        if stop.is_due() {
            aim.has_had(seconds);
        } else if !run.is_over() {
            aim.has_had(f64::INFINITY);
        }
    }
    Ok(())
}

/// The LP goes first, and gets the time that the others leave.
fn prove_floor(network: &Network, aim: &Aim, stop: &Stop) -> Result<()> {
    let needs = Needs::new(network);
    let Some(mut edges) = Edges::new(network, &needs, aim, stop)? else { return Ok(()) };
    edges.prove(&stop.share(tuning::EDGES_SHARE))?;
    if columns::suits(network) {
        let _phase = aim.run.phase("column generation");
        columns::prove(network, aim, stop)?;
    } else if network.data.total_visits() <= tuning::MOST_VISITS_IN_ASCENT {
        let _phase = aim.run.phase("dual ascent");
        trips::prove(network, &edges.tolls, aim, stop);
    }
    edges.prove(stop)
}
