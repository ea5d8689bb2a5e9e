//! The rules and the objectives of a plan.

use super::data::{FACILITY_LEVELS, STATIONS, TABLES, ThreeStage};
use super::plan::Plan;
use crate::models::contract::Audit;

/// All that follows from a plan, by node.
pub struct Examined {
    pub audit: Audit,
    pub open: Vec<bool>,
    pub load: Vec<f64>,
    pub flows: Vec<(usize, usize, f64)>,
    pub cost: [(&'static str, f64); 4],
}

pub fn examine(data: &ThreeStage, plan: &Plan) -> Examined {
    let mut audit = Audit::default();
    let [mut fixed, mut processing, mut revenue, mut transport, mut emissions, mut impact] = [0.0; 6];
    let [mut load, mut sent, mut to_stations] = [(); 3].map(|()| vec![0.0; data.nodes.len()]);
    let (open, mut flows) = (data.nodes.flags(&plan.open), Vec::new());
    for id in &plan.open {
        audit.known(
            "stations, plants and landfills",
            id,
            data.nodes.find(id).filter(|node| data.facility_nodes().contains(node)),
        );
    }

    for row in &plan.flows {
        let (from, to) = (data.nodes.audit(&mut audit, &row.from), data.nodes.audit(&mut audit, &row.to));
        let amount = audit.amount(&row.from, "the flow", row.amount);
        let Some((from, to)) = from.zip(to).filter(|_| amount != 0.0) else { continue };
        let Some(link) = data.link(from, to).map(|link| data.links[link]) else {
            audit.fail("no-link", &row.from, format!("no link leads forward from {} to {}", row.from, row.to));
            continue;
        };
        if !open[to] {
            audit.fail("closed-facility", &row.to, format!("it receives from {}, but is not open", row.from));
        }
        transport += amount * link.cost;
        emissions += amount * link.emissions;
        sent[from] += amount;
        load[to] += amount;
        to_stations[from] += if data.level(STATIONS).contains(&to) { amount } else { 0.0 };
        flows.push((from, to, amount));
    }

    for (source, &waste) in data.waste.iter().enumerate() {
        let (id, via) = (data.nodes.id(source), to_stations[source]);
        audit.equal("supply", id, "the amount shipped", sent[source], waste);
        if data.exclusive_modes && !Audit::holds(sent[source], via) && !Audit::holds(sent[source], sent[source] - via) {
            audit.fail("exclusive-modes", id, "it sends some of its waste through stations, and some not".into());
        }
    }
    for node in data.facility_nodes() {
        let (id, facility) = (data.nodes.id(node), data.facilities[node]);
        audit.equal("balance", id, "the amount that leaves", sent[node], facility.output_rate * load[node]);
        audit.at_most("capacity", id, "the load", load[node], facility.capacity);
        if open[node] {
            audit.at_least("min-throughput", id, "the load", load[node], facility.min_throughput);
            fixed += facility.fixed_cost;
        }
        processing += facility.unit_cost * load[node];
        revenue += facility.revenue * load[node];
        impact += facility.impact * load[node];
    }
    for level in FACILITY_LEVELS {
        let (name, count) = (TABLES[level], data.level(level).filter(|&node| open[node]).count());
        audit.at_most(&format!("max-{name}"), "", &format!("the number of {name}"), count as f64, data.most[level]);
    }
    let audit =
        audit.with_objectives(data.among_objectives([fixed + processing + transport - revenue, emissions, impact]));
    Examined {
        audit,
        open,
        load,
        flows,
        cost: [("fixed", fixed), ("processing", processing), ("transport", transport), ("revenue", -revenue)],
    }
}
