//! Hashemi-Amiri et al.'s Eqs. 1–30 and 40: a set of arcs for every single vehicle of both fleets.

use wasteopt_base::Result;
use wasteopt_solver::mip::Encoding;
use wasteopt_solver::program::Builder;
use wasteopt_solver::run::Task;

use super::common::delivery::Deliveries;
use super::common::{assemble, collection_arcs as arcs};
use crate::models::routing::data::Routing;
use crate::models::routing::plan::Plan;

/// Roughly what the delivering vehicles add to the size of the MILP.
pub fn delivery_size(data: &Routing) -> usize {
    data.fleet(false).map(|vehicle| data.vehicles[vehicle].count as usize).sum::<usize>()
        * (data.plants.len() + 1).pow(2)
        * (10 + data.types.len())
}

pub fn formulate<'a>(data: &'a Routing, task: &Task) -> Result<Encoding<'a, Plan>> {
    let collecting: usize = data.fleet(true).map(|vehicle| data.vehicles[vehicle].count as usize).sum();
    let mut builder = Builder::new(arcs::size(data, collecting).saturating_add(delivery_size(data)))?;
    let collections = arcs::add(data, &mut builder, &arcs::one_by_one(data, true), &|_, _| true, !task.drops_rules);
    let deliveries = Deliveries::by_arcs(data, &mut builder);
    Ok(assemble(data, builder, collections, deliveries))
}
