//! Bounds that follow from prices on the rows and the unscaled data (Neumaier and Shcherbina 2004).
//!
//! They hold for any prices at all, so it does not matter how the solver came by them.

use super::sparse::{Linear, Program};
use super::tolerance::{LAST_DIGITS, RESIDUAL, ROUNDING};

/// "Infeasible" has no gap in which an error could show, so it must hold with this many times the rounding to spare.
const REFUTATION_MARGIN: f64 = 10.0;

/// The Lagrangian of a program at some prices.
pub struct Lagrangian {
    /// Minus infinity if a column without a bound would gain.
    pub value: f64,
    /// The sum of its terms' absolute values.
    size: f64,
    /// The most that the reduced costs which count as 0 could take off.
    hidden: f64,
    /// By column: its reduced cost, less what rounding can have added to its size.
    pub sure_costs: Vec<f64>,
}

impl Lagrangian {
    /// A price is for a rise of the row's side, and counts as 0 if the side that its sign points to is unlimited.
    ///
    /// `sizes` says how far from 0 each column can plausibly be. It only weighs the errors of rounding.
    pub fn at(program: &Program, objective: &Linear, prices: &[f64], sizes: &[f64]) -> Self {
        let rows = &program.rows;
        let mut reduced_costs = objective.dense(program.columns());
        let mut cost_sizes: Vec<f64> = reduced_costs.iter().map(|cost| cost.abs()).collect();
        let sure_costs = vec![0.0; program.columns()];
        let mut lagrangian =
            Self { value: objective.constant, size: objective.constant.abs(), hidden: 0.0, sure_costs };
        for (row, &price) in prices.iter().enumerate() {
            let side = if price > 0.0 { rows.lower[row] } else { rows.upper[row] };
            if price == 0.0 || side.is_infinite() {
                continue;
            }
            lagrangian.add(price * side, (price * side).abs());
            for &(column, factor) in rows.terms(row) {
                reduced_costs[column as usize] -= price * factor;
                cost_sizes[column as usize] += (price * factor).abs();
            }
        }
        for (column, (cost, size)) in reduced_costs.into_iter().zip(cost_sizes).enumerate() {
            let (lower, upper) = (program.lower[column], program.upper[column]);
            let cheapest = if cost > 0.0 { lower } else { upper };
            let noise = match cheapest.abs() {
                f64::INFINITY => RESIDUAL,
                loose if loose > sizes[column] => ROUNDING,
                _ => LAST_DIGITS,
            };
            if cost.abs() <= noise * size {
                lagrangian.hidden += (cost.abs() + LAST_DIGITS * size) * sizes[column];
            } else {
                lagrangian.add(cost * cheapest, size * cheapest.abs());
                lagrangian.sure_costs[column] = (cost.abs() - ROUNDING * size).max(0.0).copysign(cost);
            }
        }
        lagrangian
    }

    fn add(&mut self, term: f64, size: f64) {
        self.value += term;
        self.size += size;
    }

    /// How far rounding, in these sums and in the data, can have raised the value.
    pub fn error(&self) -> f64 {
        // With every term 0 there is no digit to lose, and a bound of 0 has no precision to spare.
        if self.size == 0.0 { 0.0 } else { ROUNDING * self.size + self.hidden }
    }

    /// For an objective of 0: whether the prices combine the rows into one that nothing within the bounds keeps.
    pub fn is_refutation(&self) -> bool {
        self.value > self.error() + REFUTATION_MARGIN * ROUNDING * self.size
    }
}
