//! From a solver's solution to a checked plan.

use super::call::Call;
use super::driver::Milp;
use crate::program::tolerance::{LAST_DIGITS, LEEWAY, NEGLIGIBLE, SMALLEST_SIZE};
use crate::program::{Linear, Outcome, Program};

/// Rounds of separation on one assignment of the integer columns.
const CUT_ROUNDS: usize = 80;
/// An amount below this share of its column's bound means nothing to a reader of the plan.
const TRACE: f64 = 1e-9;

impl Milp<'_> {
    /// Offers a solution as it is, or polished where that can make it valid or better.
    pub(super) fn submit(&self, values: &[f64]) {
        if self.passes_a_limit(values) || self.breaks_a_row(values) || self.leaves_amounts_open() {
            if self.polish(values).is_none() {
                self.offer(values);
            }
        } else if self.offer(values).is_none() || self.formulated.separate.is_some() {
            self.polish(values);
        }
    }

    /// Whether there are continuous columns that the goal does not care about. They then serve the other objectives.
    fn leaves_amounts_open(&self) -> bool {
        let is_whole = |objective: &Linear| objective.terms.iter().all(|term| self.program.integer[term.0 as usize]);
        self.board.task.prefers_better()
            && is_whole(&self.objective)
            && !self.formulated.objectives.iter().all(is_whole)
    }

    fn passes_a_limit(&self, values: &[f64]) -> bool {
        let objectives: Vec<f64> = self.formulated.objectives.iter().map(|objective| objective.value(values)).collect();
        !self.board.task.admits_within(&objectives, LAST_DIGITS)
    }

    /// The checker would allow a little of that, but the plan could then beat the true optimum.
    fn breaks_a_row(&self, values: &[f64]) -> bool {
        let rows = &self.formulated.milp.program.rows;
        (0..rows.len()).any(|row| {
            let size: f64 =
                rows.terms(row).iter().map(|&(column, factor)| (factor * values[column as usize]).abs()).sum();
            rows.violation(row, values) > LEEWAY * size.max(SMALLEST_SIZE)
        })
    }

    /// Offers the plan without its traces, or with them if they matter to the goal or to a rule.
    pub(super) fn offer(&self, values: &[f64]) -> Option<f64> {
        let offer = |values: &[f64]| self.plans.offer(&self.formulated.milp.values(values));
        let program = &self.formulated.milp.program;
        let mut tidy = values.to_vec();
        for column in (0..program.columns()).filter(|&column| program.upper[column].is_finite()) {
            if !program.integer[column] && values[column].abs() < TRACE * program.upper[column] {
                tidy[column] = 0.0;
            }
        }
        let value = self.objective.value(values);
        let traces_matter = (self.objective.value(&tidy) - value).abs() > NEGLIGIBLE * value.abs();
        if tidy != values
            && !traces_matter
            && let Some(value) = offer(&tidy)
        {
            return Some(value);
        }
        offer(values)
    }

    /// Rounds and fixes the integer columns, solves the rest afresh, and offers the plan.
    pub(super) fn polish(&self, values: &[f64]) -> Option<f64> {
        let round = |(&value, &is_integer): (&f64, &bool)| if is_integer { value.round() } else { value };
        let mut latest: Vec<f64> = values.iter().zip(&self.program.integer).map(round).collect();
        self.separate(&latest);
        let mut for_all_objectives = None;
        if self.leaves_amounts_open() {
            let sum = Linear::combine(self.formulated.objectives.iter().map(|objective| (1.0, objective)), 0.0);
            for_all_objectives = Some(self.aiming_at(sum, Program::default()));
        }
        let solver = for_all_objectives.as_ref().unwrap_or(self);
        for _ in 0..CUT_ROUNDS {
            let program = self.fixed_at(values, |column| self.program.integer[column]);
            let outcome = solver.solve(&program, Call { confirms: true, ..Call::PLAIN }, &mut |_| {});
            let Ok(Outcome { values: Some(solution), .. }) = outcome else { break };
            latest = solution;
            if !self.separate(&latest) {
                break;
            }
        }
        self.offer(&latest)
    }

    /// Adds the model's cuts that a solution breaks. Returns whether there were any.
    fn separate(&self, values: &[f64]) -> bool {
        let Some(separate) = &self.formulated.separate else { return false };
        let milp = &self.formulated.milp;
        let broken = separate(&milp.values(values), &self.board.task);
        for (linear, lower) in broken.iter().map(|constraint| milp.lower(constraint)) {
            self.cuts.borrow_mut().push_linear(&linear, lower, 0.0);
        }
        !broken.is_empty()
    }
}
