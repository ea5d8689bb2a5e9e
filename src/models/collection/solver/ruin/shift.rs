//! A shift with its times and its loads, so that an insertion is priced without going through it again.

use std::ops::Range;

use crate::models::collection::data::{Collection, Drive, Hours};
use crate::models::collection::walk::LATENESS;
use crate::models::shared::routes::leeway::with_leeway;
use crate::models::shared::routes::stretch::Stretch;

/// The minutes that stand for a missing link. They count as lateness too.
const NO_WAY: f64 = 1e7;

/// It is finite.
#[inline]
pub fn drive(data: &Collection, from: usize, to: usize) -> Drive {
    let drive = data.drives.between(from, to);
    if drive.minutes.is_finite() { drive } else { Drive { minutes: NO_WAY, km: NO_WAY } }
}

#[derive(Clone, Copy, Default)]
pub struct Call {
    pub node: usize,
    pub to_next: Drive,
    /// From the depot through this call, and from this call back to the depot. Both have the break if it is there.
    pub ahead: Stretch,
    pub behind: Stretch,
    /// On leaving it.
    pub load: f64,
    /// Of the trip that the drive from it belongs to.
    pub trip_load: f64,
    pub fee: f64,
}

/// What a shift, or all of them, add up to.
#[derive(Clone, Copy, Default)]
pub struct Totals {
    pub cost: f64,
    pub minutes: f64,
    /// In minutes.
    pub lateness: f64,
    /// The weight over `capacity` and `daily_capacity`, and the bins over `max_stops`.
    pub overload: f64,
    pub extra_stops: f64,
}

#[derive(Clone, Default)]
pub struct Shift {
    pub day: usize,
    pub vehicle: usize,
    /// From the depot back to it.
    pub calls: Vec<Call>,
    pub bins: usize,
    pub weight: f64,
    pub totals: Totals,
}

/// By how much an amount passes a limit.
#[inline]
pub fn excess(amount: f64, limit: f64) -> f64 {
    if amount > with_leeway(limit) { amount - limit } else { 0.0 }
}

impl Shift {
    pub fn idle(data: &Collection, day: usize, vehicle: usize) -> Self {
        let home = data.vehicles[vehicle].home;
        let time = data.hours[home].stretch();
        Self {
            day,
            vehicle,
            calls: vec![Call { node: home, ahead: time, behind: time, ..Call::default() }; 2],
            ..Self::default()
        }
    }

    /// The number of its stops.
    pub fn len(&self) -> usize {
        self.calls.len() - 2
    }

    pub fn is_idle(&self) -> bool {
        self.len() == 0
    }

