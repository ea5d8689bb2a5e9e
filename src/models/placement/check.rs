//! The rules and the cost of a plan. Shares no code with the formulations.

use std::borrow::Cow;

use wasteopt_data::Node;

use super::data::{Placement, Terms};
use super::plan::Plan;
use crate::models::contract::Audit;
use crate::models::shared::Nodes;
use crate::models::shared::assignment::{self, Share};

/// All that follows from a plan.
pub struct Examined<'a> {
    pub audit: Audit,
    /// The instance's, or the plan's own if they may stand anywhere.
    pub stations: Cow<'a, Nodes>,
    /// By station.
    pub open: Vec<bool>,
    /// Source, station and share.
    pub shares: Vec<(usize, usize, f64)>,
    /// Source, landfill and share.
    pub direct: Vec<(usize, usize, f64)>,
    pub hauls: Vec<Hauled>,
    /// By station.
    pub load: Vec<f64>,
    /// By landfill.
    pub dumped: Vec<f64>,
    pub cost: Vec<(&'static str, f64)>,
}

/// Station, landfill and tonnes.
type Hauled = (usize, usize, f64);

pub fn examine<'a>(data: &'a Placement, plan: &Plan) -> Examined<'a> {
    let stations = stations_of(data, plan);
    let mut checker = Checker { data, stations: &stations, audit: Audit::default(), cost: Cost::default() };
    let open = checker.open_stations(plan);
    let (shares, direct) = checker.shares(plan);
    let load = checker.collection(&shares, &open);
    let hauls = checker.hauls(plan);
    checker.station_loads(&load, &hauls);
    let dumped = checker.landfill_loads(&hauls, &direct);

    let Checker { audit, cost: Cost { fixed, processing, collection, haul, fees }, .. } = checker;
    let mut cost = vec![("fixed", fixed), ("processing", processing), ("collection", collection), ("haul", haul)];
    cost.extend(data.fees.iter().any(|&fee| fee > 0.0).then_some(("fees", fees)));
    let plain =
        |shares: Vec<Share>| shares.into_iter().map(|Share { source, station, share }| (source, station, share));
    Examined {
        audit: audit.with_objectives([fixed + processing + collection + haul + fees]),
        stations,
        open,
        shares: plain(shares).collect(),
        direct: plain(direct).collect(),
        hauls,
        load,
        dumped,
        cost,
    }
}

fn stations_of<'a>(data: &'a Placement, plan: &Plan) -> Cow<'a, Nodes> {
    if data.anywhere.is_none() {
        return Cow::Borrowed(&data.stations);
    }
    let nodes = plan.stations.iter().map(|station| station.node(data.geography.space));
    Cow::Owned(Nodes::new("stations", nodes.collect()))
}

#[derive(Default)]
struct Cost {
    fixed: f64,
    processing: f64,
    collection: f64,
    haul: f64,
    fees: f64,
}

/// Each step notes the rules that its part of the plan breaks, and adds that part's cost.
struct Checker<'a> {
    data: &'a Placement,
    stations: &'a Nodes,
    audit: Audit,
    cost: Cost,
}

