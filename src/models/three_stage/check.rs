//! The rules and the objectives of a plan. Shares no code with the formulations.

use super::data::{FACILITY_LEVELS, STATIONS, TABLES, ThreeStage};
use super::plan::{Flow, Plan};
use crate::models::contract::Audit;

/// All that follows from a plan.
#[derive(Default)]
pub struct Examined {
    pub audit: Audit,
    /// By node, as are the next three.
    pub open: Vec<bool>,
    pub load: Vec<f64>,
    sent: Vec<f64>,
    sent_to_stations: Vec<f64>,
    pub flows: Vec<Carried>,
    pub cost: Cost,
    emissions: f64,
    impact: f64,
}

/// A flow between two nodes.
pub struct Carried {
    pub from: usize,
    pub to: usize,
    pub amount: f64,
}

#[derive(Default)]
pub struct Cost {
    fixed: f64,
    processing: f64,
    transport: f64,
    revenue: f64,
}

impl Cost {
    pub fn parts(&self) -> [(&'static str, f64); 4] {
        let Self { fixed, processing, transport, revenue } = *self;
        [("fixed", fixed), ("processing", processing), ("transport", transport), ("revenue", -revenue)]
    }

    fn total(&self) -> f64 {
        self.fixed + self.processing + self.transport - self.revenue
    }
}

pub fn examine(data: &ThreeStage, plan: &Plan) -> Examined {
    let mut seen = Examined {
        open: data.nodes.flags(&plan.open),
        load: vec![0.0; data.nodes.len()],
        sent: vec![0.0; data.nodes.len()],
        sent_to_stations: vec![0.0; data.nodes.len()],
        ..Examined::default()
    };
    for id in &plan.open {
        let facility = data.nodes.find(id).filter(|node| data.facility_nodes().contains(node));
        seen.audit.known("stations, plants and landfills", id, facility);
    }
    for row in &plan.flows {
        seen.add_flow(data, row);
    }
    seen.check_sources(data);
    seen.add_facilities(data);
    seen.check_counts(data);
    seen.audit = seen.audit.with_objectives(data.among_objectives([seen.cost.total(), seen.emissions, seen.impact]));
    seen
}

impl Examined {
    fn add_flow(&mut self, data: &ThreeStage, row: &Flow) {
        let audit = &mut self.audit;
        let from = data.nodes.audit(audit, &row.from);
        let to = data.nodes.audit(audit, &row.to);
        let amount = audit.amount(&row.from, "the flow", row.amount);
        let (Some(from), Some(to)) = (from, to) else { return };
        if amount == 0.0 {
            return;
        }
        let Some(link) = data.link(from, to).map(|link| data.links[link]) else {
            audit.fail("no-link", &row.from, format!("no link leads forward from {} to {}", row.from, row.to));
            return;
        };
        if !self.open[to] {
            audit.fail("closed-facility", &row.to, format!("it receives from {}, but is not open", row.from));
        }
        self.cost.transport += amount * link.cost;
        self.emissions += amount * link.emissions;
        self.sent[from] += amount;
        self.load[to] += amount;
        if data.level(STATIONS).contains(&to) {
            self.sent_to_stations[from] += amount;
        }
        self.flows.push(Carried { from, to, amount });
    }

    fn check_sources(&mut self, data: &ThreeStage) {
        for (source, &waste) in data.waste.iter().enumerate() {
            let id = data.nodes.id(source);
            let sent = self.sent[source];
            self.audit.equal("supply", id, "the amount shipped", sent, waste);
            let all_to_stations = Audit::holds(sent, self.sent_to_stations[source]);
            let all_direct = Audit::holds(sent, sent - self.sent_to_stations[source]);
            if data.exclusive_modes && !all_to_stations && !all_direct {
                let problem = "it sends some of its waste through stations, and some not";
                self.audit.fail("exclusive-modes", id, problem.into());
            }
        }
    }

    /// After the flows, which give the facilities their loads.
    fn add_facilities(&mut self, data: &ThreeStage) {
        for node in data.facility_nodes() {
            let id = data.nodes.id(node);
            let facility = data.facilities[node];
            let load = self.load[node];
            self.audit.equal("balance", id, "the amount that leaves", self.sent[node], facility.output_rate * load);
            self.audit.at_most("capacity", id, "the load", load, facility.capacity);
            if self.open[node] {
                self.audit.at_least("min-throughput", id, "the load", load, facility.min_throughput);
                self.cost.fixed += facility.fixed_cost;
            }
            self.cost.processing += facility.unit_cost * load;
            self.cost.revenue += facility.revenue * load;
            self.impact += facility.impact * load;
        }
    }

    fn check_counts(&mut self, data: &ThreeStage) {
        for level in FACILITY_LEVELS {
            let name = TABLES[level];
            let count = data.level(level).filter(|&node| self.open[node]).count() as f64;
            let what = format!("the number of {name}");
            self.audit.at_most(&format!("max-{name}"), "", &what, count, data.max_open[level]);
        }
    }
}
