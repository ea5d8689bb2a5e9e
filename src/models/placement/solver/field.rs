//! Sources and landfills as points, and the plans that a set of places leads to.

use std::sync::Arc;

use wasteopt_base::{Result, Stop};
use wasteopt_data::{Node, Place, Space};
use wasteopt_solver::mip::{Encoding, Milp};
use wasteopt_solver::run::{Board, Run, Task};

use super::tuning::SERVING_GAP;
use crate::models::contract::new_run;
use crate::models::placement::data::{Placement, Terms};
use crate::models::placement::plan::{Direct, Haul, Plan, Station};
use crate::models::shared::assignment::Assignment;
use crate::models::shared::location::Located;

/// A place in km along three axes, so that the plane and the sphere share their geometry.
pub type Point = [f64; 3];

pub fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub struct Field<'a> {
    pub data: &'a Placement,
    pub terms: Terms,
    pub space: Space,
    pub sources: Vec<Point>,
    pub waste: &'a [f64],
    pub landfills: Vec<Point>,
    /// The cost from a source to a station, per t/day and km, over the whole period.
    pub collection: f64,
    /// The same from a station to a landfill.
    pub haul: f64,
    /// By landfill: what a t/day from a station costs besides its km. That is the fee, and the avoidable processing.
    pub surcharges: Vec<f64>,
    /// By source: its cheapest direct haul with that landfill; infinite without direct haul.
    pub direct: Vec<(f64, usize)>,
}

/// Per tonne. With direct haul, a tonne need not pass any station.
pub fn avoidable_processing(data: &Placement, terms: Terms) -> f64 {
    if data.direct_haul { terms.processing_cost } else { 0.0 }
}

/// Of a t/day for the whole period, with the fee; infinite without direct haul.
pub fn direct_cost(data: &Placement, source: usize, landfill: usize) -> f64 {
    if data.direct_haul { data.days * (data.direct.at(source, landfill) + data.fees[landfill]) } else { f64::INFINITY }
}

/// The least of those with its landfill; `prices` are added per landfill.
pub fn cheapest_direct(data: &Placement, source: usize, prices: &[f64]) -> (f64, usize) {
    let cost = |landfill: usize| (direct_cost(data, source, landfill) + prices.get(landfill).unwrap_or(&0.0), landfill);
    let within_reach = data.landfills.positions().take_while(|_| data.direct_haul);
    within_reach.map(cost).min_by(|(a, _), (b, _)| a.total_cmp(b)).unwrap_or((f64::INFINITY, 0))
}

impl<'a> Field<'a> {
    pub fn new(data: &'a Placement, terms: Terms) -> Self {
        let space = data.geography.space;
        let points = |nodes: &[Node]| nodes.iter().filter_map(|node| Some(space.embed(node.place?))).collect();
        let avoidable = avoidable_processing(data, terms);
        Self {
            surcharges: data.fees.iter().map(|fee| data.days * (fee + avoidable)).collect(),
            direct: data.sources.positions().map(|source| cheapest_direct(data, source, &[])).collect(),
            data,
            terms,
            space,
            sources: points(&data.sources),
            waste: &data.waste,
            landfills: points(&data.landfills),
            collection: data.days * data.collection_rate.unwrap_or(0.0),
            haul: data.days * data.haul_rate.unwrap_or(0.0),
        }
    }

    /// The cost that does not depend on where the stations stand.
    pub fn unavoidable(&self, stations: usize) -> f64 {
        let processing = self.terms.processing_cost - avoidable_processing(self.data, self.terms);
        stations as f64 * self.terms.fixed_cost + self.data.days * processing * self.data.total_waste()
    }

    /// Whether a capacity can keep a source from its cheapest station, or a station from its nearest landfill.
    pub fn is_limited(&self) -> bool {
        let total = self.data.total_waste();
        self.data.landfill_capacity.iter().chain([&self.terms.capacity]).any(|&capacity| capacity < total)
    }

    /// The cost per tonne of hauling from a place, with the landfill; `prices` are added per landfill.
    pub fn outlet(&self, place: Point, prices: &[f64]) -> (f64, Option<usize>) {
        let cost = |(landfill, &point): (usize, &Point)| {
            let charges = self.surcharges[landfill] + prices.get(landfill).unwrap_or(&0.0);
            (self.haul * self.space.between(place, point) + charges, Some(landfill))
        };
        self.landfills.iter().enumerate().map(cost).min_by(|(a, _), (b, _)| a.total_cmp(b)).unwrap_or((0.0, None))
    }

