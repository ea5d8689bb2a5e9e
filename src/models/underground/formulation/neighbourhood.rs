//! The part of a solution that the MILP search frees and solves again: the hubs around one source.

use good_lp::Variable;
use rand::RngExt;
use wasteopt_solver::program::Values;
use wasteopt_solver::run::Random;

use super::common::Layout;
use crate::models::shared::arcs;

/// The hubs that are wholly free, for each facility that the search asks for. More find more, in slower solves.
const FREE_HUBS: usize = 2;
/// A wide neighbourhood reaches this many instead, so that a station can lose all of its hubs and close.
const WIDE_HUBS: usize = 4;
/// How often a neighbourhood is wide.
const WIDE_CHANCE: f64 = 0.5;

/// Frees all stations, and the hubs nearest to a random source with all their pipes and devices.
///
/// A wide neighbourhood also frees the trunk pipes and devices of the open hubs beyond those, but not their sources.
pub fn choose(layout: &Layout, values: &Values, size: usize, random: &mut Random) -> Vec<Variable> {
    let data = layout.data;
    let km = data.feeder_km.row(random.random_range(0..data.sources.len()));
    let mut nearest: Vec<usize> = data.hubs.positions().collect();
    nearest.sort_by(|&a, &b| km[a].total_cmp(&km[b]));
    let reach = size * if random.random_bool(WIDE_CHANCE) { WIDE_HUBS } else { FREE_HUBS };

    let mut free = layout.stations.clone();
    let mut is_free = vec![false; data.hubs.len()];
    for (rank, &hub) in nearest.iter().enumerate().take(reach) {
        is_free[hub] = rank < size * FREE_HUBS;
        if is_free[hub] || values.is_set(layout.hubs[hub]) {
            free.extend(arcs::variables(&layout.trunks[hub]));
            free.push(layout.devices[hub]);
        }
        if is_free[hub] {
            free.push(layout.hubs[hub]);
        }
    }
    free.extend(layout.feeders.each().filter(|&(_, hub, _)| is_free[hub]).map(|(_, _, pipe)| pipe));
    free
}