impl Checker<'_> {
    fn terms(&self, station: usize) -> Terms {
        self.data.anywhere.unwrap_or_else(|| self.data.terms[station])
    }

    /// The cost per tonne to or from a freely placed station. One without a place is reported once, as `no-place`.
    fn by_rate(&self, from: &Node, to: &Node, rate: Option<f64>) -> f64 {
        rate.zip(self.data.geography.straight(from, to)).map_or(0.0, |(rate, km)| rate * km)
    }

    fn open_stations(&mut self, plan: &Plan) -> Vec<bool> {
        let data = self.data;
        let mut open = vec![false; self.stations.len()];
        for listed in &plan.stations {
            let Some(station) = self.stations.audit(&mut self.audit, &listed.id) else { continue };
            if open[station] {
                self.audit.fail("repeated", &listed.id, "the station is listed twice".into());
            } else {
                open[station] = true;
                self.cost.fixed += self.terms(station).fixed_cost;
            }
            if data.anywhere.is_some() && self.stations[station].place.is_none() {
                let problem = "a freely placed station needs the instance's kind of coordinates";
                self.audit.fail("no-place", &listed.id, problem.into());
            }
        }
        let count = open.iter().filter(|&&open| open).count() as f64;
        self.audit.at_least("min-stations", "", "the number of stations", count, data.min_stations);
        self.audit.at_most("max-stations", "", "the number of stations", count, data.max_stations);
        open
    }

    /// Those that go to stations, and those that go straight to landfills, whose collection is paid here.
    fn shares(&mut self, plan: &Plan) -> (Vec<Share>, Vec<Share>) {
        let Self { data, stations, audit, cost } = self;
        let mut served = vec![0.0; data.sources.len()];
        let rows = plan.assignments.iter().map(|row| (&*row.source, &*row.station, row.share));
        let shares = assignment::audit_shares(audit, rows, &data.sources, stations, data.whole, &mut served);
        let rows = plan.direct.iter().map(|row| (&*row.source, &*row.landfill, row.share));
        let direct = assignment::audit_shares(audit, rows, &data.sources, &data.landfills, data.whole, &mut served);
        assignment::audit_served(audit, &data.sources, &served);
        for &Share { source, station: landfill, share } in &direct {
            let (from, to) = (data.sources.id(source), data.landfills.id(landfill));
            if !data.direct_haul {
                audit.fail("direct-haul", from, format!("it goes straight to {to}, but `direct_haul` is not set"));
                continue;
            }
            data.direct_reach.audit(audit, (source, landfill), from, to);
            let per_tonne = audit.linked(from, to, data.direct.at(source, landfill));
            cost.collection += data.days * share * data.waste[source] * per_tonne;
        }
        (shares, direct)
    }

    /// Returns each station's load.
    fn collection(&mut self, shares: &[Share], open: &[bool]) -> Vec<f64> {
        let data = self.data;
        let mut load = vec![0.0; self.stations.len()];
        for &Share { source, station, share } in shares {
            let (from, to) = (&data.sources[source], &self.stations[station]);
            if !open[station] {
                let problem = format!("it serves {}, but is not among the plan's stations", from.id);
                self.audit.fail("closed-station", &to.id, problem);
            }
            data.reach.audit(&mut self.audit, (source, station), &from.id, &to.id);
            let tonnes = share * data.waste[source];
            let per_tonne = match data.anywhere {
                Some(_) => self.by_rate(from, to, data.collection_rate),
                None => data.collection.at(source, station),
            };
            self.cost.collection += data.days * tonnes * self.audit.linked(&from.id, &to.id, per_tonne);
            self.cost.processing += data.days * tonnes * self.terms(station).processing_cost;
            load[station] += tonnes;
        }
        load
    }

    /// Returns the hauls that carry something between known ids.
    fn hauls(&mut self, plan: &Plan) -> Vec<Hauled> {
        let data = self.data;
        let mut hauls = Vec::new();
        for row in &plan.hauls {
            let station = self.stations.audit(&mut self.audit, &row.station);
            let landfill = data.landfills.audit(&mut self.audit, &row.landfill);
            let tonnes = self.audit.amount(&row.station, "the tonnage hauled", row.tonnes);
            let (Some(station), Some(landfill)) = (station, landfill) else { continue };
            if tonnes == 0.0 {
                continue;
            }
            let per_tonne = match data.anywhere {
                Some(_) => self.by_rate(&self.stations[station], &data.landfills[landfill], data.haul_rate),
                None => data.haul.at(station, landfill),
            };
            self.cost.haul += data.days * tonnes * self.audit.linked(&row.station, &row.landfill, per_tonne);
            hauls.push((station, landfill, tonnes));
        }
        hauls
    }

    fn station_loads(&mut self, load: &[f64], hauls: &[Hauled]) {
        let mut sent = vec![0.0; self.stations.len()];
        for &(station, _, tonnes) in hauls {
            sent[station] += tonnes;
        }
        for (station, node) in self.stations.iter().enumerate() {
            let capacity = self.terms(station).capacity;
            self.audit.at_most("station-capacity", &node.id, "the load", load[station], capacity);
            if !self.data.landfills.is_empty() {
                self.audit.equal("balance", &node.id, "the tonnage hauled", sent[station], load[station]);
            }
        }
    }

    /// Returns what each landfill takes.
    fn landfill_loads(&mut self, hauls: &[Hauled], direct: &[Share]) -> Vec<f64> {
        let mut dumped = vec![0.0; self.data.landfills.len()];
        for &(_, landfill, tonnes) in hauls {
            dumped[landfill] += tonnes;
        }
        for &Share { source, station: landfill, share } in direct {
            dumped[landfill] += share * self.data.waste[source];
        }
        for (landfill, node) in self.data.landfills.iter().enumerate() {
            self.cost.fees += self.data.days * dumped[landfill] * self.data.fees[landfill];
            let capacity = self.data.landfill_capacity[landfill];
            self.audit.at_most("landfill-capacity", &node.id, "the load", dumped[landfill], capacity);
        }
        dumped
    }
}
