//! Every shift worth working: for each row of vehicles and each set of bins, those that no other beats in cost and time.

use rustc_hash::FxHashMap;
use wasteopt_base::Stop;
use wasteopt_solver::run::Task;

use super::data::Collection;
use super::reach::Reach;
use super::walk::{Partial, Trails, Walker};
use crate::models::shared::routes::gave_up::{GaveUp, at_most};
use crate::models::shared::routes::leeway::with_leeway;

/// A bit for each of the bins that are due, in their order.
pub type BinSet = u64;

/// The partial shifts of a listing that takes moments.
pub const FEW_PARTIALS: usize = 300_000;
/// Those of one length take 72 bytes each, and two lengths are held at once.
const MOST_OF_ONE_LENGTH: usize = 4_000_000;

pub struct Listed {
    pub vehicle: usize,
    pub bins: BinSet,
    pub cost: f64,
    pub minutes: f64,
    trail: u32,
}

pub struct Listing {
    pub bins: Vec<usize>,
    pub shifts: Vec<Listed>,
    trails: Trails,
}

impl Listing {
    /// It respects the facilities that the task fixes, and gives up beyond `most` partial shifts.
    pub fn of(data: &Collection, task: &Task, most: usize, stop: &Stop) -> Result<Self, GaveUp> {
        let mut listing = Self { bins: data.due_bins().collect(), shifts: Vec::new(), trails: Trails::default() };
        at_most(BinSet::BITS as usize, "bins", listing.bins.len())?;
        for row in data.fleet(task) {
            listing.add_row(data, task, row, most, stop)?;
        }
        Ok(listing)
    }

    pub fn stops(&self, shift: &Listed) -> Vec<usize> {
        self.trails.stops(shift.trail)
    }

    /// Goes through the sets of bins by their size.
    fn add_row(&mut self, data: &Collection, task: &Task, row: usize, most: usize, stop: &Stop) -> Result<(), GaveUp> {
        let vehicle = &data.vehicles[row];
        let too_many = GaveUp::TooMany { what: "sites that must be used", most: u32::BITS as usize };
        let walker = Walker::new(data, task, row).ok_or(too_many)?;
        let back = Reach::of(data, task, &[vehicle.home]).back;
        let mut layer: Vec<(BinSet, Vec<Partial>)> = vec![(0, walker.starts())];
        let mut front = Vec::new();
        while !layer.is_empty() {
            let mut longer = FxHashMap::<BinSet, Vec<Partial>>::default();
            let made_before = self.trails.count();
            for (set, mut partials) in layer {
                if stop.is_due() {
                    return Err(GaveUp::Stopped);
                }
                at_most(most, "partial shifts", self.trails.count())?;
                at_most(MOST_OF_ONE_LENGTH, "partial shifts of one length", self.trails.count() - made_before)?;
                if set != 0 {
                    self.unload_and_finish(&walker, row, set, &back, &mut partials);
                }
                if f64::from(set.count_ones()) >= vehicle.max_stops {
                    continue;
                }
                let is_in = |position: usize| set >> position & 1 == 1;
                let weight: f64 =
                    (0..self.bins.len()).filter(|&at| is_in(at)).map(|at| data.weights[self.bins[at]]).sum();
                for (position, &bin) in self.bins.iter().enumerate() {
                    if is_in(position) || weight + data.weights[bin] > with_leeway(vehicle.daily_capacity) {
                        continue;
                    }
                    for partial in &partials {
                        walker.extend(partial, bin, back[bin], &mut front);
                    }
                    for mut partial in front.drain(..) {
                        self.trails.keep(&mut partial);
                        longer.entry(set | 1 << position).or_default().push(partial);
                    }
                }
            }
            layer = longer.into_iter().collect();
        }
        Ok(())
    }

    /// Adds those at the sites to the partial shifts at the bins of a set, and lists the ones that then go home.
    fn unload_and_finish(
        &mut self,
        walker: &Walker,
        row: usize,
        set: BinSet,
        back: &[f64],
        partials: &mut Vec<Partial>,
    ) {
        let (at_bins, mut front, mut whole) = (partials.len(), Vec::new(), Vec::new());
        for &site in &walker.sites {
            for partial in &partials[..at_bins] {
                walker.extend(partial, site, back[site], &mut front);
            }
            for mut partial in front.drain(..) {
                self.trails.keep(&mut partial);
                walker.finish(&partial, &mut whole);
                partials.push(partial);
            }
        }
        let listed =
            |Partial { cost, minutes, trail, .. }: Partial| Listed { vehicle: row, bins: set, cost, minutes, trail };
        self.shifts.extend(whole.into_iter().map(listed));
    }
}
