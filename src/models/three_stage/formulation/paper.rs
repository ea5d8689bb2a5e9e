//! The model of Yu and Solvang (2017), Section 3.
//!
//! Eq. 4 is only advice on how to estimate a fixed cost, and the paper has no Eq. 15. The rows that the tight
//! formulation has too are in `common.rs`, with their repairs.

use std::rc::Rc;

use good_lp::{Variable, constraint};
use wasteopt_base::Result;
use wasteopt_solver::mip::Encoding;
use wasteopt_solver::program::Builder;

use super::ceilings::Ceilings;
use super::common::{SIZE_PER_LINK, Variables, link_ids};
use crate::models::shared::translation::encoding;
use crate::models::three_stage::data::{LANDFILLS, Link, PLANTS, SOURCES, STATIONS, ThreeStage};
use crate::models::three_stage::plan::Plan;

pub fn formulate(data: &ThreeStage) -> Result<Encoding<'_, Plan>> {
    let mut builder = Builder::new(SIZE_PER_LINK * data.links.len())?;
    let b = &mut builder;
    let model = Variables::new(data, b, Ceilings::by_waste(data)); // Eqs. 22 and 23

    let cost = model.cost(); // Eq. 1
    let emissions = model.emissions(); // Eq. 2
    let impact = model.impact(); // Eq. 3
    model.supply(b); // Eq. 5
    model.balance(b, STATIONS); // Eq. 6
    model.balance(b, PLANTS); // Eq. 7
    model.throughput(b, STATIONS); // Eq. 9
    model.throughput(b, PLANTS); // Eq. 10
    model.throughput(b, LANDFILLS); // Eq. 11, with Eq. 8
    collected_only_to_open(&model, b, STATIONS); // Eq. 12
    collected_only_to_open(&model, b, PLANTS); // Eq. 13
    collected_only_to_open(&model, b, LANDFILLS); // Eq. 14
    hauled_only_between_open(&model, b, STATIONS, PLANTS); // Eq. 16
    hauled_only_between_open(&model, b, STATIONS, LANDFILLS); // Eq. 17
    hauled_only_between_open(&model, b, PLANTS, LANDFILLS); // Eq. 18
    model.max_open(b, STATIONS); // Eq. 19
    model.max_open(b, PLANTS); // Eq. 20
    model.max_open(b, LANDFILLS); // Eq. 21
    model.exclusive_modes(b); // Eq. 24

    Ok(encoding(builder, data.among_objectives([cost, emissions, impact]), &Rc::new(model)))
}

/// Eq. 12 to the stations, Eq. 13 to the plants and Eq. 14 to the landfills: w ≤ x · Z, from each source.
fn collected_only_to_open(model: &Variables, builder: &mut Builder, level: usize) {
    for (link, w) in flows_between(model, SOURCES, level) {
        let ids = link_ids(model.data, link);
        builder.rule("to-open", &ids, constraint!(w <= z(model, link) * model.open_at(link.to)));
    }
}

/// Eq. 16 from stations to plants, Eq. 17 from stations to landfills and Eq. 18 from plants to landfills:
/// w ≤ x · x · Z, with the x of either end.
///
/// Departure: the product of two binaries becomes one row for each.
fn hauled_only_between_open(model: &Variables, builder: &mut Builder, from_level: usize, to_level: usize) {
    for (link, w) in flows_between(model, from_level, to_level) {
        let ids = link_ids(model.data, link);
        builder.rule("from-open", &ids, constraint!(w <= z(model, link) * model.open_at(link.from)));
        builder.rule("to-open", &ids, constraint!(w <= z(model, link) * model.open_at(link.to)));
    }
}

/// The paper's "infinite positive number" Z: here all the waste that can reach the level where the link ends.
fn z(model: &Variables, link: &Link) -> f64 {
    model.ceilings.entering[link.to]
}

fn flows_between<'a>(
    model: &'a Variables,
    from_level: usize,
    to_level: usize,
) -> impl Iterator<Item = (&'a Link, Variable)> {
    let (starts, ends) = (model.data.level(from_level), model.data.level(to_level));
    let flows = model.data.links.iter().zip(model.flows.iter().copied());
    flows.filter(move |(link, _)| starts.contains(&link.from) && ends.contains(&link.to))
}
