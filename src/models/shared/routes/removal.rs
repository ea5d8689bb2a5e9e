//! The first half of a move (Christiaens and Vanden Berghe 2020): from each of a few trips near one bin, remove a string
//! of consecutive bins.

use std::ops::Range;

use rand::RngExt;
use wasteopt_solver::run::Random;

/// About how many bins a move removes. More reach further from the current solution, and take longer to put back.
const MEAN_REMOVED: f64 = 10.0;
/// The most bins in a string. Shorter strings spread a move over more trips.
const LONGEST_STRING: f64 = 10.0;
/// Among how many bins around the first one trips are looked for. It keeps the lists linear in the number of bins.
const NEIGHBOURS: usize = 80;
/// One in this many moves removes a whole trip, which is how a vehicle is saved or a centre changed.
const WHOLE_TRIP_ODDS: u32 = 30;
/// The chance that a string spares a stretch in its middle. Both kinds are tried equally often.
const SPLIT_CHANCE: f64 = 0.5;

/// A solution from which strings are removed. A *slot* is a single vehicle, and holds its trip.
pub trait Trips {
    /// The number of its stops.
    fn length(&self, slot: usize) -> usize;

    /// Of a bin among the stops of its slot.
    fn position(&self, slot: usize, bin: usize) -> usize;

    /// The mean number of bins in those that are not empty.
    fn mean_length(&self) -> f64;

    fn slot_of(&self, bin: usize) -> Option<usize>;

    /// Moves the bins at these positions to `removed`.
    ///
    /// Without the triangle inequality, what is left of the trip may be late or lack a link. It is then removed too.
    fn remove(&mut self, slot: usize, positions: Range<usize>, removed: &mut Vec<usize>);
}

pub struct StringRemoval {
    /// By bin: the nearest of the bins that may be visited, the nearest first.
    neighbours: Vec<Vec<u32>>,
}

impl StringRemoval {
    /// Of all `bin_count`, `bins` are those that may be visited. `minutes` is from one to another.
    pub fn new(bin_count: usize, bins: &[usize], minutes: impl Fn(usize, usize) -> f64) -> Self {
        Self { neighbours: (0..bin_count).map(|from| nearest(bins, |to| minutes(from, to))).collect() }
    }

    /// The nearest first.
    pub fn neighbours(&self, bin: usize) -> impl Iterator<Item = usize> + '_ {
        self.neighbours[bin].iter().map(|&bin| bin as usize)
    }

    /// Moves bins around `seed` to `removed`.
    pub fn ruin(&self, solution: &mut impl Trips, seed: usize, removed: &mut Vec<usize>, random: &mut Random) {
        let longest = LONGEST_STRING.min(solution.mean_length()).max(1.0);
        // A string has (1 + longest) / 2 bins on average, and about half of this many are drawn.
        let most_strings = 4.0 * MEAN_REMOVED / (1.0 + longest) - 1.0;
        let strings = (1.0 + random.random::<f64>() * most_strings) as usize;
        let mut ruined = Vec::new();
        for bin in self.neighbours(seed) {
            let Some(slot) = solution.slot_of(bin).filter(|slot| !ruined.contains(slot)) else { continue };
            let size = solution.length(slot);
            let takes_whole_trip = ruined.is_empty() && random.random_range(0..WHOLE_TRIP_ODDS) == 0;
            let length = if takes_whole_trip { size } else { random.random_range(1..=size.min(longest as usize)) };
            remove_string(solution, slot, bin, length, random, removed);
            ruined.push(slot);
            if ruined.len() >= strings {
                break;
            }
        }
    }
}

/// The nearest of `bins` by these minutes, the nearest first.
fn nearest(bins: &[usize], minutes: impl Fn(usize) -> f64) -> Vec<u32> {
    let mut nearest: Vec<(f64, u32)> = bins.iter().map(|&bin| (minutes(bin), bin as u32)).collect();
    let nearer = |(a, _): &(f64, u32), (b, _): &(f64, u32)| a.total_cmp(b);
    if nearest.len() > NEIGHBOURS {
        nearest.select_nth_unstable_by(NEIGHBOURS, nearer);
        nearest.truncate(NEIGHBOURS);
    }
    nearest.sort_by(nearer);
    nearest.iter().map(|&(_, bin)| bin).collect()
}

/// Removes `length` bins of a stretch that holds `bin`. The stretch is a front, the bins that are spared, and a back.
fn remove_string(
    solution: &mut impl Trips,
    slot: usize,
    bin: usize,
    length: usize,
    random: &mut Random,
    removed: &mut Vec<usize>,
) {
    let (size, position) = (solution.length(slot), solution.position(slot, bin));
    let is_split = length > 1 && length < size && random.random_bool(SPLIT_CHANCE);
    let spared = if is_split { random.random_range(1..=size - length) } else { 0 };
    let stretch = length + spared;
    let first = random.random_range((position + 1).saturating_sub(stretch)..=position.min(size - stretch));
    let front = if is_split { random.random_range(1..length) } else { 0 };
    // The back goes first, so that the front keeps its positions.
    solution.remove(slot, first + front + spared..first + stretch, removed);
    if is_split && solution.length(slot) > 0 {
        solution.remove(slot, first..first + front, removed);
    }
}