    pub fn stops(&self) -> impl DoubleEndedIterator<Item = usize> + Clone + '_ {
        self.calls[1..self.calls.len() - 1].iter().map(|call| call.node)
    }

    /// Becomes a copy of another, in the memory that it has.
    pub fn copy(&mut self, other: &Self) {
        let mut calls = std::mem::take(&mut self.calls);
        calls.clone_from(&other.calls);
        *self = Self { calls, ..*other };
    }

    /// Puts `nodes` in the place of the stops at these positions. It must then be [measured](Self::measure).
    pub fn replace(&mut self, data: &Collection, positions: Range<usize>, nodes: &[usize]) {
        let first = positions.start;
        self.calls.splice(first + 1..positions.end + 1, nodes.iter().map(|&node| Call { node, ..Call::default() }));
        for call in first..=first + nodes.len() {
            self.calls[call].to_next = drive(data, self.calls[call].node, self.calls[call + 1].node);
        }
    }

    /// Drops each unloading that follows no bin.
    pub fn tidy(&mut self, data: &Collection) {
        for position in (0..self.len()).rev() {
            if !data.is_bin(self.calls[position + 1].node) && !data.is_bin(self.calls[position].node) {
                self.replace(data, position..position + 1, &[]);
            }
        }
    }

    /// Works out all else from its calls.
    pub fn measure(&mut self, data: &Collection) {
        let vehicle = &data.vehicles[self.vehicle];
        let mut totals = Totals::default();
        let (mut load, mut km, mut weight, mut bins) = (0.0, 0.0, 0.0, 0);
        let mut before = self.calls[0];
        for call in &mut self.calls[1..] {
            totals.minutes += before.to_next.minutes;
            totals.lateness += if before.to_next.minutes == NO_WAY { NO_WAY } else { 0.0 };
            km += before.to_next.km;
            call.ahead = before.ahead.then(before.to_next.minutes, data.hours[call.node].stretch());
            if data.is_bin(call.node) {
                load += data.weights[call.node];
                bins += 1;
            } else {
                totals.cost += data.fees[call.node] * load;
                totals.overload += excess(load, vehicle.capacity);
                weight += std::mem::take(&mut load);
            }
            call.load = load;
            (before.ahead, before.to_next) = (call.ahead, call.to_next);
        }
        totals.cost += vehicle.shift_cost + vehicle.km_cost * km + vehicle.minute_cost * totals.minutes;
        totals.overload += excess(weight, vehicle.daily_capacity);
        totals.extra_stops = excess(bins as f64, vehicle.max_stops);
        self.look_back(data, self.calls.len() - 1);
        let lateness = match data.rest {
            Some(rest) => self.take_break(data, rest),
            None => self.calls[0].behind.excess(vehicle.max_shift),
        };
        totals.lateness += if lateness > LATENESS { lateness } else { 0.0 };
        (self.bins, self.weight, self.totals) = (bins, weight, if self.is_idle() { Totals::default() } else { totals });
    }

    /// Sets what the calls before `end` know of those after them.
    fn look_back(&mut self, data: &Collection, end: usize) {
        let mut after = self.calls[end];
        for call in self.calls[..end].iter_mut().rev() {
            call.behind = data.hours[call.node].stretch().then(call.to_next.minutes, after.behind);
            (call.trip_load, call.fee) =
                if data.is_bin(after.node) { (after.trip_load, after.fee) } else { (call.load, data.fees[after.node]) };
            (after.node, after.behind, after.trip_load, after.fee) = (call.node, call.behind, call.trip_load, call.fee);
        }
    }

    /// Puts the break where the shift is least late and then ends soonest, unless it needs none. Returns the lateness.
    fn take_break(&mut self, data: &Collection, rest: Hours) -> f64 {
        let longest = data.vehicles[self.vehicle].max_shift;
        let whole = self.calls[0].behind;
        let back_early = whole.then(0.0, Stretch::stop(0.0, rest.latest, 0.0));
        let leaving_late = Stretch::stop(rest.latest, f64::INFINITY, 0.0).then(0.0, whole);
        let without = back_early.excess(longest).min(leaving_late.excess(longest));
        if without <= LATENESS {
            return without;
        }
        let (mut lateness, mut end, mut best) = (without, f64::INFINITY, None);
        for (position, [call, next]) in self.calls.array_windows().enumerate() {
            if call.ahead.first_end() > rest.latest + lateness {
                break;
            }
            let with = call.ahead.then(0.0, rest.stretch()).then(call.to_next.minutes, next.behind);
            let own = with.excess(longest);
            if own < lateness - LATENESS || (own <= lateness + LATENESS && with.first_end() < end - LATENESS) {
                (lateness, end, best) = (own, with.first_end(), Some(position));
            }
        }
        let Some(position) = best else { return without };
        let Call { node, ahead, to_next, .. } = self.calls[position];
        let stop = data.hours[node].stretch().then(0.0, rest.stretch());
        self.calls[position].behind = stop.then(to_next.minutes, self.calls[position + 1].behind);
        self.look_back(data, position);
        // The first call's own stretch stays that of the depot, from which the next measuring starts.
        let (mut ahead, mut minutes) = (ahead.then(0.0, rest.stretch()), to_next.minutes);
        if position > 0 {
            self.calls[position].ahead = ahead;
        }
        for call in &mut self.calls[position + 1..] {
            call.ahead = ahead.then(minutes, data.hours[call.node].stretch());
            (ahead, minutes) = (call.ahead, call.to_next.minutes);
        }
        lateness
    }
}
