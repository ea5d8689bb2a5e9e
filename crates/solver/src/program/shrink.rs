//! A program without what cannot matter: fixed columns, rows that cannot bind, and the excess of each big M.

use super::propagate::{Ranges, Side};
use super::sparse::{Linear, Program};
use super::tolerance::{LAST_DIGITS, LEEWAY, ROUNDING};

/// A coefficient is cut down once it is this many times what it need be; the solver does the rest itself.
const BIG_M: f64 = 8.0;
/// Where the terms taken out of a row are this many times the others, their rounding error shows in what is left of the side.
const CANCELLATION: f64 = 100.0;

/// What is left of a program. It has a best solution of the original, unless all of those lie above the ceiling.
pub struct Reduced {
    pub program: Program,
    pub objective: Linear,
    /// The original column of each that is left, and the original row.
    pub kept: Vec<usize>,
    pub kept_rows: Vec<usize>,
    /// The least that the objective can be by the columns' ranges alone, and the size of the terms of that sum.
    pub(super) floor: f64,
    pub(super) floor_size: f64,
    fixed: Vec<f64>,
}

impl Reduced {
    /// A solution in the original columns.
    pub fn expand(&self, values: &[f64]) -> Vec<f64> {
        let mut all = self.fixed.clone();
        for (&column, &value) in self.kept.iter().zip(values) {
            all[column] = value;
        }
        all
    }

    /// An original solution in the columns that are left, without the surplus that their bounds rule out.
    pub fn project(&self, values: &[f64]) -> Vec<f64> {
        let bounds = self.program.lower.iter().zip(&self.program.upper);
        self.kept.iter().zip(bounds).map(|(&column, (&lower, &upper))| values[column].clamp(lower, upper)).collect()
    }
}

/// The terms of the columns that are left with the sum of the others, and the size of that sum's terms.
fn substitute(terms: &[(u32, f64)], position: &[Option<u32>], fixed: &[f64]) -> (Linear, f64) {
    let mut linear = Linear::default();
    let mut fixed_size = 0.0;
    for &(column, factor) in terms.iter().filter(|term| term.1 != 0.0) {
        match position[column as usize] {
            Some(new) => linear.terms.push((new, factor)),
            None => {
                linear.constant += factor * fixed[column as usize];
                fixed_size += (factor * fixed[column as usize]).abs();
            }
        }
    }
    (linear, fixed_size)
}

/// One row of the reduced program.
struct Row {
    terms: Vec<(u32, f64)>,
    lower: f64,
    upper: f64,
}

impl Row {
    fn new(linear: Linear, (lower, upper): (f64, f64)) -> Self {
        Self { lower: lower - linear.constant, upper: upper - linear.constant, terms: linear.terms }
    }

    /// Widens the sides by the rounding in what was taken out of them, where that would show beside the terms.
    fn allow_for_rounding(&mut self, size_taken_out: f64, ranges: &Ranges) {
        let reach = |&(column, factor): &(u32, f64)| {
            factor.abs() * ranges.lower[column as usize].abs().max(ranges.upper[column as usize].abs())
        };
        if size_taken_out > CANCELLATION * self.terms.iter().map(reach).sum::<f64>() {
            self.lower -= ROUNDING * size_taken_out;
            self.upper += ROUNDING * size_taken_out;
        }
    }

    /// Moves a side out to the nearest that the terms can come, where it lay beyond that by no more than the leeway.
    fn make_reachable(&mut self, ranges: &Ranges) {
        if let Some(least) = self.extreme(ranges, -1.0) {
            self.upper = self.upper.max(least);
        }
        if let Some(most) = self.extreme(ranges, 1.0) {
            self.lower = self.lower.min(most);
        }
    }

    /// The most that the terms add up to, or the least if `direction` is −1.
    fn extreme(&self, ranges: &Ranges, direction: f64) -> Option<f64> {
        let term = |&(column, factor): &(u32, f64)| factor * ranges.easiest(column as usize, -direction * factor);
        Some(self.terms.iter().map(term).sum::<f64>()).filter(|sum| sum.is_finite())
    }

