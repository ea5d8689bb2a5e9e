//! The second half of a move: each bin goes where it costs least, on the best of the days that are open to it.

use rand::RngExt;
use rand::seq::SliceRandom;
use wasteopt_solver::run::Random;

use super::shift::{Shift, drive, excess};
use super::solution::Solution;
use super::tariff::Tariff;
use crate::models::collection::data::{Collection, Vehicle};
use crate::models::collection::days::Spacing;
use crate::models::collection::solver::rates::Rates;
use crate::models::collection::solver::tuning;
use crate::models::shared::routes::stretch::Stretch;

/// A further unloading that comes with a bin.
#[derive(Clone, Copy)]
enum Unloading {
    None,
    After(usize),
    Before(usize),
}

#[derive(Clone, Copy)]
struct Insertion {
    price: f64,
    /// Whether that is in part for a broken rule.
    is_penalised: bool,
    slot: usize,
    position: usize,
    unloading: Unloading,
}

const NOWHERE: Insertion =
    Insertion { price: f64::INFINITY, is_penalised: true, slot: 0, position: 0, unloading: Unloading::None };

/// Gives each of these bins the visits that it lacks. Returns whether that could be done.
pub fn insert_all(solution: &mut Solution, tariff: &Tariff, bins: &mut [usize], random: &mut Random) -> bool {
    let data = solution.data;
    bins.shuffle(random);
    // The orders and their odds are those of Christiaens and Vanden Berghe (2020), with the visits for the weight.
    match random.random_range(0..11) {
        0..4 => {}
        4..8 => {
            bins.sort_by(|&a, &b| data.visits[b].cmp(&data.visits[a]).then(data.weights[b].total_cmp(&data.weights[a])))
        }
        8..10 => bins.sort_by(|&a, &b| tariff.remoteness[b].total_cmp(&tariff.remoteness[a])),
        _ => bins.sort_by(|&a, &b| tariff.remoteness[a].total_cmp(&tariff.remoteness[b])),
    }
    bins.iter().all(|&bin| insert(solution, tariff, bin, random))
}

pub fn insert(solution: &mut Solution, tariff: &Tariff, bin: usize, random: &mut Random) -> bool {
    let data = solution.data;
    if data.days == 1 {
        let insertion = cheapest(solution, tariff, bin, 0, random);
        return make(solution, bin, insertion);
    }
    let spacing = Spacing::new(data.days, data.visits[bin]);
    let kept: Vec<bool> = (0..data.days).map(|day| solution.spot(bin, day).is_some()).collect();
    // With equal gaps, one day that is kept settles the others.
    let settled = kept.iter().position(|&is_kept| is_kept).filter(|_| spacing.longer_gaps == 0);
    let of_day = |day: usize| match settled {
        _ if kept[day] => Insertion { price: 0.0, ..NOWHERE },
        Some(first) if day % spacing.short != first % spacing.short => NOWHERE,
        _ => cheapest(solution, tariff, bin, day, random),
    };
    let insertions: Vec<Insertion> = (0..data.days).map(of_day).collect();
    let prices: Vec<f64> = insertions.iter().map(|insertion| insertion.price).collect();
    let Some(days) = spacing.cheapest(&prices, &kept) else { return false };
    days.into_iter().filter(|&day| !kept[day]).all(|day| make(solution, bin, insertions[day]))
}

fn make(solution: &mut Solution, bin: usize, Insertion { price, slot, position, unloading, .. }: Insertion) -> bool {
    if price.is_infinite() {
        return false;
    }
    match unloading {
        Unloading::None => solution.replace(slot, position..position, &[bin]),
        Unloading::After(site) => solution.replace(slot, position..position, &[bin, site]),
        Unloading::Before(site) => solution.replace(slot, position..position, &[site, bin]),
    }
    solution.settle(slot);
    true
}

fn cheapest(solution: &Solution, tariff: &Tariff, bin: usize, day: usize, random: &mut Random) -> Insertion {
    let (data, working) = (solution.data, &solution.working[day]);
    let mut best = NOWHERE;
    let trial = |slot: usize| Trial::new(data, tariff, bin, slot, &solution.shifts[slot]);
    let is_crowded = working.iter().map(|&slot| solution.shifts[slot].len()).sum::<usize>() > tuning::FEW_STOPS;
    if is_crowded {
        let spots = data.removal().neighbours(bin).filter_map(|other| solution.spot(other, day));
        for spot in spots.take(tuning::TRIED_NEIGHBOURS).filter(|_| random.random_range(0..tuning::BLINK_ODDS) > 0) {
            let trial = trial(spot.slot as usize);
            trial.try_leg(spot.call as usize - 1, &mut best);
            trial.try_leg(spot.call as usize, &mut best);
        }
    }
    let odds = if best.is_penalised { tuning::ALL_LEGS_ODDS_IF_PENALISED } else { tuning::ALL_LEGS_ODDS };
    if !is_crowded || best.price.is_infinite() || random.random_range(0..odds) == 0 {
        for &slot in working {
            let (trial, legs) = (trial(slot), solution.shifts[slot].len() + 1);
            let blink = random.random_range(0..legs.max(tuning::BLINK_ODDS as usize));
            for leg in (0..legs).filter(|&leg| leg != blink) {
                trial.try_leg(leg, &mut best);
            }
        }
    }
    for (row, slot) in solution.fleet.iter().filter_map(|&row| Some((row, solution.idle_slot(row, day)?))) {
        let is_further = solution.is_at_peak(row, day);
        if is_further && solution.vehicles() >= tariff.most_vehicles {
            continue;
        }
        let mut trial = trial(slot);
        trial.charge = trial.rates.per_shift + if is_further { tariff.weights.vehicles } else { 0.0 };
        if tariff.wanted.contains(&trial.vehicle.home) && !solution.uses(trial.vehicle.home) {
            trial.charge -= tariff.per_unused;
        }
        trial.try_leg(0, &mut best);
    }
    best
}

