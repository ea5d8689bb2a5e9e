//! The model of Hashemi-Amiri et al. (2023, section 3.2): a set of arcs for every single vehicle of both fleets.
//!
//! The tight formulation falls back on the same rows, so their functions are in `common`. Each has its equation's
//! number, and says where it departs from the print.
//!
//! | Eq. | File in `common` | Function | Rows in an export |
//! |---|---|---|---|
//! | 1, 2 | `assembly` | `assemble` | the objectives `time` and `vehicles` |
//! | 3, 32, 40 | `profit` | `profit` | the objective `profit`; `risk-parts`, `tangent` |
//! | 4, 8 | `collection` | `visit_bins` | `once`, `must-empty` |
//! | 5, 6 | `collection_arcs` | `ArcSet::new` | none: those arcs do not exist |
//! | 7 | `collection_arcs` | `conserve_flow` | `flow` |
//! | 9, 11 | `collection_arcs` | `received` | none: substituted |
//! | 10 | `collection_arcs` | `count_trips` | `fleet` |
//! | 12 | `amounts` | `stock` | none: substituted |
//! | 13 | `collection` | `limit_centres` | `centre-capacity` |
//! | 14 | `collection_arcs` | `limit_load` | `vehicle-capacity` |
//! | 15 | | | none: it forbids waiting |
//! | 16 | `schedule` | `arrive_after_bin`, `arrive_after_centre` | `arrival`, `first-arrival` |
//! | 17 | `schedule` | `keep_windows` | `not-before`, `window` |
//! | 18 | `schedule` | `forbid_loop` | `no-loop` |
//! | 19, 24 | `delivery_arcs` | `visit_once_if_used` | `one-visit` |
//! | 20, 21 | `delivery_arcs` | `TourArcs::new` | none: those arcs do not exist |
//! | 22 | `delivery_arcs` | `conserve_flow` | `flow` |
//! | 23 | `delivery_arcs` | `forbid_loops` | `no-loop` |
//! | 25 | `delivery` | `unload_where_visited` | `visited` |
//! | 26 | `amounts` | `send_within_stock` | `stock` |
//! | 27 | `delivery` | `limit_load` | `vehicle-capacity` |
//! | 28 | `amounts` | `limit_plants` | `plant-capacity` |
//! | 37 | `amounts` | `total_delivered` | `delivered` |
//!
//! The variables of Eqs. 29 and 30 keep their names, but amounts and times are continuous, where Eq. 30 has them whole.
//! The rows `closing-time` and `min-delivered` are not in the paper, and appear only if an instance asks for them.

use wasteopt_base::Result;
use wasteopt_solver::mip::Encoding;
use wasteopt_solver::program::Builder;
use wasteopt_solver::run::Task;

use super::common::assembly::assemble;
use super::common::collection::{Collections, visit_bins};
use super::common::collection_arcs::{self, ArcSet};
use super::common::delivery_arcs;
use super::common::fleet::Fleet;
use super::common::schedule::Schedule;
use crate::models::routing::data::Routing;
use crate::models::routing::plan::Plan;

pub fn formulate<'a>(data: &'a Routing, task: &Task) -> Result<Encoding<'a, Plan>> {
    let collection_size = collection_arcs::size(data, Fleet::single_vehicles(data, true));
    let mut builder = Builder::new(collection_size.saturating_add(delivery_arcs::size(data)))?;
    let collections = collect(data, task, &mut builder);
    let deliveries = delivery_arcs::deliver(data, &mut builder);
    Ok(assemble(data, builder, collections, deliveries))
}

/// The low-capacity vehicles, between the bins and the separation centres.
fn collect<'a>(data: &'a Routing, task: &Task, builder: &mut Builder) -> Collections<'a> {
    let mut sets = Vec::new();
    for vehicle in Fleet::one_by_one(data, true) {
        let set = ArcSet::new(data, builder, vehicle, |_, _| true); // Eqs. 5 and 6
        set.conserve_flow(builder); // Eq. 7
        set.count_trips(builder); // Eq. 10
        set.limit_load(builder); // Eq. 14
        sets.push(set);
    }
    visit_bins(data, builder, collection_arcs::visits(data, &sets)); // Eqs. 4 and 8

    let schedule = Schedule::new(data, builder, !task.drops_rules);
    schedule.keep_windows(builder); // Eq. 17
    schedule.between_bins(builder, &collection_arcs::links(&sets)); // Eqs. 16 and 18
    schedule.at_centres(builder, &sets); // Eq. 16
    collection_arcs::collections(data, sets) // Eqs. 9 and 11
}
