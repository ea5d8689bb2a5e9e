//! What the duals of an LP make of a trip's cost.

use std::sync::Arc;

use wasteopt_solver::program::tolerance::LEEWAY;

use crate::models::shared::routes::cuts::{CapacityCut, LoadClasses, LoadCut, SubsetRow};

/// One bit for each subset row that has a price.
pub type RowSet<const WORDS: usize> = [u64; WORDS];

const MOST_WORDS: usize = 6;
/// Each is a bit in every label and a dense row of the LP, so more would slow down both.
pub const MOST_SUBSET_ROWS: usize = MOST_WORDS * u64::BITS as usize;

/// For one row of vehicles.
#[derive(Clone, Debug)]
pub struct Prices {
    pub per_minute: f64,
    pub per_trip: f64,
    /// By bin: what serving it takes off.
    pub bins: Vec<f64>,
    pub cuts: Arc<CutPrices>,
    pub by_load: Option<LoadPrices>,
}

/// What a trip pays for its load. It never falls as that rises.
#[derive(Clone, Debug)]
pub struct LoadPrices {
    classes: LoadClasses,
    by_class: Vec<f64>,
}

impl LoadPrices {
    /// A hair less than the load counts, as a column may have added it up in another order.
    pub(super) fn at(&self, load: f64) -> f64 {
        self.by_class[self.classes.of(load * (1.0 - LEEWAY))]
    }
}

impl Prices {
    pub fn none(bins: usize) -> Self {
        Self {
            per_minute: 0.0,
            per_trip: 0.0,
            bins: vec![0.0; bins],
            cuts: Arc::new(CutPrices::new(bins)),
            by_load: None,
        }
    }

    /// All such cuts of a row of vehicles must have the same classes.
    pub fn penalise_loads(&mut self, cut: &LoadCut, penalty: f64) {
        let blank = || LoadPrices { classes: cut.classes, by_class: vec![0.0; cut.sizes.len()] };
        for (price, size) in self.by_load.get_or_insert_with(blank).by_class.iter_mut().zip(&cut.sizes) {
            *price += penalty * size;
        }
    }

    /// An arc's part of the reduced cost. It has the price of the node that it enters, where any beyond the bins is home.
    pub(super) fn of_arc(&self, from: usize, to: usize, minutes: f64) -> f64 {
        let Some(price) = self.bins.get(to) else {
            return self.per_minute * minutes + self.per_trip + self.cuts.of_way_home(from);
        };
        self.per_minute * minutes - price + self.cuts.of_arc(from, to)
    }

    /// The reduced cost of a trip through these bins, but for the penalties of the subset rows.
    pub fn without_penalties(&self, bins: &[usize], minutes: f64, load: f64) -> f64 {
        let mut from = self.bins.len();
        let for_load = self.by_load.as_ref().map_or(0.0, |prices| prices.at(load));
        let mut cost = self.per_minute * minutes + self.per_trip + for_load;
        for &bin in bins {
            cost += self.cuts.of_arc(from, bin) - self.bins[bin];
            from = bin;
        }
        cost + self.cuts.of_way_home(from)
    }
}

/// What the cuts and the branching add, which is the same for all rows of vehicles.
#[derive(Debug)]
pub struct CutPrices {
    bins: usize,
    /// By the node left, which may be the centre, then by the bin entered. It is empty while all are 0.
    arcs: Vec<f64>,
    /// By bin, for the arc from there to the centre. It is empty while all are 0.
    ways_home: Vec<f64>,
    /// By subset row: what a trip pays for each second visit to its bins.
    pub(super) penalties: Vec<f64>,
    /// By bin: the subset rows that have it.
    members: Vec<RowSet<MOST_WORDS>>,
    /// The subset rows that forget nothing.
    unlimited: RowSet<MOST_WORDS>,
    /// By pair of bins: the others that remember a visit along that arc. It is empty while there are none.
    remembering: Vec<RowSet<MOST_WORDS>>,
}

impl CutPrices {
    pub fn new(bins: usize) -> Self {
        Self {
            bins,
            arcs: Vec::new(),
            ways_home: Vec::new(),
            penalties: Vec::new(),
            members: vec![RowSet::default(); bins],
            unlimited: RowSet::default(),
            remembering: Vec::new(),
        }
    }

    fn of_arc(&self, from: usize, to: usize) -> f64 {
        self.arcs.get(from * self.bins + to).copied().unwrap_or(0.0)
    }

    fn of_way_home(&self, from: usize) -> f64 {
        self.ways_home.get(from).copied().unwrap_or(0.0)
    }

    /// Puts `price` on the arc from a bin to the centre.
    pub fn charge_way_home(&mut self, from: usize, price: f64) {
        self.ways_home.resize(self.bins, 0.0);
        self.ways_home[from] += price;
    }

