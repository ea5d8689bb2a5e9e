//! The moves on collecting trips: remove strings of neighbouring bins and insert them again (Christiaens and Vanden Berghe 2020).

use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};
use wasteopt_solver::run::Random;
use wasteopt_solver::search::anneal::Walk;

use crate::models::routing::data::{Route, Routing};
use crate::models::routing::routes::trip::{Call, Trip};

const MEAN_REMOVED: f64 = 10.0;
const LONGEST_STRING: f64 = 10.0;
const NEIGHBOURS: usize = 80;
/// One in this many positions is overlooked, which varies the insertions.
const BLINK: u32 = 100;

/// What the search minimises, in minutes of driving.
#[derive(Clone, Debug)]
pub struct Tariff {
    pub per_trip: f64,
    pub most_trips: usize,
    /// For a bin that must be emptied and is not, and for a centre that must be used and is not.
    pub per_breach: f64,
    /// By centre: the weight that it should receive, and whether it must, may or must not be used.
    pub wanted: Vec<f64>,
    pub fixed: Vec<Option<bool>>,
    pub per_missing_weight: f64,
}

pub struct Search<'a> {
    data: &'a Routing,
    pub tariff: Tariff,
    neighbours: Vec<Vec<u32>>,
    /// Bins that may be left but could be worth emptying.
    optional: Vec<usize>,
    /// One for each vehicle, in the order of their rows.
    trips: Vec<Trip>,
    trip_of: Vec<Option<usize>>,
    unserved: Vec<usize>,
    received: Vec<f64>,
    used: Vec<usize>,
    cost: f64,
    /// The trips as they were before the current move.
    saved: Vec<(usize, Trip)>,
    pub best: Vec<Route>,
    pub best_cost: f64,
    /// Trips of good solutions, for the solver to combine.
    pub seen: indexmap::IndexSet<Route, rustc_hash::FxBuildHasher>,
}

impl<'a> Search<'a> {
    pub fn new(data: &'a Routing, tariff: Tariff, with_optional: bool) -> Self {
        let relevant: Vec<usize> =
            (0..data.bins.len()).filter(|&bin| with_optional || data.bins[bin].must_be_emptied).collect();
        let neighbours = |bin: usize| {
            let (mut others, minutes): (Vec<u32>, _) =
                (relevant.iter().map(|&other| other as u32).collect(), data.minutes.row(bin));
            let nearer = |a: &u32, b: &u32| minutes[*a as usize].total_cmp(&minutes[*b as usize]);
            if others.len() > NEIGHBOURS {
                others.select_nth_unstable_by(NEIGHBOURS, nearer);
                others.truncate(NEIGHBOURS);
                others.shrink_to_fit();
            }
            others.sort_by(nearer);
            others
        };
        let fleet = data.fleet(true).filter(|&vehicle| tariff.fixed[data.vehicles[vehicle].centre] != Some(false));
        let copies = fleet.flat_map(|vehicle| {
            std::iter::repeat_n(vehicle, (data.vehicles[vehicle].count as usize).min(relevant.len()))
        });
        let idle = |vehicle: usize| Trip {
            vehicle,
            calls: vec![
                Call {
                    node: data.home(vehicle),
                    leaves: 0.0,
                    latest: data.closes[data.vehicles[vehicle].centre],
                    to_next: 0.0
                };
                2
            ],
            ..Trip::default()
        };
        Self {
            data,
            neighbours: (0..data.bins.len()).map(neighbours).collect(),
            optional: relevant.iter().copied().filter(|&bin| !data.bins[bin].must_be_emptied).collect(),
            trips: copies.map(idle).collect(),
            trip_of: vec![None; data.bins.len()],
            unserved: Vec::new(),
            received: vec![0.0; data.centres.len()],
            used: vec![0; data.centres.len()],
            cost: f64::INFINITY,
            saved: Vec::new(),
            best: Vec::new(),
            best_cost: f64::INFINITY,
            seen: indexmap::IndexSet::default(),
            tariff,
        }
    }

