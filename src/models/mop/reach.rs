//! How far each column can be from 0, given the rows and the sets. Every big-M comes from here, and none is invented.
//!
//! The solver propagates bounds too, but knows no sets, and may drop solutions that are no better. These ranges hold for all.

use rustc_hash::FxHashMap;
use wasteopt_solver::program::file::{Contents, OrderedSet};

/// A bound passes along one row a round, and chains are seldom longer than this.
const ROUNDS: usize = 50;
/// A bound that shrinks by less than this share does not earn another round.
const WORTHWHILE: f64 = 0.01;
/// The coefficients to visit in all: a fraction of a second. Stopping early only leaves bounds looser.
const WORK: usize = 50_000_000;

/// A range for each column that holds in every plan.
pub struct Reach<'a> {
    contents: &'a Contents,
    ranges: Vec<(f64, f64)>,
    work: usize,
    has_shrunk: bool,
}

/// The least and the most of a sum, and the size of its finite terms, by which rounding is measured.
#[derive(Clone, Copy, Default)]
struct Span {
    least: f64,
    most: f64,
    least_size: f64,
    most_size: f64,
}

impl Span {
    fn of(factor: f64, (lower, upper): (f64, f64)) -> Self {
        let (least, most) =
            if factor > 0.0 { (factor * lower, factor * upper) } else { (factor * upper, factor * lower) };
        Self { least, most, least_size: least.abs(), most_size: most.abs() }
    }

    fn plus(self, other: Self) -> Self {
        Self {
            least: self.least + other.least,
            most: self.most + other.most,
            least_size: self.least_size + other.least_size,
            most_size: self.most_size + other.most_size,
        }
    }
}

impl<'a> Reach<'a> {
    /// From the columns' own bounds alone.
    pub fn declared(contents: &'a Contents) -> Self {
        let ranges = (0..contents.columns.len()).map(|column| contents.range(column)).collect();
        Self { contents, ranges, work: 0, has_shrunk: false }
    }

    pub fn derived(contents: &'a Contents) -> Self {
        let mut reach = Self::declared(contents);
        let rows_of = if contents.sets.is_empty() { Vec::new() } else { contents.program.transposed() };
        for _ in 0..ROUNDS {
            reach.has_shrunk = false;
            for row in 0..contents.rows.len() {
                reach.narrow_by_row(row);
            }
            for set in &contents.sets {
                reach.narrow_by_set(set, &rows_of);
            }
            if !reach.has_shrunk || reach.work > WORK {
                break;
            }
        }
        reach
    }

    /// A range that also has 0 in it.
    pub fn of(&self, column: usize) -> (f64, f64) {
        let (lower, upper) = self.ranges[column];
        (lower.min(0.0), upper.max(0.0))
    }

    fn narrow_by_row(&mut self, row: usize) {
        let terms = self.contents.program.rows.terms(row);
        self.work += terms.len();
        let spans: Vec<Span> =
            terms.iter().map(|&(column, factor)| Span::of(factor, self.ranges[column as usize])).collect();
        // The other terms are summed from both ends: taking one term from the total would lose the small ones.
        let mut after = vec![Span::default(); terms.len() + 1];
        for place in (0..terms.len()).rev() {
            after[place] = after[place + 1].plus(spans[place]);
        }
        let mut before = Span::default();
        for (place, &(column, factor)) in terms.iter().enumerate() {
            self.narrow(column as usize, self.implied(row, factor, before.plus(after[place + 1])));
            before = before.plus(spans[place]);
        }
    }

    /// A member is 0, or else all but its neighbours are. That bounds both parts of `plus − minus = x`.
    fn narrow_by_set(&mut self, set: &OrderedSet, rows_of: &[Vec<(usize, f64)>]) {
        let places: FxHashMap<usize, usize> = set.members.iter().copied().zip(0..).collect();
        for (place, &member) in set.members.iter().enumerate() {
            let is_zero = |column: usize| places.get(&column).is_some_and(|other| other.abs_diff(place) >= set.width);
            for &(row, factor) in &rows_of[member] {
                let terms = self.contents.program.rows.terms(row);
                self.work += terms.len();
                if self.work > WORK {
                    return;
                }
                let others = terms
                    .iter()
                    .filter(|term| term.0 as usize != member && !is_zero(term.0 as usize))
                    .fold(Span::default(), |sum, term| sum.plus(Span::of(term.1, self.ranges[term.0 as usize])));
                let (lower, upper) = self.implied(row, factor, others);
                self.narrow(member, (lower.min(0.0), upper.max(0.0)));
            }
        }
    }

    /// The range that a row leaves to the column with this factor, widened by what rounding may have cost.
    fn implied(&self, row: usize, factor: f64, others: Span) -> (f64, f64) {
        let rows = &self.contents.program.rows;
        let (lower, upper) = (rows.lower[row], rows.upper[row]);
        let rounding = (rows.terms(row).len() + 2) as f64 * f64::EPSILON;
        let least = lower - others.most - rounding * (lower.abs() + others.most_size);
        let most = upper - others.least + rounding * (upper.abs() + others.least_size);
        if factor > 0.0 { (least / factor, most / factor) } else { (most / factor, least / factor) }
    }

    fn narrow(&mut self, column: usize, (lower, upper): (f64, f64)) {
        let (old_lower, old_upper) = self.ranges[column];
        // Rows that contradict each other would drive the bounds apart for ever; the solver will find that out.
        if lower > old_upper || upper < old_lower || lower > upper {
            return;
        }
        if lower > old_lower && lower.is_finite() {
            self.has_shrunk |= lower - old_lower > WORTHWHILE * lower.abs();
            self.ranges[column].0 = lower;
        }
        if upper < old_upper && upper.is_finite() {
            self.has_shrunk |= old_upper - upper > WORTHWHILE * upper.abs();
            self.ranges[column].1 = upper;
        }
    }
}