    /// Takes `price` off the arc from a node to a bin.
    pub fn reward_arc(&mut self, from: usize, to: usize, price: f64) {
        self.arcs.resize((self.bins + 1) * self.bins, 0.0);
        self.arcs[from * self.bins + to] -= price;
    }

    /// Takes `price` off each arc that enters the cut's bins from outside.
    pub fn reward_entries(&mut self, cut: &CapacityCut, price: f64) {
        for from in (0..=self.bins).filter(|&from| !cut.has(from)) {
            for &to in cut.bins() {
                self.reward_arc(from, to, price);
            }
        }
    }

    /// For [`MOST_SUBSET_ROWS`] at most.
    pub fn penalise(&mut self, row: &SubsetRow, penalty: f64) {
        let word = self.penalties.len() / u64::BITS as usize;
        let bit = 1 << (self.penalties.len() % u64::BITS as usize);
        self.penalties.push(penalty);
        for &bin in row.bins() {
            self.members[bin][word] |= bit;
        }
        let Some(edges) = row.memory() else {
            self.unlimited[word] |= bit;
            return;
        };
        self.remembering.resize(self.bins * self.bins, RowSet::default());
        for &[one, other] in edges {
            self.remembering[one * self.bins + other][word] |= bit;
            self.remembering[other * self.bins + one][word] |= bit;
        }
    }

    /// The words that a label needs for its subset rows.
    pub(super) fn words(&self) -> usize {
        self.penalties.len().div_ceil(u64::BITS as usize)
    }

    /// The subset rows that have a node.
    pub(super) fn rows_of<const WORDS: usize>(&self, node: usize) -> RowSet<WORDS> {
        self.members.get(node).map_or([0; WORDS], |rows| std::array::from_fn(|word| rows[word]))
    }

    /// The subset rows that remember a visit along an arc.
    pub(super) fn rows_along<const WORDS: usize>(&self, from: usize, to: usize) -> RowSet<WORDS> {
        if from >= self.bins || to >= self.bins {
            return [0; WORDS];
        }
        let limited = self.remembering.get(from * self.bins + to);
        std::array::from_fn(|word| self.unlimited[word] | limited.map_or(0, |rows| rows[word]))
    }

    /// What a trip through these bins pays for the subset rows.
    pub fn penalty_of(&self, bins: &[usize]) -> f64 {
        if self.penalties.is_empty() {
            return 0.0;
        }
        let mut odd = [0; MOST_WORDS];
        let mut from = self.bins;
        let mut penalty = 0.0;
        for &bin in bins {
            odd = both(odd, self.rows_along(from, bin));
            penalty += visit(&mut odd, self.rows_of(bin), &self.penalties);
            from = bin;
        }
        penalty
    }
}

pub fn both<const WORDS: usize>(one: RowSet<WORDS>, other: RowSet<WORDS>) -> RowSet<WORDS> {
    std::array::from_fn(|word| one[word] & other[word])
}

/// `odd` are the subset rows that a path has visited an odd number of times. Adds a visit to `rows`, and returns its cost.
pub fn visit<const WORDS: usize>(odd: &mut RowSet<WORDS>, rows: RowSet<WORDS>, penalties: &[f64]) -> f64 {
    let paid = total(both(*odd, rows), penalties);
    *odd = std::array::from_fn(|word| odd[word] ^ rows[word]);
    paid
}

/// The sum of these rows' penalties.
pub fn total<const WORDS: usize>(rows: RowSet<WORDS>, penalties: &[f64]) -> f64 {
    let mut sum = 0.0;
    for (word, mut bits) in rows.into_iter().enumerate() {
        while bits != 0 {
            sum += penalties[word * u64::BITS as usize + bits.trailing_zeros() as usize];
            bits &= bits - 1;
        }
    }
    sum
}

/// Whether that sum is at most `most`. It stops adding as soon as it is not.
pub fn total_within<const WORDS: usize>(rows: RowSet<WORDS>, penalties: &[f64], most: f64) -> bool {
    let mut left = most;
    for (word, mut bits) in rows.into_iter().enumerate() {
        while bits != 0 {
            left -= penalties[word * u64::BITS as usize + bits.trailing_zeros() as usize];
            if left < 0.0 {
                return false;
            }
            bits &= bits - 1;
        }
    }
    true
}

/// Calls a function that is generic in the words of a [`RowSet`] with the fewest that hold these prices' subset rows.
macro_rules! with_words {
    ($prices:expr, $function:ident($($argument:expr),*)) => {
        match $prices.cuts.words() {
            0 => $function::<0>($($argument),*),
            1..=2 => $function::<2>($($argument),*),
            _ => $function::<6>($($argument),*),
        }
    };
}
pub(super) use with_words;