    /// Starts over from these trips, and inserts the bins that they lack.
    pub fn restart(&mut self, routes: &[Route], random: &mut Random) {
        (0..self.trips.len()).for_each(|trip| drop(self.remove(trip, 1..self.trips[trip].calls.len() - 1)));
        for route in routes {
            let Some(trip) = self.trips.iter().position(|trip| trip.vehicle == route.vehicle && trip.is_empty()) else {
                continue;
            };
            self.edit(trip, |calls| {
                drop(
                    calls.splice(
                        1..1,
                        route.bins.iter().map(|&node| Call { node, leaves: 0.0, latest: 0.0, to_next: 0.0 }),
                    ),
                )
            });
        }
        let missing = (0..self.data.bins.len()).filter(|&bin| {
            self.trip_of[bin].is_none()
                && (self.data.bins[bin].must_be_emptied || self.optional.binary_search(&bin).is_ok())
        });
        let missing = missing.collect();
        self.unserved = self.recreate(missing, random);
        self.cost = self.total(self.unserved.len());
        (self.best_cost, self.saved) = (f64::INFINITY, Vec::new());
        self.record();
    }

    pub fn routes(&self) -> impl Iterator<Item = Route> + '_ {
        self.trips
            .iter()
            .filter(|trip| !trip.is_empty())
            .map(|trip| Route { vehicle: trip.vehicle, bins: trip.bins().collect() })
    }

    /// The mean minutes of an arc now, which sets the temperature.
    pub fn mean_arc(&self) -> f64 {
        let (minutes, arcs) = self
            .trips
            .iter()
            .filter(|trip| !trip.is_empty())
            .fold((0.0, 0), |(minutes, arcs), trip| (minutes + trip.minutes, arcs + trip.calls.len() - 1));
        (minutes / arcs.max(1) as f64).max(1e-6)
    }

    fn centre_charge(&self, centre: usize, received: f64, used: usize) -> f64 {
        let unused = self.tariff.fixed[centre] == Some(true) && used == 0;
        self.tariff.per_missing_weight * (self.tariff.wanted[centre] - received).max(0.0)
            + if unused { self.tariff.per_breach } else { 0.0 }
    }

    fn total(&self, unserved: usize) -> f64 {
        let centres: f64 = (0..self.used.len())
            .map(|centre| self.centre_charge(centre, self.received[centre], self.used[centre]))
            .sum();
        self.trips.iter().map(|trip| trip.minutes).sum::<f64>()
            + self.tariff.per_trip * self.used.iter().sum::<usize>() as f64
            + self.tariff.per_breach * unserved as f64
            + centres
    }

    /// Counts a trip in or out of the totals.
    fn book(&mut self, trip: usize, is_in: bool) {
        let (of, centre) = (&self.trips[trip], self.data.vehicles[self.trips[trip].vehicle].centre);
        self.received[centre] += if is_in { of.load } else { -of.load };
        self.used[centre] = if is_in {
            self.used[centre] + usize::from(!of.is_empty())
        } else {
            self.used[centre] - usize::from(!of.is_empty())
        };
        of.bins().for_each(|bin| self.trip_of[bin] = is_in.then_some(trip));
    }

    /// Changes a trip's calls; false if it is no longer feasible.
    fn edit(&mut self, trip: usize, change: impl FnOnce(&mut Vec<Call>)) -> bool {
        if self.saved.iter().all(|saved| saved.0 != trip) {
            self.saved.push((trip, self.trips[trip].clone()));
        }
        self.book(trip, false);
        change(&mut self.trips[trip].calls);
        let feasible = self.trips[trip].schedule(self.data);
        self.book(trip, true);
        feasible
    }

    /// Without the triangle inequality, what is left may be infeasible; it is then removed too.
    fn remove(&mut self, trip: usize, positions: std::ops::Range<usize>) -> Vec<usize> {
        let mut removed = Vec::new();
        if !self.edit(trip, |calls| removed.extend(calls.drain(positions).map(|call| call.node))) {
            self.edit(trip, |calls| removed.extend(calls.drain(1..calls.len() - 1).map(|call| call.node)));
        }
        removed
    }

    fn ruin(&mut self, random: &mut Random) -> Vec<usize> {
        let (served, trips) =
            (self.trips.iter().map(|trip| trip.calls.len() - 2).sum::<usize>(), self.used.iter().sum::<usize>());
        let longest = LONGEST_STRING.min(served as f64 / trips.max(1) as f64).max(1.0);
        let strings = (1.0 + random.random::<f64>() * (4.0 * MEAN_REMOVED / (1.0 + longest) - 1.0)) as usize;
        let seed =
            self.unserved.choose(random).copied().unwrap_or_else(|| random.random_range(0..self.data.bins.len()));
        let (mut removed, mut ruined) = (Vec::new(), Vec::new());
        for rank in 0..self.neighbours[seed].len() {
            let bin = self.neighbours[seed][rank] as usize;
            let Some(trip) = self.trip_of[bin].filter(|trip| !ruined.contains(trip)) else { continue };
            let (size, position) = (
                self.trips[trip].calls.len() - 2,
                self.trips[trip].bins().position(|other| other == bin).unwrap_or_default(),
            );
            // Now and then a whole trip goes, which is the only way to save a vehicle or change a centre.
            let length = if ruined.is_empty() && random.random_range(0..30) == 0 {
                size
            } else {
                random.random_range(1..=size.min(longest as usize))
            };
            let spared = if length > 1 && length < size && random.random_bool(0.5) {
                random.random_range(1..=size - length)
            } else {
                0
            };
            let first = 1 + random
                .random_range((position + 1).saturating_sub(length + spared)..=position.min(size - length - spared));
            let front = if spared > 0 { random.random_range(1..length) } else { 0 };
            removed.extend(self.remove(trip, first + front + spared..first + length + spared));
            if front > 0 && !self.trips[trip].is_empty() {
                removed.extend(self.remove(trip, first..first + front));
            }
            ruined.push(trip);
            if ruined.len() >= strings {
                break;
            }
        }
        removed
    }

    /// The cheapest trip and position for a bin, with what it adds. With `anew`, an idle vehicle is preferred.
    fn best_insertion(&self, node: usize, anew: bool, random: &mut Random) -> Option<(f64, usize, usize)> {
        let (data, bin, from_bin) = (self.data, &self.data.bins[node], self.data.minutes.row(node));
        let (mut best, mut idle_tried, mut until_blink) =
            ((f64::INFINITY, 0, 0), usize::MAX, random.random_range(0..2 * BLINK));
        let may_add_trip = self.used.iter().sum::<usize>() < self.tariff.most_trips;
        for (position, trip) in self.trips.iter().enumerate() {
            let vehicle = &data.vehicles[trip.vehicle];
            let (received, used) = (self.received[vehicle.centre], self.used[vehicle.centre]);
            let is_full = trip.load + bin.weight > vehicle.capacity * (1.0 + 1e-9)
                || received + bin.weight > data.centre_capacity[vehicle.centre] * (1.0 + 1e-9);
            if is_full
                || (trip.is_empty()
                    && (!may_add_trip || std::mem::replace(&mut idle_tried, trip.vehicle) == trip.vehicle))
            {
                continue;
            }
            let opening = if trip.is_empty() {
                self.tariff.per_trip - if anew { self.tariff.per_breach } else { 0.0 }
            } else {
                0.0
            };
            let base = opening + self.centre_charge(vehicle.centre, received + bin.weight, 1)
                - self.centre_charge(vehicle.centre, received, used);
            for (after, pair) in trip.calls.windows(2).enumerate().take_while(|(_, pair)| pair[0].leaves <= bin.latest)
            {
                if bin.earliest + bin.service > pair[1].latest {
                    continue;
                }
                let onward = from_bin[pair[1].node];
                let there = if data.is_metric { from_bin[pair[0].node] } else { data.minutes.at(pair[0].node, node) };
                let (added, starts) =
                    (base + there + onward - pair[0].to_next, (pair[0].leaves + there).max(bin.earliest));
                if added < best.0
                    && starts <= bin.latest + 1e-10
                    && starts + bin.service + onward <= pair[1].latest + 1e-10
                {
                    until_blink = until_blink.wrapping_sub(1);
                    best = if until_blink == 0 { best } else { (added, position, after + 1) };
                }
            }
        }
        Some(best).filter(|best| best.0.is_finite())
    }

    /// Inserts the bins that must be emptied and those that pay. Returns the former that fit nowhere.
    fn recreate(&mut self, mut bins: Vec<usize>, random: &mut Random) -> Vec<usize> {
        let data = self.data;
        bins.shuffle(random);
        let remoteness = |bin: usize| {
            data.minutes.row(bin)[data.bins.len()..][..data.centres.len()].iter().copied().fold(f64::INFINITY, f64::min)
        };
        let order = random.random_range(0..14);
        let key = |bin: usize| match order {
            0..5 => 0.0,
            5..7 => -data.bins[bin].weight,
            7..9 => -remoteness(bin),
            9 => remoteness(bin),
            10..12 => data.bins[bin].latest - data.bins[bin].earliest,
            12 => data.bins[bin].earliest,
            _ => -data.bins[bin].latest,
        };
        bins.sort_by(|&a, &b| {
            data.bins[b].must_be_emptied.cmp(&data.bins[a].must_be_emptied).then(key(a).total_cmp(&key(b)))
        });
        let (mut unserved, mut anew) = (Vec::new(), random.random_range(0..20) == 0);
        for node in bins {
            let must = data.bins[node].must_be_emptied;
            match self.best_insertion(node, std::mem::take(&mut anew), random) {
                Some((added, trip, position)) if must || added < 0.0 => {
                    self.edit(trip, |calls| {
                        calls.insert(position, Call { node, leaves: 0.0, latest: 0.0, to_next: 0.0 })
                    });
                }
                _ => unserved.extend(must.then_some(node)),
            }
        }
        unserved
    }

    /// Gives a whole trip to an idle vehicle of another row, if that can make it.
    fn hand_over(&mut self, random: &mut Random) -> bool {
        let (data, to) = (self.data, random.random_range(0..self.trips.len()));
        let Some(from) = self.trip_of[random.random_range(0..data.bins.len())]
            .filter(|&from| self.trips[to].is_empty() && self.trips[from].vehicle != self.trips[to].vehicle)
        else {
            return true;
        };
        let bins = self.remove(from, 1..self.trips[from].calls.len() - 1);
        let (feasible, vehicle) =
            (
                self.edit(to, |calls| {
                    drop(calls.splice(
                        1..1,
                        bins.into_iter().map(|node| Call { node, leaves: 0.0, latest: 0.0, to_next: 0.0 }),
                    ))
                }),
                data.vehicles[self.trips[to].vehicle],
            );
        feasible
            && self.trips[to].load <= vehicle.capacity
            && self.received[vehicle.centre] <= data.centre_capacity[vehicle.centre]
    }

    fn undo(&mut self) {
        let saved = std::mem::take(&mut self.saved);
        saved.iter().for_each(|(trip, _)| self.book(*trip, false));
        for (trip, before) in saved {
            self.trips[trip] = before;
            self.book(trip, true);
        }
    }
}