/// One bin in one shift.
struct Trial<'a> {
    data: &'a Collection,
    tariff: &'a Tariff,
    bin: usize,
    slot: usize,
    shift: &'a Shift,
    vehicle: &'a Vehicle,
    rates: Rates,
    /// What the bin adds wherever it goes in the shift, for its use and for its limits.
    charge: f64,
    penalty: f64,
}

impl<'a> Trial<'a> {
    #[inline]
    fn new(data: &'a Collection, tariff: &'a Tariff, bin: usize, slot: usize, shift: &'a Shift) -> Self {
        let vehicle = &data.vehicles[shift.vehicle];
        let overload = excess(shift.weight + data.weights[bin], vehicle.daily_capacity)
            - excess(shift.weight, vehicle.daily_capacity)
            + if shift.bins as f64 >= vehicle.max_stops { tariff.usual_weight } else { 0.0 };
        let (rates, penalty) = (tariff.rates[shift.vehicle], tariff.per_extra_weight() * overload);
        Self { data, tariff, bin, slot, shift, vehicle, rates, charge: 0.0, penalty }
    }

    /// Between a call and the next. A further unloading is tried only where the trip is full, or there is none.
    #[inline]
    fn try_leg(&self, leg: usize, best: &mut Insertion) {
        let Self { data, bin, rates, .. } = *self;
        let [before, after] = [&self.shift.calls[leg], &self.shift.calls[leg + 1]];
        let (there, onward) = (drive(data, before.node, bin), drive(data, bin, after.node));
        let is_last = leg == self.shift.len();
        let base = self.charge - if self.shift.is_idle() { 0.0 } else { rates.of_drive(before.to_next) };
        let detour = base + rates.of_drive(there) + rates.of_drive(onward);
        // By way of a site the detour is seldom shorter.
        if detour + self.penalty >= best.price && !is_last {
            return;
        }
        let (weight, capacity) = (data.weights[bin], self.vehicle.capacity);
        let (at_bin, overloaded) = (data.hours[bin].stretch(), excess(before.trip_load, capacity));
        let mut offer = |unloading, price: f64, loads: [f64; 2], time: &dyn Fn() -> Stretch| {
            let overload = excess(loads[0], capacity) + excess(loads[1], capacity) - overloaded;
            let mut penalty = self.penalty + self.tariff.per_extra_weight() * overload;
            if price + penalty < best.price {
                let lateness = time().excess(self.vehicle.max_shift) - self.shift.totals.lateness;
                penalty += self.tariff.per_late_minute() * lateness.max(0.0);
                if price + penalty < best.price {
                    *best = Insertion {
                        price: price + penalty,
                        is_penalised: penalty > 0.0,
                        slot: self.slot,
                        position: leg,
                        unloading,
                    };
                }
            }
        };
        let through_bin = || before.ahead.then(there.minutes, at_bin);
        let own_fee = rates.per_fee * before.fee * weight;
        if !is_last {
            let time = || through_bin().then(onward.minutes, after.behind);
            offer(Unloading::None, detour + own_fee, [before.trip_load + weight, 0.0], &time);
            if before.trip_load + weight <= capacity {
                return;
            }
        }
        let remaining = before.trip_load - before.load;
        for &site in &self.tariff.near_sites[bin] {
            let at_site = data.hours[site].stretch();
            let extra_fee = |load: f64| rates.per_fee * (data.fees[site] - before.fee) * load;
            if is_last || data.is_bin(after.node) {
                let (to_site, from_site) = (drive(data, bin, site), drive(data, site, after.node));
                let driving = rates.of_drive(there) + rates.of_drive(to_site) + rates.of_drive(from_site);
                let time = || through_bin().then(to_site.minutes, at_site).then(from_site.minutes, after.behind);
                let price = base + driving + own_fee + extra_fee(before.load + weight);
                offer(Unloading::After(site), price, [before.load + weight, remaining], &time);
            }
            if data.is_bin(before.node) {
                let (to_site, from_site) = (drive(data, before.node, site), drive(data, site, bin));
                let driving = rates.of_drive(to_site) + rates.of_drive(from_site) + rates.of_drive(onward);
                let time = || {
                    before
                        .ahead
                        .then(to_site.minutes, at_site)
                        .then(from_site.minutes, at_bin)
                        .then(onward.minutes, after.behind)
                };
                let price = base + driving + own_fee + extra_fee(before.load);
                offer(Unloading::Before(site), price, [before.load, weight + remaining], &time);
            }
        }
    }
}
