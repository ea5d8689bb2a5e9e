//! Stations that a plan opens to no purpose.

use super::Nodes;
use super::assignment::{self, Assignment};

/// For each station whether it is needed, and the assignments once the others are closed.
///
/// A station is needed if it has waste, or if `must_stay` says so. A source without waste moves to the nearest of those
/// by `km`, and keeps its own station open only if it reaches none.
pub fn needed_stations(
    assignments: &[Assignment],
    (sources, waste): (&Nodes, &[f64]),
    stations: &Nodes,
    must_stay: impl Fn(usize) -> bool,
    km: impl Fn(usize, usize) -> f64,
) -> Option<(Vec<bool>, Vec<Assignment>)> {
    let mut shares = assignment::positions(assignments, sources, stations)?;
    let mut is_needed: Vec<bool> = stations.positions().map(must_stay).collect();
    for &(source, station, share) in &shares {
        is_needed[station] |= share * waste[source] > 0.0;
    }
    for (source, station, _) in &mut shares {
        if is_needed[*station] {
            continue;
        }
        let within_reach = stations.positions().filter(|&other| is_needed[other] && km(*source, other).is_finite());
        match within_reach.min_by(|&a, &b| km(*source, a).total_cmp(&km(*source, b))) {
            Some(nearest) => *station = nearest,
            None => is_needed[*station] = true,
        }
    }
    Some((is_needed, assignment::rows(&shares, sources, stations)))
}
