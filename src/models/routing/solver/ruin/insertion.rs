//! The second half of a move: insert bins one after another, each where it adds least.

use rand::RngExt;
use rand::seq::SliceRandom;
use wasteopt_solver::run::Random;

use super::solution::Solution;
use super::tariff::Tariff;
use crate::models::routing::data::Routing;
use crate::models::shared::routes::leeway::with_leeway;
use crate::models::shared::routes::removal::{StringRemoval, Trips};
use crate::models::shared::routes::streets::Streets;
use crate::models::shared::routes::trip::Trip;

/// One in this many improving positions is overlooked, and one for a bin at most. That varies the insertions.
const BLINK_ODDS: u32 = 200;
/// One in this many moves gives its first bin to an idle vehicle. On its cost alone, a bin seldom starts a trip.
const NEW_TRIP_ODDS: u32 = 20;
/// With more trips than this, a bin tries only those near it, which takes a fraction of the time.
const FEW_TRIPS: usize = 12;
/// A trip is near if the move has changed it, or it holds one of this many nearest bins.
const NEAR_BINS: usize = 12;
/// One in this many moves tries all trips, since one may pass a bin on a long drive, far from any of its stops.
const ALL_TRIPS_ODDS: u32 = 20;

/// The orders in which bins are inserted, each as often as it is to be drawn.
///
/// Most put first the bins that are hard to place, and the random one keeps the moves varied.
const ORDERS: [Order; 14] = {
    use Order::*;
    [
        Shuffled, Shuffled, Shuffled, Shuffled, Shuffled, Heaviest, Heaviest, Farthest, Farthest, Nearest, Narrowest,
        Narrowest, OpensFirst, ClosesLast,
    ]
};

/// Which bins come first: by weight, by the drive to the nearest centre, or by window.
#[derive(Clone, Copy)]
enum Order {
    Shuffled,
    Heaviest,
    Farthest,
    Nearest,
    Narrowest,
    OpensFirst,
    ClosesLast,
}

impl Order {
    /// The lowest comes first.
    fn key(self, data: &Routing, bin: usize) -> f64 {
        let remoteness = || {
            let to_centres = &data.minutes.row(bin)[data.bins.len()..][..data.centres.len()];
            to_centres.iter().copied().fold(f64::INFINITY, f64::min)
        };
        match self {
            Self::Shuffled => 0.0,
            Self::Heaviest => -data.bins[bin].weight,
            Self::Farthest => -remoteness(),
            Self::Nearest => remoteness(),
            Self::Narrowest => data.window(bin).width(),
            Self::OpensFirst => data.window(bin).opens(),
            Self::ClosesLast => -data.window(bin).closes(),
        }
    }
}

/// Inserts the bins that must be emptied, and then the others that pay. Those of the former that fit nowhere are left.
///
/// It gives up, and returns false, once they have added more than `most` to the cost.
pub fn recreate(
    solution: &mut Solution,
    tariff: &Tariff,
    removal: &StringRemoval,
    bins: &mut Vec<usize>,
    most: f64,
    random: &mut Random,
) -> bool {
    let data = solution.data;
    let is_due = |bin: usize| data.bins[bin].must_be_emptied;
    bins.shuffle(random);
    let order = ORDERS[random.random_range(0..ORDERS.len())];
    bins.sort_by(|&a, &b| is_due(b).cmp(&is_due(a)).then(order.key(data, a).total_cmp(&order.key(data, b))));

    let starts_new_trip = random.random_range(0..NEW_TRIP_ODDS) == 0;
    // Without a limit the bins are many, or their place is worth more than their detour.
    let looks_near =
        most.is_finite() && solution.driven().len() > FEW_TRIPS && random.random_range(0..ALL_TRIPS_ODDS) > 0;
    let mut near = Vec::new();
    let mut added = 0.0;
    let mut unserved = 0;
    for turn in 0..bins.len() {
        let bin = bins[turn];
        let prefers_idle = starts_new_trip && turn == 0;
        let slots = if looks_near { near_slots(solution, removal, bin, &mut near) } else { solution.driven() };
        let mut best = cheapest_insertion(solution, tariff, bin, slots, prefers_idle, random);
        if looks_near && best.added.is_infinite() {
            best = cheapest_insertion(solution, tariff, bin, solution.driven(), prefers_idle, random);
        }
        let is_wanted = is_due(bin) || best.added < 0.0;
        if is_wanted && best.added.is_finite() {
            solution.insert(best.slot, best.position, &[bin]);
            added += best.added.max(0.0);
        } else if is_due(bin) {
            bins[unserved] = bin;
            unserved += 1;
            added += tariff.per_breach;
        }
        if added > most {
            return false;
        }
    }
    bins.truncate(unserved);
    true
}

