//! The walk that the annealing drives: one move after another, with the best solution and the trips met on the way.

use indexmap::IndexSet;
use rand::RngExt;
use rand::seq::IndexedRandom;
use rustc_hash::FxBuildHasher;
use wasteopt_base::Stop;
use wasteopt_solver::run::Random;
use wasteopt_solver::search::anneal::Walk;

use super::insertion::recreate;
use super::reshaping::{cross, divide, hand_over};
use super::solution::Solution;
use super::tariff::Tariff;
use crate::models::routing::data::{Route, Routing};
use crate::models::shared::routes::removal::{StringRemoval, Trips};

/// Of this many moves, one begins by handing a trip over, one by dividing it, and some by crossing it with another.
const RESHAPING_ODDS: u32 = 30;
const CROSSINGS: u32 = 4;
/// How many bins below their threshold a move draws, to try them again. Each costs as much as a removed bin.
const OPTIONAL_DRAWN: usize = 2;
/// Trips are kept from solutions up to this multiple of the best cost. More gives more variety, and worse trips.
const NEARLY_BEST: f64 = 1.01;
/// The most trips that are kept for combining, which limits the memory.
const MOST_SEEN: usize = 200_000;
/// The moves between two looks at the clock, while a vehicle is being saved.
const BETWEEN_LOOKS: usize = 256;

pub struct Search<'a> {
    pub tariff: Tariff,
    /// Whether it keeps the trips of good solutions.
    pub remembers_trips: bool,
    solution: Solution<'a>,
    removal: StringRemoval,
    /// The bins that may be visited, and those of them that need not be.
    bins: Vec<usize>,
    optional: Vec<usize>,
    /// The bins that must be emptied and are not, and the same after the move at hand.
    unserved: Vec<usize>,
    left_over: Vec<usize>,
    cost: f64,
    /// The best since the last restart, by slot, and the slots that have changed since.
    best: Vec<Route>,
    best_cost: f64,
    stale: IndexSet<usize, FxBuildHasher>,
    /// Trips of good solutions, the oldest first.
    seen: IndexSet<Route, FxBuildHasher>,
}

impl<'a> Search<'a> {
    /// `bins` are those that may be visited. Call [`restart`](Self::restart) before the first step.
    pub fn new(data: &'a Routing, tariff: Tariff, bins: Vec<usize>) -> Self {
        let fleet = data.fleet(true).filter(|&vehicle| tariff.fixed[data.vehicles[vehicle].centre] != Some(false));
        let copies = |vehicle: usize| (data.vehicles[vehicle].count as usize).min(bins.len());
        let solution = Solution::new(data, fleet.flat_map(|vehicle| std::iter::repeat_n(vehicle, copies(vehicle))));
        Self {
            best: solution.trips().iter().map(Route::of).collect(),
            solution,
            removal: StringRemoval::new(data.bins.len(), &bins, |from, to| data.minutes.at(from, to)),
            optional: bins.iter().copied().filter(|&bin| !data.bins[bin].must_be_emptied).collect(),
            bins,
            tariff,
            remembers_trips: false,
            unserved: Vec::new(),
            left_over: Vec::new(),
            cost: f64::INFINITY,
            best_cost: f64::INFINITY,
            stale: IndexSet::default(),
            seen: IndexSet::default(),
        }
    }

    /// Starts over from these trips, which share no bin, but for any that breaks a rule. It inserts the missing bins.
    pub fn restart(&mut self, routes: &[Route], random: &mut Random) {
        while let Some(&slot) = self.solution.driven().last() {
            self.solution.clear(slot);
        }
        for route in routes {
            if let Some(slot) = self.solution.idle_slot(route.vehicle)
                && !(self.solution.insert(slot, 0, &route.bins) && self.solution.is_within_capacity(slot))
            {
                self.solution.clear(slot);
            }
        }
        self.left_over = self.bins.iter().copied().filter(|&bin| self.solution.slot_of(bin).is_none()).collect();
        recreate(&mut self.solution, &self.tariff, &self.removal, &mut self.left_over, f64::INFINITY, random);
        self.keep_move(self.cost_with(self.left_over.len()));
        self.best_cost = f64::INFINITY;
        self.record();
    }

    /// The current trips.
    pub fn routes(&self) -> Vec<Route> {
        self.solution.routes()
    }

    /// The best trips since the last restart.
    pub fn best(&self) -> Vec<Route> {
        self.best.iter().filter(|route| !route.bins.is_empty()).cloned().collect()
    }

    /// The latest trips of good solutions, the newest first. All are then forgotten.
    pub fn take_seen(&mut self, most: usize) -> Vec<Route> {
        self.seen.drain(..).rev().take(most).collect()
    }

    /// The mean minutes from one stop to the next.
    pub fn mean_drive(&self) -> f64 {
        let trips = self.solution.driven().len() as f64;
        self.solution.minutes() / (trips * (self.solution.mean_length() + 1.0)).max(1.0)
    }

