//! One step of the annealing, and the best plan that it has met.

use rand::RngExt;
use rand::seq::IndexedRandom;
use wasteopt_base::Stop;
use wasteopt_solver::run::{Random, Task};
use wasteopt_solver::search::anneal::Walk;

use super::insertion::{insert, insert_all};
use super::reshaping::{reshape, unload_at};
use super::solution::{OneDay, Solution};
use super::tariff::Tariff;
use super::unloading::Unloader;
use crate::models::collection::data::{Collection, Figures, Round};
use crate::models::collection::solver::tuning;

/// A plan that keeps every rule and limit.
pub struct Found {
    /// By the task's goal, and then by the tariff.
    rank: (f64, f64),
    pub rounds: Vec<Round>,
}

pub struct Search<'a> {
    data: &'a Collection,
    task: &'a Task,
    /// Those that are due.
    bins: Vec<usize>,
    sites: Vec<usize>,
    pub tariff: Tariff,
    solution: Solution<'a>,
    price: f64,
    unloader: Unloader,
    pub best: Option<Found>,
    /// Hears of the first plan, so that it need not wait for the end of a round.
    pub on_first_plan: &'a dyn Fn(&[Round]),
}

impl<'a> Search<'a> {
    /// The task must leave a vehicle and a site, and some bin must be due.
    pub fn new(data: &'a Collection, task: &'a Task) -> Self {
        Self {
            data,
            task,
            bins: data.due_bins().collect(),
            sites: data.usable_sites(task),
            tariff: Tariff::new(data, task),
            solution: Solution::new(data, data.fleet(task)),
            price: f64::INFINITY,
            unloader: Unloader::new(data),
            best: None,
            on_first_plan: &|_| {},
        }
    }

    pub fn rounds(&self) -> Vec<Round> {
        self.solution.rounds()
    }

    pub fn vehicles(&self) -> usize {
        self.solution.vehicles()
    }

    /// Starts from these shifts, and inserts the visits that they lack, the remotest first. Returns whether it could.
    pub fn restart(&mut self, rounds: &[Round], random: &mut Random, stop: &Stop) -> bool {
        self.solution = Solution::new(self.data, self.data.fleet(self.task));
        for round in rounds {
            let Some(slot) = self.solution.idle_slot(round.vehicle, round.day) else { return false };
            self.solution.set(slot, &round.stops);
        }
        let made = |bin: usize| (0..self.data.days).filter(|&day| self.solution.spot(bin, day).is_some()).count();
        let mut lacking: Vec<usize> =
            self.bins.iter().copied().filter(|&bin| made(bin) < self.data.visits[bin]).collect();
        lacking.sort_by(|&a, &b| self.tariff.remoteness[b].total_cmp(&self.tariff.remoteness[a]));
        for bin in lacking {
            if stop.is_due() || !insert(&mut self.solution, &self.tariff, bin, random) {
                return false;
            }
        }
        self.accept(self.tariff.price(&self.solution));
        true
    }

    /// The shifts without the shortest of one row on each day on which all of its vehicles work.
    pub fn without_a_vehicle(&self, random: &mut Random) -> Vec<Round> {
        let mut rounds = self.rounds();
        let Some(row) = rounds.choose(random).map(|round| round.vehicle) else { return rounds };
        for day in (0..self.data.days).filter(|&day| self.solution.is_at_peak(row, day)) {
            let own = (0..rounds.len()).filter(|&at| (rounds[at].day, rounds[at].vehicle) == (day, row));
            if let Some(shortest) = own.min_by_key(|&at| rounds[at].stops.len()) {
                rounds.swap_remove(shortest);
            }
        }
        rounds
    }

    /// The mean price of a drive, of which temperatures are shares.
    pub fn mean_drive(&self) -> f64 {
        let working = self.solution.shifts.iter().filter(|shift| !shift.is_idle());
        let legs = working.flat_map(|shift| {
            shift.calls[..=shift.len()].iter().map(|call| self.tariff.rates[shift.vehicle].of_drive(call.to_next))
        });
        let (count, sum) = legs.fold((0.0, 0.0), |(count, sum), price| (count + 1.0, sum + price));
        sum / f64::max(count, 1.0)
    }

