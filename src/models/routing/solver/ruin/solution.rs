//! The trips of all vehicles with their running totals, and the way back from a move that is not kept.

use std::ops::Range;

use crate::models::routing::data::{Route, Routing};
use crate::models::shared::routes::leeway::with_leeway;
use crate::models::shared::routes::removal::Trips;
use crate::models::shared::routes::trip::Trip;

/// A *slot* is a single vehicle, and holds its trip.
pub struct Solution<'a> {
    pub data: &'a Routing,
    /// By slot.
    trips: Vec<Trip>,
    /// The slots whose trips are not empty, and by row of vehicles the others.
    driven: Vec<usize>,
    idle: Vec<Vec<usize>>,
    /// By bin.
    slot_of: Vec<Option<usize>>,
    served: usize,
    /// By centre.
    intake: Vec<Intake>,
    /// The slots that the current move has changed.
    changed: Vec<usize>,
    /// Their trips as they were before it, in the same order. Any further ones are only kept for their memory.
    saved: Vec<Trip>,
}

/// What a centre receives.
#[derive(Clone, Copy, Default)]
pub struct Intake {
    pub weight: f64,
    /// Those that are not empty.
    pub trips: usize,
}

impl<'a> Solution<'a> {
    /// An idle slot for each of `vehicles`, which are rows.
    pub fn new(data: &'a Routing, vehicles: impl Iterator<Item = usize>) -> Self {
        let trips: Vec<Trip> = vehicles.map(|vehicle| Trip::idle(data, vehicle, data.home(vehicle))).collect();
        let mut idle = vec![Vec::new(); data.vehicles.len()];
        for (slot, trip) in trips.iter().enumerate() {
            idle[trip.vehicle].push(slot);
        }
        Self {
            data,
            trips,
            driven: Vec::new(),
            idle,
            slot_of: vec![None; data.bins.len()],
            served: 0,
            intake: vec![Intake::default(); data.centres.len()],
            changed: Vec::new(),
            saved: Vec::new(),
        }
    }

    /// The slots whose trips are not empty.
    pub fn driven(&self) -> &[usize] {
        &self.driven
    }

    /// A slot of this row whose trip is empty. Those of a row are alike, so one stands for all.
    pub fn idle_slot(&self, vehicle: usize) -> Option<usize> {
        self.idle[vehicle].last().copied()
    }

    /// One for each row that has any.
    pub fn idle_slots(&self) -> impl Iterator<Item = usize> + '_ {
        self.idle.iter().filter_map(|slots| slots.last().copied())
    }

    pub fn intake(&self, centre: usize) -> Intake {
        self.intake[centre]
    }

    /// Of all trips together.
    pub fn minutes(&self) -> f64 {
        self.driven.iter().map(|&slot| self.trips[slot].minutes).sum()
    }

    pub fn routes(&self) -> Vec<Route> {
        self.driven.iter().map(|&slot| Route::of(&self.trips[slot])).collect()
    }

    /// The slots that the current move has changed.
    /// By slot, the empty ones too.
    pub fn trips(&self) -> &[Trip] {
        &self.trips
    }

    pub fn changed(&self) -> &[usize] {
        &self.changed
    }

    /// Whether a slot's vehicle and its centre hold what they are given.
    pub fn is_within_capacity(&self, slot: usize) -> bool {
        let vehicle = &self.data.vehicles[self.trips[slot].vehicle];
        self.trips[slot].load <= with_leeway(vehicle.capacity)
            && self.intake[vehicle.centre].weight <= with_leeway(self.data.centre_capacity[vehicle.centre])
    }

    /// The bins must be in no trip. Returns whether the trip can then be driven in time.
    pub fn insert(&mut self, slot: usize, position: usize, bins: &[usize]) -> bool {
        for &bin in bins {
            self.slot_of[bin] = Some(slot);
        }
        self.edit(slot, position..position, bins)
    }

    /// Moves the bins at these positions to `removed`. Returns whether the rest can be driven in time.
    pub fn take_out(&mut self, slot: usize, positions: Range<usize>, removed: &mut Vec<usize>) -> bool {
        for bin in self.trips[slot].bins().take(positions.end).skip(positions.start) {
            self.slot_of[bin] = None;
            removed.push(bin);
        }
        self.edit(slot, positions, &[])
    }

    /// Removes all bins of a trip, and returns them.
    pub fn clear(&mut self, slot: usize) -> Vec<usize> {
        let mut removed = Vec::new();
        self.take_out(slot, 0..self.trips[slot].len(), &mut removed);
        removed
    }

    /// Ends the current move, and keeps it.
    pub fn commit(&mut self) {
        self.changed.clear();
    }

    /// Ends the current move, and takes it back.
    pub fn undo(&mut self) {
        // All leave before any returns, as a bin may have gone from one to another.
        for &slot in &self.changed {
            for bin in self.trips[slot].bins() {
                self.slot_of[bin] = None;
            }
        }
        while let Some(slot) = self.changed.pop() {
            let before = Tally::of(&self.trips[slot]);
            std::mem::swap(&mut self.trips[slot], &mut self.saved[self.changed.len()]);
            self.recount(slot, before);
            for bin in self.trips[slot].bins() {
                self.slot_of[bin] = Some(slot);
            }
        }
    }

    /// Every change goes through here, so that the totals follow and it can be undone.
    fn edit(&mut self, slot: usize, positions: Range<usize>, bins: &[usize]) -> bool {
        if !self.changed.contains(&slot) {
            match self.saved.get_mut(self.changed.len()) {
                Some(saved) => saved.copy(&self.trips[slot]),
                None => self.saved.push(self.trips[slot].clone()),
            }
            self.changed.push(slot);
        }
        let before = Tally::of(&self.trips[slot]);
        let is_drivable = self.trips[slot].replace(self.data, positions, bins);
        self.recount(slot, before);
        is_drivable
    }

    fn recount(&mut self, slot: usize, before: Tally) {
        let trip = &self.trips[slot];
        let intake = &mut self.intake[self.data.vehicles[trip.vehicle].centre];
        intake.weight += trip.load - before.load;
        self.served = self.served + trip.len() - before.bins;
        let (left, joined) = match (before.bins, trip.len()) {
            (0, 1..) => {
                intake.trips += 1;
                (&mut self.idle[trip.vehicle], &mut self.driven)
            }
            (1.., 0) => {
                intake.trips -= 1;
                (&mut self.driven, &mut self.idle[trip.vehicle])
            }
            _ => return,
        };
        if let Some(position) = left.iter().rposition(|&other| other == slot) {
            joined.push(left.swap_remove(position));
        }
    }
}

/// What a trip adds to the totals.
#[derive(Clone, Copy)]
struct Tally {
    bins: usize,
    load: f64,
}

impl Tally {
    fn of(trip: &Trip) -> Self {
        Self { bins: trip.len(), load: trip.load }
    }
}

impl Trips for Solution<'_> {
    fn length(&self, slot: usize) -> usize {
        self.trips[slot].len()
    }

    fn position(&self, slot: usize, bin: usize) -> usize {
        self.trips[slot].bins().position(|other| other == bin).unwrap_or_default()
    }

    fn mean_length(&self) -> f64 {
        self.served as f64 / self.driven.len().max(1) as f64
    }

    fn slot_of(&self, bin: usize) -> Option<usize> {
        self.slot_of[bin]
    }

    fn remove(&mut self, slot: usize, positions: Range<usize>, removed: &mut Vec<usize>) {
        if !self.take_out(slot, positions, removed) {
            self.take_out(slot, 0..self.trips[slot].len(), removed);
        }
    }
}
