//! Factors that bring a program into the range where HiGHS's absolute tolerances are small.
//!
//! They decide how much the solver sees, never whether a bound is valid. All are powers of two, so they round nothing.

use super::program::{Linear, Program};
use super::tolerance::{LARGEST_COST, NEGLIGIBLE, SOLVER_DUAL, SOLVER_PRUNING};

/// A bound this many times what the rows suggest only stands for "no limit".
const LOOSE: f64 = 1e3;
/// Sizes spread from row to row. What is further than this from every figure of the data has no natural size.
const MOST_STEPS: usize = 6;
/// The least that the answer is scaled to, which keeps single costs well above the solver's tolerances.
const ANSWER: f64 = 1e5;
/// With no answer yet, it is taken to be about ten median costs.
const MEDIAN_COSTS: f64 = 10.0;
/// An answer of 0 has no size, and counts as this share of the largest cost...
const ZERO_SHARE: f64 = 1e-3;
/// ...or as this amount if that is less: the size at which the relative and the absolute gap meet.
const ZERO_AMOUNT: f64 = 1e-2;
/// The most that a scaled coefficient may be: for the sake of small ones, and for the sake of a small side.
const LARGEST_BALANCED: f64 = 1e4;
const LARGEST_COEFFICIENT: f64 = 1e5;
/// The most that a scaled term may be, so that rounding stays a hundred times below the solver's tolerance.
const LARGEST_TERM: f64 = 1e7;
/// A limit is scaled to this, so that it is met to 10⁻⁹ of itself.
const LIMIT: f64 = 1e3;

pub fn power_of_two(value: f64) -> f64 {
    if value.is_normal() { value.abs().log2().round().exp2() } else { 1.0 }
}

/// For each column, the most that it takes to match a side or the other terms of one of its rows; 0 if nothing says.
fn suggested_sizes(program: &Program, sizes: &[f64]) -> Vec<f64> {
    let (rows, mut suggested) = (&program.rows, vec![0.0_f64; sizes.len()]);
    for row in 0..rows.len() {
        let sides = [rows.lower[row], rows.upper[row]].into_iter().filter(|side| side.is_finite());
        let mut largest = sides.map(f64::abs).fold(0.0, f64::max);
        let (mut second, mut holder) = (largest, None);
        for &(column, factor) in rows.terms(row) {
            let term = factor.abs() * sizes[column as usize];
            second = second.max(term.min(largest));
            if term > largest {
                (largest, holder) = (term, Some(column));
            }
        }
        for &(column, factor) in rows.terms(row).iter().filter(|term| term.1 != 0.0) {
            let others = if holder == Some(column) { second } else { largest };
            suggested[column as usize] = suggested[column as usize].max(others / factor.abs());
        }
    }
    suggested
}

/// How far from 0 each column can plausibly be: its range, unless that is loose or unlimited.
fn column_sizes(program: &Program, objective: &Linear, answer: Option<f64>) -> Vec<f64> {
    let reach = |column: usize| program.lower[column].abs().max(program.upper[column].abs());
    // A column is at least as large as its bounds demand, and as it must be to earn the answer.
    let mut least: Vec<f64> =
        program.lower.iter().zip(&program.upper).map(|(&lower, &upper)| lower.max(-upper).max(0.0)).collect();
    for &(column, cost) in &objective.terms {
        let column = column as usize;
        let wanted = if cost < 0.0 { program.upper[column] } else { -program.lower[column] };
        least[column] = least[column].max(wanted.min(answer.map_or(0.0, |answer| (answer / cost).abs())));
    }
    let size = |column: usize, suggested: f64| {
        let natural = suggested.max(least[column]).max(f64::from(program.integer[column]));
        if reach(column) <= LOOSE * natural { reach(column) } else { natural }
    };
    let columns = 0..program.columns();
    let mut sizes: Vec<f64> = columns.clone().map(|column| size(column, 0.0)).collect();
    for _ in 0..MOST_STEPS {
        if columns.clone().all(|column| sizes[column] == reach(column)) {
            break;
        }
        let was_complete = columns.clone().all(|column| sizes[column] > 0.0 || reach(column) == 0.0);
        let suggested = suggested_sizes(program, &sizes);
        // Sizes that are known grow only in the last step, or they would feed each other without end.
        for column in columns.clone() {
            if was_complete || sizes[column] == 0.0 {
                sizes[column] = size(column, suggested[column]).max(sizes[column]);
            }
        }
        if was_complete {
            break;
        }
    }
    let or_range = |column: usize| match (sizes[column], reach(column)) {
        (0.0, reach) if reach.is_finite() => reach,
        (0.0, _) => 1.0,
        (size, _) => size,
    };
    columns.map(or_range).collect()
}

