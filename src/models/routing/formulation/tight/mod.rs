//! Whole trips where they can be listed, and one set of arcs for each row of vehicles where they cannot.
//!
//! These MILPs leave out detours and empty trips, so they serve only a task that prefers better plans.

mod partitioning;
pub mod pooled;
mod shared_arcs;
pub mod tours;

use wasteopt_base::Result;
use wasteopt_solver::mip::Encoding;
use wasteopt_solver::program::Builder;

use self::tours::DeliveryForm;
use super::common::assembly::assemble;
use super::common::collection_arcs;
use crate::models::routing::data::{Route, Routing};
use crate::models::routing::plan::Plan;

pub fn formulate(data: &Routing) -> Result<Encoding<'_, Plan>> {
    match data.few_routes() {
        Some(routes) => among(data, routes.to_vec(), DeliveryForm::complete(data)),
        None => by_arcs(data),
    }
}

/// The MILP that chooses among these collecting trips. Its first columns are theirs, in their order.
pub fn among(data: &Routing, routes: Vec<Route>, form: DeliveryForm) -> Result<Encoding<'_, Plan>> {
    let mut builder = Builder::new(partitioning::size(&routes).saturating_add(form.size(data)))?;
    let collections = partitioning::collect(data, &mut builder, routes);
    let deliveries = form.deliver(data, &mut builder);
    Ok(assemble(data, builder, collections, deliveries))
}

/// The MILP with a set of arcs for each row of collecting vehicles.
pub fn by_arcs(data: &Routing) -> Result<Encoding<'_, Plan>> {
    let form = DeliveryForm::complete(data);
    let mut builder = Builder::new(size_of_arcs(data).saturating_add(form.size(data)))?;
    let collections = shared_arcs::collect(data, &mut builder);
    let deliveries = form.deliver(data, &mut builder);
    Ok(assemble(data, builder, collections, deliveries))
}

/// Roughly the size of the collecting half of [`by_arcs`].
pub fn size_of_arcs(data: &Routing) -> usize {
    collection_arcs::size(data, data.fleet(true).count())
}
