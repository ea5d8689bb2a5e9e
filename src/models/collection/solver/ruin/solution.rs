//! The shifts of all days, with a way back from the last move. A *slot* is a single vehicle on one day.

use std::ops::Range;

use super::shift::{Shift, Totals};
use crate::models::collection::data::{Collection, Round};
use crate::models::shared::routes::removal::Trips;

/// Where a bin is emptied on some day.
#[derive(Clone, Copy)]
pub struct Spot {
    pub slot: u32,
    /// Among the calls, so the first stop has 1.
    pub call: u32,
}

pub struct Solution<'a> {
    pub data: &'a Collection,
    /// The rows of `vehicles` that may work.
    pub fleet: Vec<usize>,
    /// By slot. Slots are added as they are needed.
    pub shifts: Vec<Shift>,
    /// By day: the slots that work.
    pub working: Vec<Vec<usize>>,
    /// By row, then by day: how many work, and a slot that does not, if the row has one left.
    counts: Vec<usize>,
    idle: Vec<Option<usize>>,
    /// By row: the most that work on one day.
    peaks: Vec<usize>,
    /// By bin, then by day.
    spots: Vec<Option<Spot>>,
    /// The slots that the move has changed, as they were.
    saved: Vec<(usize, Shift)>,
    spare: Vec<Shift>,
}

impl<'a> Solution<'a> {
    pub fn new(data: &'a Collection, fleet: Vec<usize>) -> Self {
        let cells = data.vehicles.len() * data.days;
        let mut solution = Self {
            data,
            fleet,
            shifts: Vec::new(),
            working: vec![Vec::new(); data.days],
            counts: vec![0; cells],
            idle: vec![None; cells],
            peaks: vec![0; data.vehicles.len()],
            spots: vec![None; data.bins.len() * data.days],
            saved: Vec::new(),
            spare: Vec::new(),
        };
        solution.recount();
        solution
    }

    pub fn rounds(&self) -> Vec<Round> {
        let working = self.shifts.iter().filter(|shift| !shift.is_idle());
        working.map(|shift| Round { day: shift.day, vehicle: shift.vehicle, stops: shift.stops().collect() }).collect()
    }

    #[inline]
    pub fn spot(&self, bin: usize, day: usize) -> Option<Spot> {
        self.spots[bin * self.data.days + day]
    }

    pub fn idle_slot(&self, row: usize, day: usize) -> Option<usize> {
        self.idle[row * self.data.days + day]
    }

    pub fn vehicles(&self) -> usize {
        self.peaks.iter().sum()
    }

    /// Whether a further shift of a row on that day takes a further vehicle.
    pub fn is_at_peak(&self, row: usize, day: usize) -> bool {
        self.counts[row * self.data.days + day] == self.peaks[row]
    }

    pub fn totals(&self) -> Totals {
        self.shifts.iter().map(|shift| shift.totals).fold(Totals::default(), |sum, own| Totals {
            cost: sum.cost + own.cost,
            minutes: sum.minutes + own.minutes,
            lateness: sum.lateness + own.lateness,
            overload: sum.overload + own.overload,
            extra_stops: sum.extra_stops + own.extra_stops,
        })
    }

    pub fn uses(&self, node: usize) -> bool {
        self.shifts.iter().any(|shift| !shift.is_idle() && shift.calls.iter().any(|call| call.node == node))
    }

    pub fn changed(&self) -> Vec<usize> {
        self.saved.iter().map(|&(slot, _)| slot).collect()
    }

    /// Puts `nodes` in the place of the stops at these positions. The slot must then be [settled](Self::settle).
    pub fn replace(&mut self, slot: usize, positions: Range<usize>, nodes: &[usize]) {
        if self.saved.iter().all(|&(saved, _)| saved != slot) {
            let mut copy = self.spare.pop().unwrap_or_default();
            copy.copy(&self.shifts[slot]);
            self.saved.push((slot, copy));
        }
        self.forget(slot, positions.clone());
        self.shifts[slot].replace(self.data, positions, nodes);
    }

    fn forget(&mut self, slot: usize, positions: Range<usize>) {
        let shift = &self.shifts[slot];
        for call in shift.calls[positions.start + 1..=positions.end].iter().filter(|call| self.data.is_bin(call.node)) {
            // Another slot may have taken the bin already.
            self.spots[call.node * self.data.days + shift.day].take_if(|spot| spot.slot as usize == slot);
        }
    }