    /// Frees the sides that cannot bind. An equation stays one, since the solver makes more of those.
    fn free_idle_sides(&mut self, ranges: &Ranges) {
        let is_upper_idle = self.extreme(ranges, 1.0).is_some_and(|most| most <= self.upper);
        let is_lower_idle = self.extreme(ranges, -1.0).is_some_and(|least| least >= self.lower);
        if self.lower == self.upper && is_upper_idle != is_lower_idle {
            return;
        }
        if is_upper_idle {
            self.upper = f64::INFINITY;
        }
        if is_lower_idle {
            self.lower = f64::NEG_INFINITY;
        }
    }

    /// Where one step of a whole column takes a one-sided row far past binding, cuts its coefficient to what that takes.
    ///
    /// Returns the size of what that took out of the side, if any was cut.
    fn cut_big_coefficients(&mut self, ranges: &Ranges, integer: &[bool]) -> Option<f64> {
        let mut sides = Side::of(&self.terms, self.lower, self.upper);
        let (Some(side), None) = (sides.next(), sides.next()) else { return None };
        drop(sides);
        let most = ranges.most(side);
        let excess = most.sum - side.most + LAST_DIGITS * (most.size + side.most.abs());
        if most.unlimited_terms > 0 || excess <= 0.0 {
            return None;
        }
        let sign = if self.upper.is_finite() { 1.0 } else { -1.0 };
        let mut size_taken_out = None;
        for (column, factor) in &mut self.terms {
            if integer[*column as usize] && factor.abs() > BIG_M * excess {
                // The row stays the same where the column is at its hardest, and idle everywhere else.
                let hardest = ranges.easiest(*column as usize, -sign * *factor);
                let cut = factor.signum() * excess;
                self.lower = (self.lower - *factor * hardest) + cut * hardest;
                self.upper = (self.upper - *factor * hardest) + cut * hardest;
                *size_taken_out.get_or_insert(0.0) += (*factor * hardest).abs();
                *factor = cut;
            }
        }
        size_taken_out
    }
}

/// Shrinks a program to the solutions with a value of at most `ceiling`; `None` if that shows there to be none.
pub fn shrink(original: &Program, objective: &Linear, ceiling: f64) -> Option<Reduced> {
    let implied = Ranges::implied(original, Some((objective, ceiling)))?;
    let stated = implied.worth_stating(original);
    let mut program = Program::default();
    let mut kept = Vec::new();
    let mut position = vec![None; original.columns()];
    for column in (0..original.columns()).filter(|&column| stated.lower[column] != stated.upper[column]) {
        let new = program.add_column(stated.lower[column], stated.upper[column], original.integer[column]);
        position[column] = Some(new as u32);
        kept.push(column);
    }

    let ranges = Ranges { lower: program.lower.clone(), upper: program.upper.clone() };
    let mut kept_rows = Vec::new();
    for index in 0..original.rows.len() {
        let (linear, fixed_size) = substitute(original.rows.terms(index), &position, &stated.lower);
        if linear.terms.is_empty() {
            let broken_by = original.rows.violation(index, &stated.lower);
            if broken_by > 2.0 * LEEWAY * fixed_size {
                return None;
            }
            continue;
        }
        let mut row = Row::new(linear, (original.rows.lower[index], original.rows.upper[index]));
        row.allow_for_rounding(fixed_size, &ranges);
        row.make_reachable(&ranges);
        row.free_idle_sides(&ranges);
        if let Some(cut_size) = row.cut_big_coefficients(&ranges, &program.integer) {
            row.allow_for_rounding(fixed_size + cut_size, &ranges);
            row.free_idle_sides(&ranges);
        }
        if row.lower.is_finite() || row.upper.is_finite() {
            program.rows.push(row.terms, row.lower, row.upper);
            kept_rows.push(index);
        }
    }

    let mut left = substitute(&objective.terms, &position, &stated.lower).0;
    left.constant += objective.constant;
    let cheapest = |&(column, factor): &(u32, f64)| factor * implied.easiest(column as usize, factor);
    let floor = objective.constant + objective.terms.iter().map(cheapest).sum::<f64>();
    let floor_size = objective.constant.abs() + objective.terms.iter().map(cheapest).map(f64::abs).sum::<f64>();
    Some(Reduced { program, objective: left, kept, kept_rows, floor, floor_size, fixed: stated.lower })
}
