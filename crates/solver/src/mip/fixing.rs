//! Fixing integer columns by the root LP's reduced costs.
//!
//! The solver does that too, but keeps the rest of a large program as it is. Beginning again on what a good plan leaves
//! makes every LP smaller, and the cuts stronger.

use wasteopt_base::Result;

use super::driver::Milp;
use crate::program::proof::Held;
use crate::program::{Lp, Program};

/// In a smaller program, the solver's LPs are quick anyway, and a new beginning would only lose its tree.
const MANY_COLUMNS: usize = 10_000;
/// The solver begins again once a plan rules out one in this many of the design columns that it was given.
const COLUMNS_PER_RULED_OUT: usize = 5;
/// How far every facility is opened for its reduced cost: enough to break strengthening rows, and too little to move prices.
const AJAR: f64 = 1e-3;

#[derive(Default)]
pub struct Fixing {
    /// The design columns that the LP has at a bound, the dearest to move first.
    held: Vec<Held>,
    design_columns: usize,
}

/// What a fixing has done to a program.
pub struct Fixed {
    /// No solution that it has ruled out is below this.
    pub beyond: f64,
    /// With a plan below this, it would be worth doing again.
    pub outdated_below: f64,
}

impl Milp<'_> {
    /// `lp` is the root's, and solved.
    ///
    /// The prices on a closed facility's rows are nearly arbitrary, and mostly leave it a reduced cost of 0. So they are
    /// taken from an LP in which all are ajar. Any prices give a bound on the real program.
    pub(super) fn fixing(&mut self, mut lp: Lp) -> Result<Fixing> {
        if self.program.columns() < MANY_COLUMNS {
            return Ok(Fixing::default());
        }
        let design: Vec<usize> = (0..self.program.columns()).filter(|&column| self.is_design(column)).collect();
        let (lower, upper) = lp.bounds();
        for &column in &design {
            lp.set_bounds(column, (lower[column] + AJAR).min(upper[column]), upper[column]);
        }
        // The rows that only this LP needs would slow the solver down.
        let before = (self.program.rows.clone(), self.lazy_added.clone());
        self.relax(&mut lp, None)?;
        (self.program.rows, self.lazy_added) = before;

        let mut held = lp.held_columns(lower, upper);
        held.retain(|held| self.is_design(held.column));
        held.sort_by(|a, b| b.otherwise.total_cmp(&a.otherwise));
        Ok(Fixing { held, design_columns: design.len() })
    }
}

impl Fixing {
    /// Fixes the columns that no solution up to `answer` can move.
    pub fn apply(&self, program: &mut Program, answer: f64) -> Fixed {
        let (fixed, left) = self.held.split_at(self.held.partition_point(|held| held.otherwise > answer));
        for held in fixed {
            program.fix(held.column, held.value);
        }
        if !fixed.is_empty() {
            log::debug!("reduced costs fix {} of {} design columns", fixed.len(), self.design_columns);
        }
        let worth_ruling_out = (self.design_columns - fixed.len()) / COLUMNS_PER_RULED_OUT;
        Fixed {
            beyond: fixed.last().map_or(f64::INFINITY, |held| held.otherwise),
            outdated_below: left.get(worth_ruling_out).map_or(f64::NEG_INFINITY, |held| held.otherwise),
        }
    }
}