impl Walk for Search<'_> {
    fn cost(&self) -> f64 {
        self.cost
    }

    fn step(&mut self, threshold: f64, random: &mut Random) {
        if self.trips.is_empty() {
            return;
        }
        if random.random_range(0..10) == 0 && !self.hand_over(random) {
            return self.undo();
        }
        let mut bins = self.ruin(random);
        bins.extend(&self.unserved);
        for _ in 0..2 {
            let extra =
                self.optional.choose(random).copied().filter(|bin| self.trip_of[*bin].is_none() && !bins.contains(bin));
            bins.extend(extra);
        }
        let unserved = self.recreate(bins, random);
        let cost = self.total(unserved.len());
        if cost >= threshold {
            return self.undo();
        }
        if cost != self.cost && cost < 1.015 * self.best_cost && self.seen.len() < 200_000 {
            let changed = self.saved.iter().map(|saved| &self.trips[saved.0]).filter(|trip| !trip.is_empty());
            self.seen.extend(changed.map(|trip| Route { vehicle: trip.vehicle, bins: trip.bins().collect() }));
        }
        (self.cost, self.unserved) = (cost, unserved);
        self.saved.clear();
    }

    fn record(&mut self) {
        if self.cost < self.best_cost {
            (self.best, self.best_cost) = (self.routes().collect(), self.cost);
        }
    }
}
