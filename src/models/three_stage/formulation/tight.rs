//! The paper's model with each link bounded by what it can really carry, and rows that round the numbers of facilities.
//!
//! It leaves out no plan.

use std::rc::Rc;

use good_lp::{Expression, constraint};
use wasteopt_base::Result;
use wasteopt_solver::mip::Encoding;
use wasteopt_solver::program::Builder;
use wasteopt_solver::program::tolerance::{ALLOWANCE, VISIBLE};

use super::ceilings::Ceilings;
use super::common::{SIZE_PER_LINK, Variables, link_ids};
use crate::models::shared::fewest_to_hold;
use crate::models::shared::translation::encoding;
use crate::models::three_stage::data::{FACILITY_LEVELS, LANDFILLS, PLANTS, STATIONS, ThreeStage};
use crate::models::three_stage::plan::Plan;

pub fn formulate(data: &ThreeStage) -> Result<Encoding<'_, Plan>> {
    let mut builder = Builder::new(SIZE_PER_LINK * data.links.len())?;
    let b = &mut builder;
    let model = Variables::new(data, b, Ceilings::by_capacities(data));

    model.supply(b); // Eq. 5
    model.balance(b, STATIONS); // Eq. 6
    model.balance(b, PLANTS); // Eq. 7
    for level in FACILITY_LEVELS {
        model.throughput(b, level); // Eqs. 9, 10 and 11
    }
    for level in FACILITY_LEVELS {
        model.max_open(b, level); // Eqs. 19, 20 and 21
    }
    model.exclusive_modes(b); // Eq. 24
    only_between_open(&model, b); // for Eqs. 12 to 18
    enough_stations(&model, b);
    enough_landfills(&model, b);

    let objectives = data.among_objectives([model.cost(), model.emissions(), model.impact()]); // Eqs. 1, 2 and 3
    Ok(encoding(builder, objectives, &Rc::new(model)))
}

/// Replaces Eqs. 12–14 and 16–18, with the link's own ceiling as Z.
///
/// A closed facility has no load by Eqs. 9–11, and so sends nothing by Eqs. 6 and 7. These rows therefore only
/// strengthen, and only where a link can carry less than its facility can take or send.
fn only_between_open(model: &Variables, builder: &mut Builder) {
    let data = model.data;
    let Ceilings { entering, carried } = &model.ceilings;
    for (position, link) in data.links.iter().enumerate() {
        let most = carried[position];
        let mut only_if_open = |rule: &'static str, node: usize| {
            let row = constraint!(model.flows[position] <= most * model.open_at(node));
            // A flow this small could slip through a closed facility within the solver's tolerance.
            if most < VISIBLE * entering[node] {
                builder.rule(rule, &link_ids(data, link), row);
            } else {
                builder.strengthening(rule, &link_ids(data, link), row);
            }
        };
        if !data.is_source(link.from) && most < data.output(link.from, entering[link.from]) {
            only_if_open("from-open", link.from);
        }
        if most < entering[link.to] {
            only_if_open("to-open", link.to);
        }
    }
}

/// Only strengthens: if the sources have links to stations alone, the open stations hold all the waste.
fn enough_stations(model: &Variables, builder: &mut Builder) {
    let data = model.data;
    let mut from_sources = data.links.iter().filter(|link| data.is_source(link.from));
    if from_sources.all(|link| data.level(STATIONS).contains(&link.to)) {
        enough_to_hold(model, builder, "enough-stations", STATIONS, data.total_waste());
    }
}

/// Only strengthens: the open landfills hold what is left when stations and plants shrink the waste as far as any can.
fn enough_landfills(model: &Variables, builder: &mut Builder) {
    let data = model.data;
    // At most 1, as waste may skip a level.
    let least_rate = |level: usize| data.level(level).map(|node| data.facilities[node].output_rate).fold(1.0, f64::min);
    let residue = data.total_waste() * least_rate(STATIONS) * least_rate(PLANTS);
    enough_to_hold(model, builder, "enough-landfills", LANDFILLS, residue);
}

/// A level has no fewer open facilities than it takes of its largest to hold `amount`, and they have room for it.
///
/// The second row is a sum of others, but it is a knapsack, from which the solver derives its best cuts.
fn enough_to_hold(model: &Variables, builder: &mut Builder, rule: &'static str, level: usize, amount: f64) {
    let data = model.data;
    if amount > 0.0 {
        let fewest = fewest_to_hold(amount, data.level(level).map(|node| data.facilities[node].capacity));
        builder.rule(rule, &[], constraint!(model.open_count(level) >= fewest as f64));
        let room = |node: usize| model.ceilings.entering[node].min(amount) * model.open_at(node);
        let open_room: Expression = data.level(level).map(room).sum();
        builder.rule(rule, &[&"room".into()], constraint!(open_room >= amount * (1.0 - ALLOWANCE)));
    }
}