    fn index(&mut self, slot: usize) {
        let shift = &self.shifts[slot];
        for (call, own) in shift.calls.iter().enumerate().filter(|(_, own)| self.data.is_bin(own.node)) {
            self.spots[own.node * self.data.days + shift.day] = Some(Spot { slot: slot as u32, call: call as u32 });
        }
    }

    pub fn settle(&mut self, slot: usize) {
        let had_bins = self.shifts[slot].bins > 0;
        self.shifts[slot].measure(self.data);
        self.index(slot);
        if had_bins == self.shifts[slot].is_idle() {
            self.recount();
        }
    }

    pub fn tidy_and_settle(&mut self, slot: usize) {
        self.shifts[slot].tidy(self.data);
        self.settle(slot);
    }

    /// Gives a slot these stops, of which the last is a site unless there are none.
    pub fn set(&mut self, slot: usize, stops: &[usize]) {
        self.replace(slot, 0..self.shifts[slot].len(), stops);
        self.tidy_and_settle(slot);
    }

    fn recount(&mut self) {
        let days = self.data.days;
        self.counts.fill(0);
        self.idle.fill(None);
        for slots in &mut self.working {
            slots.clear();
        }
        for (slot, shift) in self.shifts.iter().enumerate() {
            if shift.bins == 0 {
                self.idle[shift.vehicle * days + shift.day] = Some(slot);
            } else {
                self.counts[shift.vehicle * days + shift.day] += 1;
                self.working[shift.day].push(slot);
            }
        }
        for &row in &self.fleet {
            self.peaks[row] = self.counts[row * days..][..days].iter().copied().max().unwrap_or(0);
            for (day, cell) in (row * days..(row + 1) * days).enumerate() {
                if self.idle[cell].is_none() && (self.counts[cell] as f64) < self.data.vehicles[row].count {
                    self.idle[cell] = Some(self.shifts.len());
                    self.shifts.push(Shift::idle(self.data, day, row));
                }
            }
        }
    }

    pub fn commit(&mut self) {
        self.spare.extend(self.saved.drain(..).map(|(_, shift)| shift));
    }

    pub fn undo(&mut self) {
        let mut saved = std::mem::take(&mut self.saved);
        let mut needs_recount = false;
        for (slot, shift) in &mut saved {
            self.forget(*slot, 0..self.shifts[*slot].len());
            needs_recount |= (shift.bins == 0) != (self.shifts[*slot].bins == 0);
            std::mem::swap(shift, &mut self.shifts[*slot]);
        }
        for &(slot, _) in &saved {
            self.index(slot);
        }
        if needs_recount {
            self.recount();
        }
        self.saved = saved;
        self.commit();
    }

    /// Takes a bin out of its shift on that day, if it has one. The slot must then be tidied and settled.
    pub fn take_out(&mut self, bin: usize, day: usize) {
        if let Some(Spot { slot, .. }) = self.spot(bin, day) {
            let position = self.position(slot as usize, bin);
            self.replace(slot as usize, position..position + 1, &[]);
        }
    }

    fn position(&self, slot: usize, bin: usize) -> usize {
        self.shifts[slot].stops().position(|node| node == bin).unwrap_or_default()
    }
}

/// The shifts of one day, from which strings are removed. Their unloading stops stay.
pub struct OneDay<'a, 'b> {
    pub solution: &'b mut Solution<'a>,
    pub day: usize,
}

impl Trips for OneDay<'_, '_> {
    fn length(&self, slot: usize) -> usize {
        self.solution.shifts[slot].len()
    }

    fn position(&self, slot: usize, bin: usize) -> usize {
        self.solution.position(slot, bin)
    }

    fn mean_length(&self) -> f64 {
        let working = &self.solution.working[self.day];
        working.iter().map(|&slot| self.length(slot)).sum::<usize>() as f64 / working.len().max(1) as f64
    }

    fn slot_of(&self, bin: usize) -> Option<usize> {
        self.solution.spot(bin, self.day).map(|spot| spot.slot as usize)
    }

    fn remove(&mut self, slot: usize, positions: Range<usize>, removed: &mut Vec<usize>) {
        let (data, calls) =
            (self.solution.data, &self.solution.shifts[slot].calls[positions.start + 1..=positions.end]);
        let nodes = || calls.iter().map(|call| call.node);
        removed.extend(nodes().filter(|&node| data.is_bin(node)));
        let sites: Vec<usize> = nodes().filter(|&node| !data.is_bin(node)).collect();
        self.solution.replace(slot, positions, &sites);
    }
}