    /// The price of a vehicle that works every day.
    pub fn price_of_a_vehicle(&self) -> f64 {
        let per_shift = self.solution.fleet.iter().map(|&row| self.tariff.rates[row].per_shift).fold(0.0, f64::max);
        self.tariff.weights.vehicles + per_shift
    }

    fn accept(&mut self, (price, is_valid): (f64, bool)) {
        self.solution.commit();
        self.price = price;
        if !is_valid {
            return;
        }
        let totals = self.solution.totals();
        let figures = Figures { cost: totals.cost, time: totals.minutes, vehicles: self.solution.vehicles() as f64 };
        let rank = (self.task.value(&self.data.listed(figures)), price);
        if self.best.as_ref().is_none_or(|best| rank < best.rank) {
            let rounds = self.solution.rounds();
            if self.best.is_none() {
                (self.on_first_plan)(&rounds);
            }
            self.best = Some(Found { rank, rounds });
        }
    }

    /// A bin, and one of its days.
    fn draw_visit(&self, random: &mut Random) -> Option<(usize, usize)> {
        let bin = *self.bins.choose(random)?;
        let mut days = (0..self.data.days).filter(|&day| self.solution.spot(bin, day).is_some());
        Some((bin, days.nth(random.random_range(0..self.data.visits[bin]))?))
    }

    fn ruin_and_recreate(&mut self, seed: usize, day: usize, random: &mut Random) -> Option<()> {
        let mut removed = Vec::new();
        self.data.removal().ruin(&mut OneDay { solution: &mut self.solution, day }, seed, &mut removed, random);
        if self.data.days > 1 && random.random_bool(tuning::ALL_DAYS_SHARE) {
            for (bin, day) in removed.iter().flat_map(|&bin| (0..self.data.days).map(move |day| (bin, day))) {
                self.solution.take_out(bin, day);
            }
        }
        for slot in self.solution.changed() {
            self.solution.tidy_and_settle(slot);
        }
        insert_all(&mut self.solution, &self.tariff, &mut removed, random).then_some(())
    }

    /// Places the unloading stops of the changed shifts anew, where that is cheaper.
    fn unload_anew(&mut self, is_needed: bool, random: &mut Random) {
        for slot in self.solution.changed() {
            let shift = &self.solution.shifts[slot];
            let is_due =
                is_needed || shift.totals.overload > 0.0 || random.random_range(0..=shift.len()) < tuning::SHORT_SHIFT;
            if shift.is_idle() || !is_due {
                continue;
            }
            // The shortest path sees no windows, and a site that closes early may be why the shift is late.
            let avoided = self
                .sites
                .choose(random)
                .copied()
                .filter(|_| shift.totals.lateness > 0.0 && random.random_bool(tuning::AVOIDING_SHARE));
            let Some(stops) = self.unloader.stops(self.data, &self.tariff, shift, avoided) else { continue };
            if shift.stops().eq(stops.iter().copied()) {
                continue;
            }
            let (before, (price, _)) = (Vec::from_iter(shift.stops()), self.tariff.price(&self.solution));
            self.solution.set(slot, &stops);
            if self.tariff.price(&self.solution).0 > price {
                self.solution.set(slot, &before);
            }
        }
    }

    /// `None` if it could not be made.
    fn make_move(&mut self, random: &mut Random) -> Option<()> {
        let (bin, day) = self.draw_visit(random)?;
        let draw: f64 = random.random();
        if draw < tuning::SITE_MOVE_SHARE {
            let spot = self.solution.spot(bin, day)?;
            unload_at(&mut self.solution, *self.sites.choose(random)?, spot, random.random());
        } else if draw < tuning::SITE_MOVE_SHARE + tuning::RESHAPING_SHARE {
            reshape(&mut self.solution, &self.tariff, bin, day, random)?;
            self.unload_anew(true, random);
        } else {
            self.ruin_and_recreate(bin, day, random)?;
            self.unload_anew(false, random);
        }
        Some(())
    }
}

impl Walk for Search<'_> {
    fn cost(&self) -> f64 {
        self.price
    }

    fn step(&mut self, threshold: f64, random: &mut Random) {
        match self.make_move(random).map(|()| self.tariff.price(&self.solution)) {
            Some(priced @ (price, _)) if price < threshold => self.accept(priced),
            _ => self.solution.undo(),
        }
        if self.tariff.adapt(self.data, self.solution.totals()) {
            self.price = self.tariff.price(&self.solution).0;
        }
    }
}
