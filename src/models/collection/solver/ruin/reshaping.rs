//! Moves that take long stretches as they are, which removing a few strings cannot do in a long shift.

use std::ops::Range;

use rand::RngExt;
use rand::seq::IndexedRandom;
use wasteopt_solver::run::Random;

use super::solution::{Solution, Spot};
use super::tariff::Tariff;
use crate::models::collection::data::Collection;
use crate::models::collection::solver::tuning;

/// A stop, with the others of its shift.
struct Cut {
    slot: usize,
    position: usize,
    stops: Vec<usize>,
}

impl Cut {
    fn at(solution: &Solution, spot: Spot) -> Self {
        Self::of(solution, spot.slot as usize, spot.call as usize - 1)
    }

    fn of(solution: &Solution, slot: usize, position: usize) -> Self {
        Self { slot, position, stops: solution.shifts[slot].stops().collect() }
    }

    /// The positions of its trip's bins and of the unloading after them.
    fn trip(&self, data: &Collection) -> Range<usize> {
        let is_site = |node: &usize| !data.is_bin(*node);
        let start = self.stops[..self.position].iter().rposition(is_site).map_or(0, |site| site + 1);
        start
            ..self.stops[self.position..]
                .iter()
                .position(is_site)
                .map_or(self.position, |more| self.position + more + 1)
    }
}

fn reversed(stops: &[usize]) -> Vec<usize> {
    stops.iter().rev().copied().collect()
}

/// Ends the stops with an unloading if they lack one.
fn set(solution: &mut Solution, tariff: &Tariff, slot: usize, mut stops: Vec<usize>) {
    if let Some(&bin) = stops.last().filter(|&&last| solution.data.is_bin(last)) {
        stops.push(tariff.near_sites[bin][0]);
    }
    solution.set(slot, &stops);
}

/// Makes one such move around a bin's visit, if it can.
pub fn reshape(solution: &mut Solution, tariff: &Tariff, bin: usize, day: usize, random: &mut Random) -> Option<()> {
    let own = Cut::at(solution, solution.spot(bin, day)?);
    if random.random_bool(tuning::JOINING_SHARE) {
        let spots = solution
            .data
            .removal()
            .neighbours(bin)
            .filter(|&other| other != bin)
            .filter_map(|other| solution.spot(other, day));
        let spot = *Vec::from_iter(spots.take(tuning::TRIED_NEIGHBOURS)).choose(random)?;
        join(solution, tariff, own, Cut::at(solution, spot), random.random());
        return Some(());
    }
    let idle = solution.fleet.iter().filter_map(|&row| solution.idle_slot(row, day));
    let slot = *Vec::from_iter(solution.working[day].iter().copied().chain(idle)).choose(random)?;
    let other = Cut::of(solution, slot, random.random_range(0..=solution.shifts[slot].len()));
    let [vehicle, other_vehicle] = [own.slot, slot].map(|slot| solution.shifts[slot].vehicle);
    if vehicle != other_vehicle && random.random() {
        set(solution, tariff, own.slot, other.stops);
        set(solution, tariff, slot, own.stops);
    } else {
        move_trip(solution, tariff, own, other, random);
    }
    Some(())
}

/// Makes two near bins follow each other: by turning the stretch between them, or by trading the ends of their shifts.
fn join(solution: &mut Solution, tariff: &Tariff, mut one: Cut, other: Cut, is_crosswise: bool) {
    if one.slot == other.slot {
        let (first, last) = (one.position.min(other.position), one.position.max(other.position));
        one.stops[if is_crosswise { first + 1..last + 1 } else { first..last }].reverse();
        return set(solution, tariff, one.slot, one.stops);
    }
    let (head, tail) = one.stops.split_at(one.position + 1);
    let (other_head, other_tail) = other.stops.split_at(other.position + usize::from(is_crosswise));
    let [first, second] = if is_crosswise {
        [[head, &reversed(other_head)].concat(), [&reversed(tail), other_tail].concat()]
    } else {
        [[head, other_tail].concat(), [other_head, tail].concat()]
    };
    set(solution, tariff, one.slot, first);
    set(solution, tariff, other.slot, second);
}

/// Puts one trip before another or in its place, either way round.
fn move_trip(solution: &mut Solution, tariff: &Tariff, mut one: Cut, mut other: Cut, random: &mut Random) {
    let (taken, mut room) = (one.trip(solution.data), other.trip(solution.data));
    let mut trip = one.stops[taken.clone()].to_vec();
    if random.random() {
        trip[..taken.len() - 1].reverse();
    }
    if one.slot == other.slot {
        let start = if room.start > taken.start { room.start - taken.len() } else { room.start };
        one.stops.drain(taken);
        one.stops.splice(start..start, trip);
        return set(solution, tariff, one.slot, one.stops);
    }
    if random.random() {
        room.end = room.start;
    }
    one.stops.splice(taken, other.stops.splice(room, trip));
    set(solution, tariff, one.slot, one.stops);
    set(solution, tariff, other.slot, other.stops);
}

/// Unloads after a bin at this site. Where it unloads there already, that takes the old site's place.
pub fn unload_at(solution: &mut Solution, site: usize, spot: Spot, ends_its_trip: bool) {
    let cut = Cut::at(solution, spot);
    let last = cut.trip(solution.data).end - 1;
    let is_further = ends_its_trip && last > cut.position + 1;
    let positions = if is_further { cut.position + 1..cut.position + 1 } else { last..last + 1 };
    solution.replace(cut.slot, positions, &[site]);
    solution.settle(cut.slot);
}
