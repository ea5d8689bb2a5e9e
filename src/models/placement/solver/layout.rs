//! Stations without capacities, and the descent that alternates between assigning and relocating (Cooper 1964).
//!
//! Neither half raises the cost, so it ends in a local optimum. It proves nothing.

use rand::RngExt;
use wasteopt_solver::run::Random;

use super::field::{Field, Point};
use super::median::{self, Pull};
use super::tuning::{FALLBACK_STATIONS, MOST_ALTERNATIONS, ROUGH_MEDIAN_STEPS};

/// How near to the median of its sources a station is moved.
#[derive(Clone, Copy)]
pub enum Medians {
    Rough,
    Exact,
}

/// A source's cheapest station. It goes there unless its direct haul costs less.
#[derive(Clone, Copy)]
struct Service {
    station: usize,
    /// Per tonne, with the haul.
    cost: f64,
}

/// Places with every source at its cheapest station.
#[derive(Clone)]
pub struct Layout {
    pub places: Vec<Point>,
    /// By station, per tonne.
    hauls: Vec<f64>,
    /// By source.
    services: Vec<Service>,
    /// Of all transport.
    pub cost: f64,
}

impl Layout {
    pub fn new(field: &Field, places: Vec<Point>) -> Self {
        let stations = places.len();
        let services = vec![Service { station: 0, cost: f64::INFINITY }; field.sources.len()];
        let mut layout = Self { places, hauls: vec![0.0; stations], services, cost: 0.0 };
        layout.reassign(field, &vec![true; stations]);
        layout
    }

    pub fn station_of(&self, source: usize) -> usize {
        self.services[source].station
    }

    /// Puts a station at a new place, and descends from there.
    pub fn relocate(&mut self, field: &Field, station: usize, place: Point) {
        self.places[station] = place;
        let mut has_moved = vec![false; self.places.len()];
        has_moved[station] = true;
        let mut unsettled = self.reassign(field, &has_moved);
        unsettled[station] = true;
        self.descend(field, unsettled, Medians::Rough);
    }

    /// Alternates, starting with the `unsettled` stations, until no source changes its station.
    pub fn descend(&mut self, field: &Field, mut unsettled: Vec<bool>, medians: Medians) {
        for _ in 0..MOST_ALTERNATIONS {
            self.move_to_medians(field, &unsettled, medians);
            unsettled = self.reassign(field, &unsettled);
            if !unsettled.contains(&true) {
                break;
            }
        }
    }

    fn move_to_medians(&mut self, field: &Field, unsettled: &[bool], medians: Medians) {
        let mut pulls = vec![Vec::new(); self.places.len()];
        let mut loads = vec![0.0; self.places.len()];
        for (source, &Service { station, .. }) in self.services.iter().enumerate() {
            if unsettled[station] && self.services[source].cost <= field.direct[source].0 {
                let tonnes = field.waste[source];
                pulls[station].push(Pull { point: field.sources[source], weight: field.collection * tonnes });
                loads[station] += tonnes;
            }
        }
        for ((place, mut pulls), load) in self.places.iter_mut().zip(pulls).zip(loads) {
            if pulls.is_empty() {
                continue;
            }
            if let (_, Some(landfill)) = field.outlet(*place, &[]) {
                pulls.push(Pull { point: field.landfills[landfill], weight: field.haul * load });
            }
            *place = match medians {
                Medians::Rough => median::approach(field.space, *place, &pulls, ROUGH_MEDIAN_STEPS),
                Medians::Exact => median::exact(field.space, *place, &pulls),
            };
        }
    }

    /// Reassigns after some stations have moved. Returns for each station whether its sources changed.
    fn reassign(&mut self, field: &Field, has_moved: &[bool]) -> Vec<bool> {
        let moved: Vec<usize> = (0..has_moved.len()).filter(|&station| has_moved[station]).collect();
        for &station in &moved {
            (self.hauls[station], _) = field.outlet(self.places[station], &[]);
        }
        let mut has_changed = vec![false; has_moved.len()];
        self.cost = 0.0;
        for (source, service) in self.services.iter_mut().enumerate() {
            let cost_by = |station: usize| field.cost_by(source, self.places[station], self.hauls[station]);
            let (direct_cost, _) = field.direct[source];
            let (before, was_direct) = (service.station, direct_cost < service.cost);
            if has_moved[before] && cost_by(before) > service.cost {
                (service.station, service.cost) = field.cheapest(source, &self.places, &self.hauls);
            } else {
                // Its own station is no worse than it was, so only one that has moved can be better.
                for &station in &moved {
                    let cost = cost_by(station);
                    if cost < service.cost {
                        *service = Service { station, cost };
                    }
                }
            }
            if service.station != before || was_direct != (direct_cost < service.cost) {
                has_changed[before] = true;
                has_changed[service.station] = true;
            }
            self.cost += field.waste[source] * service.cost.min(direct_cost);
        }
        has_changed
    }

    /// Of two random sources, the one whose collection costs more.
    pub fn costly_source(&self, field: &Field, random: &mut Random) -> usize {
        let collection = |source: usize| {
            let Service { station, cost } = self.services[source];
            field.waste[source] * (cost - self.hauls[station])
        };
        let first = random.random_range(0..self.services.len());
        let second = random.random_range(0..self.services.len());
        if collection(first) > collection(second) { first } else { second }
    }

    /// The station that would be missed least if a new one stood at `place`.
    pub fn most_dispensable(&self, field: &Field, place: Point) -> usize {
        let stations = 0..self.places.len();
        let (haul, _) = field.outlet(place, &[]);
        let fallbacks: Vec<_> = stations.clone().map(|station| self.nearest_others(field, station)).collect();
        let mut losses = vec![0.0; stations.len()];
        for (source, service) in self.services.iter().enumerate() {
            let by_new_station = field.cost_by(source, place, haul);
            let without_own = fallbacks[service.station]
                .iter()
                .map(|&(other, _)| field.cost_by(source, self.places[other], self.hauls[other]))
                .fold(by_new_station, f64::min);
            losses[service.station] += field.waste[source] * (without_own - service.cost.min(by_new_station));
        }
        stations.min_by(|&a, &b| losses[a].total_cmp(&losses[b])).unwrap_or(0)
    }

    /// The few stations nearest to this one, with their distances.
    fn nearest_others(&self, field: &Field, station: usize) -> Vec<(usize, f64)> {
        let mut others: Vec<(usize, f64)> = (0..self.places.len())
            .filter(|&other| other != station)
            .map(|other| (other, field.space.between(self.places[station], self.places[other])))
            .collect();
        if others.len() > FALLBACK_STATIONS {
            others.select_nth_unstable_by(FALLBACK_STATIONS, |(_, a), (_, b)| a.total_cmp(b));
            others.truncate(FALLBACK_STATIONS);
        }
        others
    }
}
