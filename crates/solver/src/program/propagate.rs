//! The ranges that a program's rows leave its columns (Savelsbergh 1994).
//!
//! Every step keeps a best solution and allows for rounding, so a bound on the narrowed program is one on the original.

use super::sparse::{Linear, Program};
use super::tolerance::{LARGEST_WHOLE, LEEWAY, ROUNDING, WHOLE};

/// Ranges that shrink in a circle would go on for ever; the gains that matter come in the first few sweeps.
const MOST_SWEEPS: usize = 12;
/// A continuous range must lose this share for the step to count.
const PROGRESS: f64 = 0.05;
/// Ranges that close in on 0 stop here, long before their digits would run out.
const NARROWEST: f64 = 1e-60;
/// The solver is told of a continuous bound once it is this many times tighter; a nearer one only adds degeneracy.
const WORTH_STATING: f64 = 8.0;
/// A column is held to what it can be needed for once that is this many times less than its range.
const SURPLUS: f64 = 1e3;
/// A leeway below this hides no step of a whole-number row.
const SMALL_STEP: f64 = 0.1;

/// Σ coefficient · column ≤ `most`: one side of a row, or the objective under a ceiling.
#[derive(Clone, Copy)]
pub(super) struct Side<'a> {
    terms: &'a [(u32, f64)],
    sign: f64,
    pub most: f64,
}

impl<'a> Side<'a> {
    /// The sides of `lower` ≤ Σ `terms` ≤ `upper` that are finite.
    pub fn of(terms: &'a [(u32, f64)], lower: f64, upper: f64) -> impl Iterator<Item = Self> + Clone {
        [Self { terms, sign: 1.0, most: upper }, Self { terms, sign: -1.0, most: -lower }]
            .into_iter()
            .filter(|side| side.most < f64::INFINITY)
    }

    /// Whether it has whole numbers only, which add up without rounding at this size.
    fn is_exact(self, size: f64, integer: &[bool]) -> bool {
        let is_whole = |(column, factor): (usize, f64)| integer[column] && factor.fract() == 0.0;
        size < LARGEST_WHOLE && self.most.fract() == 0.0 && self.terms().all(is_whole)
    }

    pub fn terms(self) -> impl Iterator<Item = (usize, f64)> + 'a {
        let present = self.terms.iter().filter(|term| term.1 != 0.0);
        present.map(move |&(column, factor)| (column as usize, self.sign * factor))
    }
}

/// The least or the most that a side's terms can add up to.
#[derive(Default)]
pub(super) struct Activity {
    /// Of the terms that have a limit.
    pub sum: f64,
    /// Of their absolute values, against which rounding is measured.
    pub size: f64,
    pub unlimited_terms: usize,
    nonzero_terms: usize,
}

impl Activity {
    fn of(terms: impl Iterator<Item = f64>) -> Self {
        let mut activity = Self::default();
        for term in terms {
            activity.nonzero_terms += usize::from(term != 0.0);
            if term.is_finite() {
                activity.sum += term;
                activity.size += term.abs();
            } else {
                activity.unlimited_terms += 1;
            }
        }
        activity
    }
}

/// No solution exists.
struct Empty;

#[derive(Clone)]
pub(super) struct Ranges {
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
}

impl Ranges {
    /// The bound at which a term is least.
    pub fn easiest(&self, column: usize, factor: f64) -> f64 {
        if factor > 0.0 { self.lower[column] } else { self.upper[column] }
    }

    pub fn least(&self, side: Side) -> Activity {
        Activity::of(side.terms().map(|(column, factor)| factor * self.easiest(column, factor)))
    }

    pub fn most(&self, side: Side) -> Activity {
        Activity::of(side.terms().map(|(column, factor)| factor * self.easiest(column, -factor)))
    }

    /// Limits a column from above if `factor` is positive, and from below if not. Returns whether that was progress.
    fn limit(&mut self, column: usize, factor: f64, limit: f64, is_integer: bool) -> bool {
        let sign = factor.signum();
        let width = self.upper[column] - self.lower[column];
        let bound = if factor > 0.0 { &mut self.upper[column] } else { &mut self.lower[column] };
        let limit = if is_integer { sign * (sign * limit + WHOLE).floor() + 0.0 } else { limit };
        let least_gain = match (is_integer, width.is_finite()) {
            (true, true) => 0.0,
            (false, true) => (PROGRESS * width).max(NARROWEST),
            (_, false) => PROGRESS * limit.abs(),
        };
        let is_progress = sign * (*bound - limit) > least_gain;
        if is_progress {
            *bound = limit;
        }
        is_progress
    }

    /// Gives each column of a side the room that the others leave at most. Returns whether that was progress.
    fn narrow(&mut self, side: Side, integer: &[bool]) -> Result<bool, Empty> {
        let least = self.least(side);
        let size = least.size + side.most.abs();
        let slack = side.most - least.sum;
        // Near 10⁹ the leeway would swallow a whole step, and whole numbers need none.
        let leeway = if LEEWAY * size > SMALL_STEP && side.is_exact(size, integer) { 0.0 } else { LEEWAY * size };
        if least.unlimited_terms == 0 && slack < -leeway {
            return Err(Empty);
        }
        if least.unlimited_terms > 1 {
            return Ok(false);
        }
        let mut has_progressed = false;
        for (column, factor) in side.terms() {
            let easiest = self.easiest(column, factor);
            let reach = factor.abs() * (self.upper[column] - self.lower[column]);
            let limit = if easiest.is_infinite() {
                (slack + leeway) / factor
            } else if least.unlimited_terms > 0 || reach <= slack.max(0.0) {
                continue;
            } else if side.most == 0.0 && least.nonzero_terms == 1 && easiest != 0.0 {
                // Nothing else is in the sum, so there is nothing to round.
                0.0
            } else if !integer[column] && easiest == 0.0 && slack <= ROUNDING * size && SURPLUS * reach >= size {
                // The row is full. Leeway would leave a sliver of range, and traces of it in the plan.
                0.0
            } else {
                easiest + (slack.max(0.0) + leeway) / factor
            };
            has_progressed |= self.limit(column, factor, limit, integer[column]);
        }
        Ok(has_progressed)
    }

