//! Factors that bring a program into the range where HiGHS's absolute tolerances are small.
//!
//! An LP's bound holds whatever they are, but a MIP's needs the normal form. All are powers of two, so they round nothing.

use super::sizes::column_sizes;
use super::sparse::{Linear, Program};
use super::tolerance::{LARGEST_COST, LARGEST_TERM, NEGLIGIBLE, SOLVER_DUAL, SOLVER_PRUNING, WIDE};

/// Where rows are wide, continuous columns are counted in this many parts, so that the solver tells more apart.
const FINE_PARTS: f64 = 256.0;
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
/// A limit is scaled to this, so that it is met to 10⁻⁹ of itself.
const LIMIT: f64 = 1e3;

pub fn power_of_two(value: f64) -> f64 {
    if value.is_normal() { value.abs().log2().round().exp2() } else { 1.0 }
}

#[derive(Clone)]
pub struct Scaling {
    /// How far from 0 each column can plausibly be; 0 for one that is fixed there.
    pub sizes: Vec<f64>,
    /// The unit in which the solver sees each column: about its size, if it is continuous.
    pub units: Vec<f64>,
    rows: usize,
    /// For a MIP in normal form, which columns are integer; otherwise empty.
    integer: Vec<bool>,
}

impl Scaling {
    /// `answer` is about the best value, if that is known.
    pub fn new(program: &Program, objective: &Linear, answer: Option<f64>) -> Self {
        let sizes = column_sizes(program, objective, answer);
        let unit = |(&size, &integer): (&f64, &bool)| if integer { 1.0 } else { power_of_two(size) };
        let units = sizes.iter().zip(&program.integer).map(unit).collect();
        Self { sizes, units, rows: program.rows.len(), integer: Vec::new() }
    }

    /// Whether some column's size is not its range.
    pub fn has_guessed(&self, program: &Program) -> bool {
        (0..program.columns()).any(|column| self.sizes[column] < program.upper[column].max(-program.lower[column]))
    }

    /// Raises the sizes to those of a solution.
    pub fn make_room_for(&mut self, program: &Program, values: &[f64]) {
        for (column, value) in values.iter().enumerate() {
            self.sizes[column] = self.sizes[column].max(value.abs());
            if !program.integer[column] {
                self.units[column] = power_of_two(self.sizes[column]);
            }
        }
    }

    /// The least that a term can change its row by when it matters: one step if it is integer, and otherwise all of it.
    pub fn figure(&self, program: &Program, (column, factor): (u32, f64)) -> f64 {
        factor.abs() * if program.integer[column as usize] { 1.0 } else { self.sizes[column as usize] }
    }

    /// Whether any row is [`WIDE`].
    pub fn has_wide_row(&self, program: &Program) -> bool {
        let rows = &program.rows;
        (0..rows.len()).any(|row| {
            let figures = rows.terms(row).iter().map(|&term| self.figure(program, term));
            let least_seen = WIDE * figures.clone().fold(0.0, f64::max);
            let sides = [rows.lower[row], rows.upper[row]].map(f64::abs);
            figures.chain(sides).any(|figure| figure != 0.0 && figure < least_seen)
        })
    }

    /// Makes the units of the continuous columns smaller.
    pub fn refine(&mut self, program: &Program) {
        for column in (0..program.columns()).filter(|&column| !program.integer[column]) {
            self.units[column] /= FINE_PARTS;
        }
    }

    /// Takes on the form that HiGHS gives a MIP: the largest continuous coefficient of each row and column is 1.
    ///
    /// HiGHS searches in that form, but checks a solution in ours. If it passes there and fails here, the whole node
    /// is dropped, with every valid solution in it. So the two must be the same.
    pub fn normalise(&mut self, program: &Program) {
        self.integer.clone_from(&program.integer);
        let rows = &program.rows;
        let mut largest = vec![0.0_f64; program.columns()];
        for row in 0..rows.len() {
            let Some(row_factor) = self.normal_factor(rows.terms(row)) else { continue };
            for &(column, factor) in rows.terms(row) {
                let column = column as usize;
                largest[column] = largest[column].max(factor.abs() * self.units[column] * row_factor);
            }
        }
        for column in (0..program.columns()).filter(|&column| !program.integer[column]) {
            self.units[column] /= power_of_two(largest[column]);
        }
    }

    fn normal_factor(&self, terms: &[(u32, f64)]) -> Option<f64> {
        let continuous = terms.iter().filter(|term| self.integer.get(term.0 as usize) == Some(&false));
        let largest =
            continuous.map(|&(column, factor)| factor.abs() * self.units[column as usize]).reduce(f64::max)?;
        Some(power_of_two(1.0 / largest))
    }

    /// How far the solver's tolerances can move a bound, in its own units.
    ///
    /// It overlooks a small gain on each unit that a column or a row's slack moves, and a small one for the whole node.
    pub fn scaled_doubt(&self) -> f64 {
        let moves: f64 = self.sizes.iter().zip(&self.units).map(|(size, unit)| size / unit).sum();
        SOLVER_PRUNING + SOLVER_DUAL * (moves + self.rows as f64)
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

    fn largest_cost(&self, objective: &Linear) -> f64 {
        self.unit_costs(objective).fold(0.0, f64::max)
    }

    /// The factor at which the solver's tolerances are negligible beside the answer, whatever that does to large costs.
    fn factor_for_answer(&self, objective: &Linear, answer: Option<f64>) -> f64 {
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
        power_of_two(ANSWER.max(2.0 * self.scaled_doubt() / NEGLIGIBLE) / size)
    }

    /// The same for an LP, whose largest costs are cut. That only does no harm where the cost keeps its column at 0.
    pub fn lp_factor(&self, program: &Program, objective: &Linear, answer: Option<f64>) -> f64 {
        let gains = |&(column, cost): &(u32, f64)| {
            if cost < 0.0 { program.upper[column as usize] > 0.0 } else { program.lower[column as usize] < 0.0 }
        };
        let gaining = Linear { terms: objective.terms.iter().copied().filter(gains).collect(), constant: 0.0 };
        self.within_largest_cost(self.factor_for_answer(objective, answer), &gaining)
    }

    /// The same for a MIP, as far as the largest cost allows.
    pub fn objective_factor(&self, objective: &Linear, answer: Option<f64>) -> f64 {
        self.within_largest_cost(self.factor_for_answer(objective, answer), objective)
    }

    fn within_largest_cost(&self, factor: f64, costs: &Linear) -> f64 {
        match self.largest_cost(costs) {
            0.0 => factor,
            largest => factor.min(power_of_two(LARGEST_COST / largest)),
        }
    }

    /// The factor for a row: it centres the coefficients on 1, and raises them where a small side needs that.
    pub fn row_factor(&self, terms: &[(u32, f64)], lower: f64, upper: f64) -> f64 {
        if let Some(factor) = self.normal_factor(terms) {
            return factor;
        }
        let (mut least, mut most) = (f64::INFINITY, 0.0_f64);
        let mut largest_term = 0.0_f64;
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