    /// Stations at these places, with the ids that plans give them.
    pub fn nodes(&self, places: &[Point]) -> Vec<Node> {
        let node = |(position, &place): (usize, &Point)| Node {
            id: format!("new-{}", position + 1).into(),
            place: self.given_place(place).or_else(|| Some(self.space.place(place))),
        };
        places.iter().enumerate().map(node).collect()
    }

    /// The place of a source or a landfill that lies at this point. The way back from a point would change its last digits.
    fn given_place(&self, point: Point) -> Option<Place> {
        let sources = self.sources.iter().zip(self.data.sources.iter());
        let landfills = self.landfills.iter().zip(self.data.landfills.iter());
        sources.chain(landfills).find(|(given, _)| **given == point)?.1.place
    }

    /// What a tonne of a source costs by a station at `place`, from which hauling it costs `haul`.
    pub fn cost_by(&self, source: usize, place: Point, haul: f64) -> f64 {
        self.collection * self.space.between(self.sources[source], place) + haul
    }

    /// The station that is cheapest for a source, with the cost per tonne. `hauls` are the stations' own.
    pub fn cheapest(&self, source: usize, places: &[Point], hauls: &[f64]) -> (usize, f64) {
        let mut best = 0;
        let mut least_cost = f64::INFINITY;
        for (station, (&place, &haul)) in places.iter().zip(hauls).enumerate() {
            let cost = self.cost_by(source, place, haul);
            if cost < least_cost {
                best = station;
                least_cost = cost;
            }
        }
        (best, least_cost)
    }

    /// The best plan with stations at these places if no capacity binds.
    pub fn unlimited_plan(&self, places: &[Point]) -> Plan {
        let data = self.data;
        let nodes = self.nodes(places);
        let (hauls, landfills): (Vec<f64>, Vec<Option<usize>>) =
            places.iter().map(|&place| self.outlet(place, &[])).unzip();
        let mut plan = Plan { stations: self.placed(&nodes), ..Plan::default() };
        let mut loads = vec![0.0; places.len()];
        for source in data.sources.positions() {
            let (station, cost) = self.cheapest(source, places, &hauls);
            let (direct_cost, landfill) = self.direct[source];
            if direct_cost < cost {
                let (source, landfill) = (data.sources.name(source), data.landfills.name(landfill));
                plan.direct.push(Direct { source, landfill, share: 1.0 });
                continue;
            }
            loads[station] += self.waste[source];
            plan.assignments.push(Assignment {
                source: data.sources.name(source),
                station: nodes[station].id.to_string(),
                share: 1.0,
            });
        }
        for ((node, landfill), tonnes) in nodes.iter().zip(landfills).zip(loads) {
            if let Some(landfill) = landfill
                && tonnes > 0.0
            {
                plan.hauls.push(Haul { station: node.id.to_string(), landfill: data.landfills.name(landfill), tonnes });
            }
        }
        plan
    }

    /// A plan within the capacities for these stations, found by rounding, or the best that agrees with `partial`.
    pub fn serve(&self, stations: Vec<Node>, partial: Option<&Plan>, stop: &Stop) -> Result<Option<Plan>> {
        let gap = if partial.is_some() { 0.0 } else { SERVING_GAP };
        self.solve_among(stations, gap, stop, |encoding, run| match partial {
            Some(partial) => encoding.complete(partial, run),
            None => Milp::new(&encoding, run).dive().map(drop),
        })
    }

    /// The plan that `method` finds, on a run of its own, in the MILP with just these stations and all of them open.
    pub fn solve_among(
        &self,
        stations: Vec<Node>,
        gap: f64,
        stop: &Stop,
        method: impl FnOnce(Encoding<Plan>, &Run<Plan>) -> Result<()>,
    ) -> Result<Option<Plan>> {
        let placed = self.placed(&stations);
        let count = stations.len();
        let sited = Arc::new(self.data.among(stations, self.terms, count, count));
        let run = new_run(&sited, Board::new(Task { gap, ..Task::new(1) }, stop, 0));
        method(sited.unrestricted(vec![(1, 1); sited.sites.len()], run.task())?, &run)?;
        Ok(run.best().map(|plan| Plan { stations: placed, ..Plan::clone(&plan) }))
    }

    fn placed(&self, nodes: &[Node]) -> Vec<Station> {
        nodes.iter().map(|node| Station::placed(node, self.space)).collect()
    }
}
