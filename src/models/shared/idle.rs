//! Stations that a plan opens to no purpose.

use wasteopt_solver::run::Task;

use super::assignment::{self, Assignment, Share};
use super::nodes::Nodes;

/// The stations that a plan cannot do without.
pub struct Needed {
    /// By station.
    pub is_needed: Vec<bool>,
    /// The plan's, once the other stations are closed.
    pub assignments: Vec<Assignment>,
}

/// A station is needed if it has waste, or if the task fixes it open. `None` if an id is unknown.
///
/// A source without waste moves to the nearest of those by `km`. If it reaches none, its own station is needed too.
pub fn needed_stations(
    assignments: &[Assignment],
    sources: &Nodes,
    waste: &[f64],
    stations: &Nodes,
    task: &Task,
    km: impl Fn(usize, usize) -> f64,
) -> Option<Needed> {
    let mut shares = assignment::positions(assignments, sources, stations)?;
    let mut is_needed: Vec<bool> = stations.positions().map(|station| task.fixed(station) == Some(true)).collect();
    for &Share { source, station, share } in &shares {
        is_needed[station] |= share * waste[source] > 0.0;
    }
    for Share { source, station, .. } in &mut shares {
        if is_needed[*station] {
            continue;
        }
        let within_reach = stations.positions().filter(|&other| is_needed[other] && km(*source, other).is_finite());
        match within_reach.min_by(|&a, &b| km(*source, a).total_cmp(&km(*source, b))) {
            Some(nearest) => *station = nearest,
            None => is_needed[*station] = true,
        }
    }
    Some(Needed { is_needed, assignments: assignment::rows(&shares, sources, stations) })
}