/// The driven slots whose trips are near a bin. `slots` lends its memory.
fn near_slots<'a>(solution: &Solution, removal: &StringRemoval, bin: usize, slots: &'a mut Vec<usize>) -> &'a [usize] {
    slots.clear();
    slots.extend(solution.changed().iter().filter(|&&slot| !solution.trips()[slot].is_empty()));
    for slot in removal.neighbours(bin).take(NEAR_BINS).filter_map(|other| solution.slot_of(other)) {
        if !slots.contains(&slot) {
            slots.push(slot);
        }
    }
    slots
}

/// The best place for a bin among those tried so far.
struct Insertion {
    /// What it adds to the cost; infinite while no place fits.
    added: f64,
    slot: usize,
    position: usize,
    /// Counts the improving positions down to the one that is overlooked.
    until_blink: u32,
}

/// In one of `slots`, or in an idle vehicle.
fn cheapest_insertion(
    solution: &Solution,
    tariff: &Tariff,
    bin: usize,
    slots: &[usize],
    prefers_idle: bool,
    random: &mut Random,
) -> Insertion {
    let data = solution.data;
    let weight = data.bins[bin].weight;
    let per_new_trip = if prefers_idle { tariff.per_trip - tariff.per_breach } else { tariff.per_trip };
    let until_blink = random.random_range(0..BLINK_ODDS);
    let mut best = Insertion { added: f64::INFINITY, slot: 0, position: 0, until_blink };
    let mut try_slot = |slot: usize, for_trip: f64| {
        let trip = &solution.trips()[slot];
        let vehicle = &data.vehicles[trip.vehicle];
        if trip.load + weight > with_leeway(vehicle.capacity) {
            return;
        }
        let intake = solution.intake(vehicle.centre);
        if intake.weight + weight <= with_leeway(data.centre_capacity[vehicle.centre]) {
            best.try_trip(data, bin, slot, trip, for_trip + tariff.intake_charge(vehicle.centre, intake, weight));
        }
    };
    for &slot in slots {
        try_slot(slot, 0.0);
    }
    if solution.driven().len() < tariff.most_trips {
        for slot in solution.idle_slots() {
            try_slot(slot, per_new_trip);
        }
    }
    best
}

impl Insertion {
    /// Tries each position of a trip. `charge` is what the bin adds there beside its detour.
    fn try_trip(&mut self, data: &Routing, bin: usize, slot: usize, trip: &Trip, charge: f64) {
        let window = data.bins[bin].window();
        let from_bin = data.minutes.row(bin);
        for (position, before, after) in trip.legs_within(window) {
            // The bin's own row is already in the cache.
            let there = if data.is_symmetric { from_bin[before.node] } else { data.minutes.at(before.node, bin) };
            let onward = from_bin[after.node];
            let added = charge + there + onward - before.to_next;
            if added < self.added && window.admits_before(before.leaves + there, onward, after.deadline) {
                self.until_blink = self.until_blink.wrapping_sub(1);
                if self.until_blink != 0 {
                    *self = Self { added, slot, position, ..*self };
                }
            }
        }
    }
}