    /// Tries to do without the shortest trip, for up to `steps` moves. Returns whether all bins are then served.
    ///
    /// A move is kept if it leaves out fewer bins, or ones that have been left out less often so far.
    pub fn save_a_vehicle(&mut self, steps: usize, random: &mut Random, stop: &Stop) -> bool {
        let driven = self.solution.driven().iter().copied();
        let Some(shortest) = driven.min_by_key(|&slot| self.solution.trips()[slot].len()) else { return false };
        let data = self.solution.data;
        self.left_over = [self.solution.clear(shortest), self.unserved.clone()].concat();
        self.left_over.retain(|&bin| data.bins[bin].must_be_emptied);
        self.keep_move(self.cost_with(self.left_over.len()));
        let most_trips = std::mem::replace(&mut self.tariff.most_trips, self.solution.driven().len());
        let mut absences = vec![0_usize; data.bins.len()];
        for step in 0..steps {
            if self.unserved.is_empty() || (step % BETWEEN_LOOKS == 0 && stop.is_due()) {
                break;
            }
            let total = |bins: &[usize]| bins.iter().map(|&bin| absences[bin]).sum::<usize>();
            let is_whole = self.try_move(f64::INFINITY, random);
            if is_whole
                && (self.left_over.len() < self.unserved.len() || total(&self.left_over) <= total(&self.unserved))
            {
                self.keep_move(self.cost_with(self.left_over.len()));
            } else {
                self.solution.undo();
            }
            for &bin in &self.unserved {
                absences[bin] += 1;
            }
        }
        self.tariff.most_trips = most_trips;
        self.unserved.is_empty()
    }

    /// The cost of the current trips, if this many bins are unserved.
    fn cost_with(&self, unserved: usize) -> f64 {
        let charge = |centre: usize| {
            let intake = self.solution.intake(centre);
            self.tariff.centre_charge(centre, intake.weight, intake.trips)
        };
        let for_trips = self.tariff.per_trip * self.solution.driven().len() as f64;
        let for_bins = self.tariff.per_breach * unserved as f64;
        let for_centres: f64 = self.solution.data.centres.positions().map(charge).sum();
        self.solution.minutes() + for_trips + for_bins + for_centres
    }

    /// Makes a move, and leaves the bins that it could not serve in `left_over`.
    ///
    /// It returns false if it has broken a rule, or given up because it could hardly end below `threshold`.
    fn try_move(&mut self, threshold: f64, random: &mut Random) -> bool {
        // A move works around an unserved bin if there is any, to make room for it.
        let Some(&seed) = self.unserved.choose(random).or_else(|| self.bins.choose(random)) else { return false };
        let may_add_trip = self.solution.driven().len() < self.tariff.most_trips;
        let keeps_rules = match random.random_range(0..RESHAPING_ODDS) {
            0 => hand_over(&mut self.solution, seed, random),
            1 if may_add_trip => divide(&mut self.solution, seed, random),
            draw if (2..2 + CROSSINGS).contains(&draw) => cross(&mut self.solution, &self.removal, seed, random),
            _ => true,
        };
        if !keeps_rules {
            return false;
        }
        self.left_over.clone_from(&self.unserved);
        self.removal.ruin(&mut self.solution, seed, &mut self.left_over, random);
        self.draw_optional(random);
        // Where centres are charged for what they lack, later insertions win much of that back.
        let most = if self.tariff.charges_centres() { f64::INFINITY } else { threshold - self.cost_with(0) };
        recreate(&mut self.solution, &self.tariff, &self.removal, &mut self.left_over, most, random)
    }

    fn keep_move(&mut self, cost: f64) {
        self.stale.extend(self.solution.changed());
        self.solution.commit();
        self.cost = cost;
        std::mem::swap(&mut self.unserved, &mut self.left_over);
    }

    /// Adds a few optional bins that are in no trip to those that a move inserts.
    fn draw_optional(&mut self, random: &mut Random) {
        for _ in 0..OPTIONAL_DRAWN {
            if let Some(&bin) = self.optional.choose(random)
                && self.solution.slot_of(bin).is_none()
                && !self.left_over.contains(&bin)
            {
                self.left_over.push(bin);
            }
        }
    }
}

impl Walk for Search<'_> {
    fn cost(&self) -> f64 {
        self.cost
    }

    fn step(&mut self, threshold: f64, random: &mut Random) {
        let is_whole = self.try_move(threshold, random);
        let cost = if is_whole { self.cost_with(self.left_over.len()) } else { f64::INFINITY };
        if cost >= threshold {
            self.solution.undo();
            return;
        }
        if self.remembers_trips
            && cost != self.cost
            && cost < NEARLY_BEST * self.best_cost
            && self.seen.len() < MOST_SEEN
        {
            let changed = self.solution.changed().iter().map(|&slot| &self.solution.trips()[slot]);
            self.seen.extend(changed.filter(|trip| !trip.is_empty()).map(Route::of));
        }
        self.keep_move(cost);
    }

    fn record(&mut self) {
        if self.cost < self.best_cost {
            for slot in self.stale.drain(..) {
                self.best[slot] = Route::of(&self.solution.trips()[slot]);
            }
            self.best_cost = self.cost;
        }
    }
}
