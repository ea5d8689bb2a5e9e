//! A proof for up to some twenty bins: the best day for every set of bins, and a search through the bins' days.
//!
//! A day's bins are divided among its vehicles by dynamic programming over their subsets. The search gives one bin after
//! another its days, and turns back once the days so far cost too much. For that it prices a set of bins by the cheapest
//! shifts that hold at least those, which can only rise as bins are added, whatever the travel times.

use wasteopt_base::Stop;
use wasteopt_solver::program::proof::discounted;
use wasteopt_solver::program::tolerance::ROUNDING;
use wasteopt_solver::run::{Run, Task};

use crate::models::collection::data::{Collection, Round};
use crate::models::collection::days::Spacing;
use crate::models::collection::listing::Listing;
use crate::models::collection::plan::Plan;

/// Each vehicle has two tables with an entry for each set of bins. With this many in all they take 270 MB.
const MOST_ENTRIES: usize = 1 << 24;
/// The work of a table grows as 3 to the number of bins, and is minutes beyond this.
const MOST_BINS: usize = 22;
/// A bin with more choices of days makes the search hopeless.
const MOST_CHOICES: usize = 100;
/// The clock is read after this many sets have been tried.
const WORK_BETWEEN_LOOKS: usize = 1 << 20;

/// The row of each vehicle that a day may use, if the tables can answer the task.
///
/// They add up a day's shifts, so they know no limit but that on the vehicles of a single row.
pub fn vehicles_for(data: &Collection, task: &Task) -> Option<Vec<usize>> {
    let (bins, fleet) = (data.due_bins().count(), data.fleet(task));
    let (weights, limits) = (data.figures(&task.goal.linear.weights, 0.0), data.figures(&task.upper, f64::INFINITY));
    let is_additive = task.goal.maxima.is_empty() && weights.vehicles == 0.0 && !task.fixed.contains(&Some(true));
    let is_unlimited =
        limits.cost.is_infinite() && limits.time.is_infinite() && (limits.vehicles.is_infinite() || fleet.len() == 1);
    let has_few_choices =
        data.due_bins().all(|bin| Spacing::new(data.days, data.visits[bin]).all(MOST_CHOICES).is_some());
    if !is_additive || !is_unlimited || bins > MOST_BINS || !has_few_choices {
        return None;
    }
    let count = |row: usize| data.vehicles[row].count.min(limits.vehicles).min(bins as f64) as usize;
    let vehicles: Vec<usize> = fleet.into_iter().flat_map(|row| vec![row; count(row)]).collect();
    (!vehicles.is_empty() && vehicles.len() << bins <= MOST_ENTRIES).then_some(vehicles)
}

/// The price of a day for each set of bins, worked out when it is asked for.
struct Days<'a> {
    vehicles: &'a [usize],
    /// By row, then by set: its cheapest shift. The empty set costs nothing.
    shifts: Vec<Vec<f64>>,
    /// By vehicle, then by set: the least price with that vehicle and the later ones; NaN until it is known.
    known: Vec<Vec<f64>>,
    /// The sets that were tried.
    work: usize,
}

impl<'a> Days<'a> {
    fn new(vehicles: &'a [usize], shifts: Vec<Vec<f64>>) -> Self {
        let sets = shifts[vehicles[0]].len();
        Self { vehicles, shifts, known: vec![vec![f64::NAN; sets]; vehicles.len() - 1], work: 0 }
    }

    #[inline]
    fn price(&mut self, vehicle: usize, set: usize) -> f64 {
        match self.known.get(vehicle).map(|known| known[set]) {
            None => self.shifts[self.vehicles[vehicle]][set],
            Some(price) if price.is_nan() => self.divide(vehicle, set).0,
            Some(price) => price,
        }
    }

    /// The least price, and the bins that this vehicle then takes. It is not the last vehicle.
    fn divide(&mut self, vehicle: usize, set: usize) -> (f64, usize) {
        let row = self.vehicles[vehicle];
        // Of vehicles that are all alike, the first may as well take the first bin.
        let first = if self.vehicles.last() == Some(&row) { set & set.wrapping_neg() } else { 0 };
        let others = set ^ first;
        let (mut best, mut part) = ((f64::INFINITY, 0), others);
        loop {
            let own = self.shifts[row][part | first];
            if own < best.0 {
                let price = own + self.price(vehicle + 1, others ^ part);
                if price < best.0 {
                    best = (price, part | first);
                }
            }
            if part == 0 {
                break;
            }
            part = (part - 1) & others;
        }
        self.work += 1 << others.count_ones();
        self.known[vehicle][set] = best.0;
        best
    }
}

struct Search<'a> {
    data: &'a Collection,
    run: &'a Run<Plan>,
    stop: &'a Stop,
    listing: &'a Listing,
    /// By listed shift.
    prices: Vec<f64>,
    exact: Days<'a>,
    at_least: Days<'a>,
    /// In the order of the search: each bin's bit, and its choices of days.
    choices: Vec<(usize, Vec<Vec<usize>>)>,
    /// By day.
    sets: Vec<usize>,
    /// Of the goal. The prices leave it out.
    constant: f64,
    cutoff: f64,
    /// The least price of all that was passed over or found.
    least: f64,
    next_look: usize,
}