#[derive(Clone)]
pub struct Scaling {
    /// How far from 0 each column can plausibly be; 0 for one that is fixed there.
    pub sizes: Vec<f64>,
    /// The unit in which the solver sees each column: about its size, if it is continuous.
    pub units: Vec<f64>,
    /// How far the solver's tolerances can move a bound, in its own units.
    ///
    /// It overlooks a small gain on each unit that a column or a row's slack moves, and a small one for the whole node.
    pub scaled_doubt: f64,
}

impl Scaling {
    /// `answer` is about the best value, if that is known.
    pub fn new(program: &Program, objective: &Linear, answer: Option<f64>) -> Self {
        let sizes = column_sizes(program, objective, answer);
        let unit = |(&size, &integer): (&f64, &bool)| if integer { 1.0 } else { power_of_two(size) };
        let units: Vec<f64> = sizes.iter().zip(&program.integer).map(unit).collect();
        let moves = sizes.iter().zip(&units).map(|(size, unit)| size / unit).sum::<f64>() + program.rows.len() as f64;
        Self { sizes, units, scaled_doubt: SOLVER_PRUNING + SOLVER_DUAL * moves }
    }

    /// Adds a continuous column whose values are about 1.
    pub fn add_column(&mut self) {
        self.sizes.push(1.0);
        self.units.push(1.0);
    }

    /// The costs of one unit of each column that can move, without their signs.
    fn unit_costs<'a>(&'a self, objective: &'a Linear) -> impl Iterator<Item = f64> + 'a {
        let moving = objective.terms.iter().filter(|&&(column, cost)| cost != 0.0 && self.sizes[column as usize] > 0.0);
        moving.map(|&(column, cost)| cost.abs() * self.units[column as usize])
    }

    pub fn largest_cost(&self, objective: &Linear) -> f64 {
        self.unit_costs(objective).fold(0.0, f64::max)
    }

    /// The factor at which the solver's tolerances are negligible beside the answer, whatever that does to large costs.
    pub fn factor_for_answer(&self, objective: &Linear, answer: Option<f64>) -> f64 {
        let size = match answer {
            Some(answer) => answer.abs().max(ZERO_AMOUNT.min(ZERO_SHARE * self.largest_cost(objective))),
            None => {
                let mut costs: Vec<f64> = self.unit_costs(objective).collect();
                let middle = costs.len() / 2;
                if costs.is_empty() {
                    1.0
                } else {
                    MEDIAN_COSTS * *costs.select_nth_unstable_by(middle, f64::total_cmp).1
                }
            }
        };
        power_of_two(ANSWER.max(2.0 * self.scaled_doubt / NEGLIGIBLE) / size)
    }

    /// The same, as far as the largest cost allows.
    pub fn objective_factor(&self, objective: &Linear, answer: Option<f64>) -> f64 {
        match self.largest_cost(objective) {
            0.0 => 1.0,
            largest => self.factor_for_answer(objective, answer).min(power_of_two(LARGEST_COST / largest)),
        }
    }

    /// The factor for a row: it centres the coefficients on 1, and raises them where a small side needs that.
    pub fn row_factor(&self, terms: &[(u32, f64)], lower: f64, upper: f64) -> f64 {
        let (mut least, mut most, mut largest_term) = (f64::INFINITY, 0.0_f64, 0.0_f64);
        for &(column, factor) in terms.iter().filter(|&&(column, factor)| factor * self.sizes[column as usize] != 0.0) {
            let coefficient = factor.abs() * self.units[column as usize];
            least = least.min(coefficient);
            most = most.max(coefficient);
            largest_term = largest_term.max(factor.abs() * self.sizes[column as usize]);
        }
        let sides = [lower, upper].into_iter().filter(|side| side.is_normal());
        let side = sides.map(f64::abs).fold(f64::INFINITY, f64::min);
        if most == 0.0 {
            return power_of_two(1.0 / side);
        }
        let balanced = (1.0 / (least * most).sqrt()).min(LARGEST_BALANCED / most);
        // Equal coefficients count things, and the solver knows such rows best with coefficients of 1.
        let for_side = (if least < most { LIMIT } else { 1.0 } / side).min(LARGEST_COEFFICIENT / most);
        power_of_two(balanced.max(for_side).min(LARGEST_TERM / largest_term))
    }
}