    fn sweep<'a>(&mut self, sides: impl Iterator<Item = Side<'a>> + Clone, integer: &[bool]) -> Result<(), Empty> {
        for _ in 0..MOST_SWEEPS {
            let mut has_progressed = false;
            for side in sides.clone() {
                has_progressed |= self.narrow(side, integer)?;
            }
            if !has_progressed {
                break;
            }
        }
        Ok(())
    }

    /// Holds a column that gains nothing by moving to the furthest that any row can ask of it.
    ///
    /// This takes the sting out of a loose bound on a column that only covers a demand. Returns whether any range shrank.
    fn drop_surplus(&mut self, program: &Program, objective: &Linear) -> bool {
        let mut needed = Self { lower: self.upper.clone(), upper: self.lower.clone() };
        for side in sides_of(program) {
            let most = self.most(side);
            let excess = match most.unlimited_terms {
                0 => most.sum - side.most + LEEWAY * (most.size + side.most.abs()),
                _ => f64::INFINITY,
            };
            for (column, factor) in side.terms() {
                let hardest = self.easiest(column, -factor);
                if factor < 0.0 {
                    needed.upper[column] = needed.upper[column].max(hardest - excess / factor);
                } else {
                    needed.lower[column] = needed.lower[column].min(hardest - excess / factor);
                }
            }
        }
        let mut has_shrunk = false;
        for (column, cost) in objective.dense(program.columns()).into_iter().enumerate() {
            let (lower, upper) = (self.lower[column], self.upper[column]);
            let is_integer = program.integer[column];
            if is_integer && upper - lower < SURPLUS {
                continue;
            }
            // Holding a column near a bound that is itself loose would only make its value huge.
            let gains = |one: f64, other: f64| SURPLUS * one.abs().max(other.abs()) < lower.abs().max(upper.abs());
            if cost >= 0.0 && gains(lower, needed.upper[column]) {
                self.upper[column] = if is_integer { needed.upper[column].ceil() } else { needed.upper[column] };
                has_shrunk = true;
            } else if cost <= 0.0 && gains(needed.lower[column], upper) {
                self.lower[column] = if is_integer { needed.lower[column].floor() } else { needed.lower[column] };
                has_shrunk = true;
            }
        }
        has_shrunk
    }

    /// The ranges of the solutions with a value of at most `ceiling`; `None` if there is none.
    ///
    /// With an objective, they may leave out solutions for which a no worse one remains.
    pub fn implied(program: &Program, goal: Option<(&Linear, f64)>) -> Option<Self> {
        let mut ranges = Self { lower: program.lower.clone(), upper: program.upper.clone() };
        if ranges.lower.iter().zip(&ranges.upper).any(|(lower, upper)| lower > upper) {
            return None;
        }
        let under_ceiling = goal.into_iter().flat_map(|(objective, ceiling)| {
            let most = ceiling - objective.constant + ROUNDING * objective.constant.abs();
            Side::of(&objective.terms, f64::NEG_INFINITY, most)
        });
        let sides = under_ceiling.chain(sides_of(program));
        ranges.sweep(sides.clone(), &program.integer).ok()?;
        if goal.is_some_and(|(objective, _)| ranges.drop_surplus(program, objective)) {
            ranges.sweep(sides, &program.integer).ok()?;
        }
        Some(ranges)
    }

    /// The bounds for the solver: these where they tell it much, with room to spare, and otherwise the program's own.
    pub fn worth_stating(&self, program: &Program) -> Self {
        let mut stated = self.clone();
        for column in (0..program.columns()).filter(|&column| !program.integer[column]) {
            let (lower, upper) = (self.lower[column], self.upper[column]);
            if lower == upper {
                continue;
            }
            let reach = lower.abs().max(upper.abs());
            let state = |own: f64, implied: f64, outward: f64| {
                if outward * own > WORTH_STATING * reach {
                    outward * 2.0 * reach
                } else if own.is_infinite() {
                    implied + outward * implied.abs()
                } else {
                    own
                }
            };
            stated.lower[column] = state(program.lower[column], lower, -1.0);
            stated.upper[column] = state(program.upper[column], upper, 1.0);
        }
        stated
    }
}

fn sides_of(program: &Program) -> impl Iterator<Item = Side<'_>> + Clone {
    let rows = &program.rows;
    (0..rows.len()).flat_map(move |row| Side::of(rows.terms(row), rows.lower[row], rows.upper[row]))
}

/// The same columns, rows and solutions, within the bounds that the rows imply; `None` if there is no solution.
pub fn narrowed(program: Program) -> Option<Program> {
    let Ranges { lower, upper } = Ranges::implied(&program, None)?.worth_stating(&program);
    Some(Program { lower, upper, ..program })
}
