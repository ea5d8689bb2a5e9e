//! A first plan where the heuristic finds none: capacities that are hard to pack, or a lower limit on the cost.

use wasteopt_base::{Result, Stop};
use wasteopt_data::Node;
use wasteopt_solver::mip::Milp;

use super::field::{Field, Point};
use crate::models::placement::check::examine;
use crate::models::placement::plan::{Plan, Station};

/// The gap at which the first plan ends a solve.
const ANY_PLAN: f64 = 1.0;
/// Enough to find a distance to the last digit.
const HALVINGS: usize = 100;
/// On a plane, stations are moved up to this many km away.
const FARTHEST: f64 = 1e15;

/// Whether the sources fit into the stations.
pub enum Packed {
    Plan(Plan),
    Impossible,
    Unknown,
}

/// Whether the sources fit into this many stations does not depend on where those stand, so any places decide it.
pub fn pack(field: &Field, stations: usize, stop: &Stop) -> Result<Packed> {
    let places: Vec<Point> = field.sources.iter().copied().cycle().take(stations).collect();
    let mut bound = f64::NEG_INFINITY;
    let plan = field.solve_among(field.nodes(&places), ANY_PLAN, stop, |encoding, run| {
        bound = Milp::new(&encoding, run).prove(f64::INFINITY)?;
        Ok(())
    })?;
    Ok(match plan {
        Some(plan) => Packed::Plan(plan),
        None if bound == f64::INFINITY => Packed::Impossible,
        None => Packed::Unknown,
    })
}

/// The plan with its stations moved away just far enough to cost `least`, if they can be.
pub fn made_dearer(field: &Field, plan: &Plan, least: f64) -> Option<Plan> {
    let heaviest = (0..field.waste.len()).max_by(|&a, &b| field.waste[a].total_cmp(&field.waste[b]))?;
    // On the sphere nothing is farther than the antipode.
    let far = if field.space.is_sphere() { field.sources[heaviest].map(|part| -part) } else { [FARTHEST, 0.0, 0.0] };
    let moved = |share: f64| {
        let station = |station: &Station| {
            let node = station.node(field.space);
            let start = node.place.map_or(far, |place| field.space.embed(place));
            let place = field.space.place([0, 1, 2].map(|axis| start[axis] + share * (far[axis] - start[axis])));
            Station::placed(&Node { place: Some(place), ..node }, field.space)
        };
        Plan { stations: plan.stations.iter().map(station).collect(), ..plan.clone() }
    };
    let is_dear_enough = |share: f64| examine(field.data, &moved(share)).audit.objectives[0] >= least;
    if !is_dear_enough(1.0) {
        return None;
    }
    let mut too_near = 0.0_f64;
    let mut far_enough = 1.0;
    for _ in 0..HALVINGS {
        let middle = too_near.midpoint(far_enough);
        if is_dear_enough(middle) {
            far_enough = middle;
        } else {
            too_near = middle;
        }
    }
    Some(moved(far_enough))
}
