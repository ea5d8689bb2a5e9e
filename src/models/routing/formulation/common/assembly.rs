//! Joins the collecting and the delivering half into one MILP.

use std::rc::Rc;

use wasteopt_solver::mip::Encoding;
use wasteopt_solver::program::{Builder, Values};

use super::amounts;
use super::collection::{Collections, limit_centres};
use super::delivery::Deliveries;
use super::profit::profit;
use crate::models::routing::data::Routing;
use crate::models::routing::plan::Plan;

const TANGENTS_CAVEAT: &str =
    "The square root in `profit` is approximated from below by tangent planes, so this file can overstate the profit.";

/// Adds the rows at the centres and the plants, and the objectives.
pub fn assemble<'a>(
    data: &'a Routing,
    mut builder: Builder,
    collections: Collections<'a>,
    deliveries: Deliveries<'a>,
) -> Encoding<'a, Plan> {
    limit_centres(data, &mut builder, &collections.received); // Eq. 13
    amounts::at_centres(data, &mut builder, &collections.received, &deliveries); // Eqs. 12 and 26
    let totals = amounts::at_plants(data, &mut builder, &deliveries); // Eqs. 28 and 37
    let profit = profit(data, &mut builder, &deliveries, &totals); // Eq. 40

    let time = collections.time + deliveries.time.clone(); // Eq. 1
    let vehicles = collections.trips + deliveries.trips.clone(); // Eq. 2
    let mut objectives = vec![time, vehicles];
    if !data.plants.is_empty() {
        objectives.push(-profit.expression); // Eq. 32
    }

    let for_decoding = Rc::new(deliveries);
    let for_encoding = Rc::clone(&for_decoding);
    let decode = move |values: &Values| Plan {
        collection: data.collection(&(collections.decode)(values)),
        delivery: for_decoding.decode(values),
    };
    let encode = move |plan: &Plan| {
        let mut values = (collections.encode)(&data.routes_of(plan)?)?;
        values.extend(for_encoding.encode(&plan.delivery)?);
        Some(values)
    };
    let open_centres = data.centres.ids().zip(collections.used);
    let mut encoding = Encoding::new(builder, objectives, decode).with_facilities(open_centres).with_encoder(encode);
    if let Some(risk) = profit.risk {
        encoding = encoding.with_separator(move |values, _| risk.tangents(values));
        encoding.formulated.caveat = Some(TANGENTS_CAVEAT);
    }
    encoding
}
