//! A dive in the LP: round design columns up, a few at a time, and solve again until all are whole. It proves nothing.
//!
//! Up is the safe way, since more or larger facilities seldom make a plan infeasible. Where they do, the last step is undone.

use wasteopt_base::Result;

use super::driver::Milp;
use crate::program::tolerance::FRACTIONAL;
use crate::program::{Ending, Lp};

/// A column without bounds could be raised for ever, so a dive has this many steps, and some more for each column.
const STEPS: usize = 100;
const STEPS_PER_COLUMN: usize = 4;
/// Columns that cost less than this share of the dearest fractional one wait, since they follow from it.
const DEAR: f64 = 0.1;
/// One step raises at most one in this many of the dear columns: more saves solves, and makes worse plans.
const BATCH_DIVISOR: usize = 8;
/// A column only joins a batch if it is this near the next whole number.
const NEARLY_UP: f64 = 0.4;

/// A column that the last step raised.
#[derive(Clone, Copy)]
struct Raised {
    column: usize,
    lower_before: f64,
}

/// The LP, with the bounds that the dive has set.
struct Dive {
    lp: Lp,
    lower: Vec<f64>,
    upper: Vec<f64>,
    raised: Vec<Raised>,
}

impl Dive {
    fn raise(&mut self, columns: &[usize], values: &[f64]) {
        self.raised.clear();
        for &column in columns {
            self.raised.push(Raised { column, lower_before: self.lower[column] });
            self.set_lower(column, values[column].ceil());
        }
    }

    /// Undoes a batch but for its first column, or rounds a single column down instead. False if nothing is left to undo.
    fn back_off(&mut self) -> bool {
        let undone = match self.raised[..] {
            [] => return false,
            [Raised { column, lower_before }] => {
                self.upper[column] = (self.lower[column] - 1.0).max(lower_before);
                self.raised.split_off(0)
            }
            _ => self.raised.split_off(1),
        };
        for Raised { column, lower_before } in undone {
            self.set_lower(column, lower_before);
        }
        true
    }

    fn set_lower(&mut self, column: usize, lower: f64) {
        self.lower[column] = lower;
        self.lp.set_bounds(column, lower, self.upper[column]);
    }
}

impl Milp<'_> {
    /// Dives, and repairs what is left into a plan. Returns whether it reached a solution of the relaxation.
    pub fn dive(&mut self) -> Result<bool> {
        let Some(lp) = self.lp()? else { return Ok(false) };
        let costs = self.objective.dense(self.program.columns());
        let (lower, upper) = lp.bounds();
        let mut dive = Dive { lp, lower, upper, raised: Vec::new() };
        for _ in 0..STEPS + STEPS_PER_COLUMN * self.program.columns() {
            let report = self.relax(&mut dive.lp, None)?;
            let (Ending::Solved, Some(values)) = (report.ending, report.values) else {
                if self.board.is_over() || !dive.back_off() {
                    break;
                }
                continue;
            };
            let batch = self.next_batch(&values, &costs);
            if batch.is_empty() {
                self.repair(&values, Some(&dive.lp))?;
                return Ok(true);
            }
            dive.raise(&batch, &values);
        }
        Ok(false)
    }

    /// The fractional design columns to raise next: dear ones, and among those the nearest to whole.
    fn next_batch(&self, values: &[f64], costs: &[f64]) -> Vec<usize> {
        let shortfall = |column: usize| (values[column] - FRACTIONAL).ceil() - values[column];
        let mut fractional: Vec<usize> =
            (0..values.len()).filter(|&column| self.is_design(column) && shortfall(column) > FRACTIONAL).collect();
        let dearest = fractional.iter().map(|&column| costs[column].abs()).fold(0.0, f64::max);
        fractional.retain(|&column| costs[column].abs() >= DEAR * dearest);
        fractional.sort_by(|&a, &b| shortfall(a).total_cmp(&shortfall(b)));
        let most = fractional.len() / BATCH_DIVISOR;
        let nearly_up = fractional[..most].iter().take_while(|&&column| shortfall(column) < NEARLY_UP).count();
        fractional.truncate(nearly_up.max(1));
        fractional
    }
}
