//! Sources and landfills as points, and the plans that a set of places leads to.

use std::sync::Arc;

use wasteopt_base::{Result, Stop};
use wasteopt_data::{Node, Space};
use wasteopt_solver::mip::Milp;
use wasteopt_solver::run::{Board, Task};

use crate::models::contract::new_run;
use crate::models::placement::data::{Placement, Terms};
use crate::models::placement::plan::{Haul, Plan, Station};
use crate::models::shared::assignment::Assignment;
use crate::models::shared::location::Located;

/// An embedded place.
pub type Point = [f64; 3];

pub struct Field<'a> {
    pub data: &'a Placement,
    pub terms: Terms,
    pub space: Space,
    pub sources: Vec<Point>,
    pub waste: &'a [f64],
    pub landfills: Vec<Point>,
    /// Per t/day and km, over the whole period.
    pub collection: f64,
    pub haul: f64,
}

impl<'a> Field<'a> {
    pub fn new(data: &'a Placement, terms: Terms) -> Self {
        let space = data.geography.space;
        let points = |nodes: &[Node]| nodes.iter().filter_map(|node| Some(space.embed(node.place?))).collect();
        let [collection, haul] = [data.collection_rate, data.haul_rate].map(|rate| data.days * rate.unwrap_or(0.0));
        Self {
            data,
            terms,
            space,
            sources: points(&data.sources),
            waste: &data.waste,
            landfills: points(&data.landfills),
            collection,
            haul,
        }
    }

    /// The cost that does not depend on where the stations stand.
    pub fn unavoidable(&self, stations: usize) -> f64 {
        stations as f64 * self.terms.fixed_cost + self.data.days * self.terms.processing_cost * self.data.total_waste()
    }

    /// Whether a capacity can keep a source from its cheapest station, or a station from its nearest landfill.
    pub fn is_limited(&self) -> bool {
        let total = self.data.total_waste();
        self.data.landfill_capacity.iter().chain([&self.terms.capacity]).any(|&capacity| capacity < total)
    }

    /// The cost per tonne of hauling from a place, with the landfill; `prices` are added per landfill.
    pub fn outlet(&self, place: Point, prices: &[f64]) -> (f64, Option<usize>) {
        let cost = |(landfill, &point): (usize, &Point)| {
            (self.haul * self.space.between(place, point) + prices.get(landfill).unwrap_or(&0.0), Some(landfill))
        };
        self.landfills.iter().enumerate().map(cost).min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or((0.0, None))
    }

    /// Weiszfeld's steps towards the place with the least weighted distance to `pulls`.
    ///
    /// A place that lies on one of them moves by Vardi and Zhang's rule (2000), or stays if that is best.
    pub fn median(&self, mut place: Point, pulls: &[(Point, f64)], steps: usize) -> Point {
        for _ in 0..steps {
            let (mut sum, mut weights, mut resting) = ([0.0; 3], 0.0, 0.0);
            for &(point, weight) in pulls {
                let km = self.space.between(place, point);
                if km < 1e-9 {
                    resting += weight;
                    continue;
                }
                let factor = weight
                    / if let Space::Sphere { radius } = self.space {
                        (radius * (km / radius).sin()).max(1e-9)
                    } else {
                        km
                    };
                (0..3).for_each(|axis| sum[axis] += factor * (point[axis] - place[axis]));
                weights += factor;
            }
            let force = sum.iter().map(|part| part * part).sum::<f64>().sqrt();
            if force <= resting || force < 1e-9 * weights {
                break;
            }
            // Over-relaxed: any factor below 2 still descends.
            (0..3).for_each(|axis| place[axis] += 1.6 * (1.0 - resting / force) * sum[axis] / weights);
            if let Space::Sphere { radius } = self.space {
                let length = place.iter().map(|part| part * part).sum::<f64>().sqrt();
                place = place.map(|part| part * radius / length);
            }
        }
        place
    }

    /// As [`median`](Self::median), to the last digits. The steps only crawl towards an optimum on one of the points.
    pub fn exact_median(&self, start: Point, pulls: &[(Point, f64)]) -> Point {
        let place = self.median(start, pulls, 200);
        let cost =
            |place: Point| pulls.iter().map(|&(point, weight)| weight * self.space.between(place, point)).sum::<f64>();
        let nearest = pulls
            .iter()
            .map(|pull| pull.0)
            .min_by(|&a, &b| self.space.between(place, a).total_cmp(&self.space.between(place, b)));
        nearest.filter(|&nearest| cost(nearest) < cost(place)).unwrap_or(place)
    }

    pub fn nodes(&self, places: &[Point]) -> Vec<Node> {
        places
            .iter()
            .enumerate()
            .map(|(position, &place)| Node {
                id: format!("new-{}", position + 1).into(),
                place: Some(self.space.place(place)),
            })
            .collect()
    }

    /// The station that is cheapest for a source, with the cost per tonne. `hauls` are the stations' own.
    pub fn cheapest(&self, source: usize, places: &[Point], hauls: &[f64]) -> (usize, f64) {
        let costs = places
            .iter()
            .zip(hauls)
            .map(|(&place, haul)| self.collection * self.space.between(self.sources[source], place) + haul);
        costs.enumerate().fold((0, f64::INFINITY), |best, next| if next.1 < best.1 { next } else { best })
    }

    /// The best plan with stations at these places if no capacity binds.
    pub fn unlimited_plan(&self, places: &[Point]) -> Plan {
        let (nodes, data) = (self.nodes(places), self.data);
        let (hauls, outlets): (Vec<f64>, Vec<Option<usize>>) =
            places.iter().map(|&place| self.outlet(place, &[])).unzip();
        let mut plan =
            Plan { stations: nodes.iter().map(|node| Station::placed(node, self.space)).collect(), ..Plan::default() };
        let mut loads = vec![0.0; places.len()];
        for source in data.sources.positions() {
            let station = self.cheapest(source, places, &hauls).0;
            loads[station] += self.waste[source];
            plan.assignments.push(Assignment {
                source: data.sources.name(source),
                station: nodes[station].id.to_string(),
                share: 1.0,
            });
        }
        for ((node, outlet), tonnes) in nodes.iter().zip(outlets).zip(loads).filter(|(_, tonnes)| *tonnes > 0.0) {
            plan.hauls.extend(outlet.map(|landfill| Haul {
                station: node.id.to_string(),
                landfill: data.landfills.name(landfill),
                tonnes,
            }));
        }
        plan
    }

    /// A plan within the capacities for these stations, found by rounding, or the best that agrees with `partial`.
    pub fn serve(&self, stations: Vec<Node>, partial: Option<&Plan>, stop: &Stop) -> Result<Option<Plan>> {
        let (placed, count) = (stations.iter().map(|node| Station::placed(node, self.space)).collect(), stations.len());
        let sited = Arc::new(self.data.among(stations, self.terms, count, count));
        let run = new_run(
            &sited,
            Board::new(Task { gap: if partial.is_none() { 1e-4 } else { 0.0 }, ..Task::new(1) }, stop, 0),
        );
        let encoding = sited.unrestricted(vec![(1, 1); count], run.task())?;
        match partial {
            Some(partial) => encoding.complete(partial, &run)?,
            None => Milp::new(&encoding, &run).dive().map(|_| ())?,
        }
        Ok(run.best().map(|plan| Plan { stations: placed, ..Plan::clone(&plan) }))
    }
}