/// Ends the run unless `stop` comes first.
pub fn prove(data: &Collection, run: &Run<Plan>, listing: &Listing, vehicles: &[usize], stop: &Stop) {
    let goal = &run.task().goal.linear;
    let weights = data.figures(&goal.weights, 0.0);
    let prices: Vec<f64> =
        listing.shifts.iter().map(|shift| weights.cost * shift.cost + weights.time * shift.minutes).collect();
    let mut shifts = vec![Vec::new(); data.vehicles.len()];
    for &row in vehicles {
        shifts[row].resize(1 << listing.bins.len(), f64::INFINITY);
        shifts[row][0] = 0.0;
    }
    for (shift, &price) in listing.shifts.iter().zip(&prices) {
        if let Some(cheapest) = shifts[shift.vehicle].get_mut(shift.bins as usize) {
            *cheapest = cheapest.min(price);
        }
    }
    let mut at_least = Days::new(vehicles, shifts.iter().map(|table| with_supersets(table.clone())).collect());
    let mut search = Search {
        choices: choices(data, listing, &mut at_least),
        exact: Days::new(vehicles, shifts),
        sets: vec![0; data.days],
        constant: goal.constant,
        cutoff: run.cutoff() - goal.constant,
        least: f64::INFINITY,
        next_look: 0,
        data,
        run,
        stop,
        listing,
        prices,
        at_least,
    };
    if search.go_on(0).is_some() {
        let bound = search.least + goal.constant;
        run.prove(if bound.is_finite() {
            discounted(bound, ROUNDING * (search.least + goal.constant.abs()))
        } else {
            bound
        });
    }
}

/// Each entry becomes the least of those whose sets hold its own.
fn with_supersets(mut table: Vec<f64>) -> Vec<f64> {
    for bit in (0..table.len().max(1).trailing_zeros()).map(|position| 1 << position) {
        for pair in table.chunks_exact_mut(2 * bit) {
            let (without, with) = pair.split_at_mut(bit);
            for (own, more) in without.iter_mut().zip(with) {
                *own = own.min(*more);
            }
        }
    }
    table
}

/// Bins that have no choice come first, and then always the one that adds most, so that the search turns back early.
fn choices(data: &Collection, listing: &Listing, days: &mut Days) -> Vec<(usize, Vec<Vec<usize>>)> {
    let of_bin = |(position, &bin): (usize, &usize)| {
        (1 << position, Spacing::new(data.days, data.visits[bin]).all(MOST_CHOICES).unwrap_or_default())
    };
    let (mut ordered, mut open): (Vec<_>, Vec<_>) =
        listing.bins.iter().enumerate().map(of_bin).partition(|(_, all)| all.len() == 1);
    let (without_choice, daily) = (ordered.len(), ordered.iter().map(|(bit, _)| bit).sum::<usize>());
    while !open.is_empty() {
        let mut adds = |&(bit, ref all): &(usize, Vec<Vec<usize>>)| {
            let beside = |set: usize, days: &mut Days| days.price(0, set | bit) - days.price(0, set);
            let others = ordered[without_choice..].iter().map(|(other, _)| daily | other).chain([daily]);
            all[0].len() as f64 * others.map(|set| beside(set, days)).fold(f64::INFINITY, f64::min)
        };
        let added: Vec<f64> = open.iter().map(&mut adds).collect();
        let dearest = (0..open.len()).max_by(|&a, &b| added[a].total_cmp(&added[b])).unwrap_or(0);
        ordered.push(open.swap_remove(dearest));
    }
    // Any plan can be turned round the cycle until one bin is emptied on the first day.
    if let Some((_, all)) = ordered.get_mut(without_choice) {
        all.retain(|days| days[0] == 0);
    }
    ordered
}

impl Search<'_> {
    /// Gives their days to the bins from this one on. `None` if it was stopped.
    fn go_on(&mut self, depth: usize) -> Option<()> {
        self.at_least.work += self.sets.len();
        if self.at_least.work >= self.next_look {
            self.next_look = self.at_least.work + WORK_BETWEEN_LOOKS;
            self.cutoff = self.run.cutoff() - self.constant;
            (!self.stop.is_due()).then_some(())?;
        }
        let price: f64 = self.sets.iter().map(|&set| self.at_least.price(0, set)).sum();
        if price >= self.cutoff {
            self.least = self.least.min(price);
        } else if depth == self.choices.len() {
            self.offer();
        } else {
            for choice in 0..self.choices[depth].1.len() {
                self.toggle(depth, choice);
                self.go_on(depth + 1)?;
                self.toggle(depth, choice);
            }
        }
        Some(())
    }

    fn toggle(&mut self, depth: usize, choice: usize) {
        let (bit, all) = &self.choices[depth];
        for &day in &all[choice] {
            self.sets[day] ^= bit;
        }
    }

    /// All bins have their days.
    fn offer(&mut self) {
        let price: f64 = self.sets.iter().map(|&set| self.exact.price(0, set)).sum();
        self.least = self.least.min(price);
        if price >= self.cutoff {
            return;
        }
        let mut rounds = Vec::new();
        for (day, mut left) in self.sets.iter().copied().enumerate() {
            for (turn, &vehicle) in self.exact.vehicles.iter().enumerate() {
                let taken = if turn + 1 < self.exact.vehicles.len() { self.exact.divide(turn, left).1 } else { left };
                left ^= taken;
                let listed = self.listing.shifts.iter().zip(&self.prices);
                let own = listed.filter(|(shift, _)| (shift.vehicle, shift.bins as usize) == (vehicle, taken));
                let cheapest = own.min_by(|a, b| a.1.total_cmp(b.1));
                rounds.extend(cheapest.map(|(shift, _)| Round { day, vehicle, stops: self.listing.stops(shift) }));
            }
        }
        self.run.offer(self.data.timed_plan(rounds));
        self.cutoff = self.run.cutoff() - self.constant;
    }
}
