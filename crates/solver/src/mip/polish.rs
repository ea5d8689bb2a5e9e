//! From a solver's solution to a checked plan.

use super::driver::{Call, Milp};
use crate::program::tolerance::{LAST_DIGITS, NEGLIGIBLE};
use crate::program::{Linear, Program};

/// Rounds of separation on one assignment of the integer columns.
const CUT_ROUNDS: usize = 80;
/// An amount below this share of its column's bound means nothing to a reader of the plan.
const TRACE: f64 = 1e-9;

impl Milp<'_> {
    /// Offers a solution as it is, or polished where that can make it valid or better.
    pub(super) fn submit(&self, values: &[f64]) {
        if self.passes_a_limit(values) || self.leaves_amounts_open() {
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
        let do_not_matter = tidy != values && (self.objective.value(&tidy) - value).abs() <= NEGLIGIBLE * value.abs();
        do_not_matter.then(|| offer(&tidy)).flatten().or_else(|| offer(values))
    }

    /// Rounds and fixes the integer columns, solves the rest afresh, and offers the plan.
    pub(super) fn polish(&self, values: &[f64]) -> Option<f64> {
        let mut rounded = values.to_vec();
        (0..values.len())
            .filter(|&column| self.program.integer[column])
            .for_each(|column| rounded[column] = values[column].round());
        let mut latest = rounded.clone();
        self.separate(&rounded);
        let sum = || Linear::combine(self.formulated.objectives.iter().map(|objective| (1.0, objective)), 0.0);
        let all_objectives = self.leaves_amounts_open().then(|| self.aiming_at(sum(), Program::default()));
        let solver = all_objectives.as_ref().unwrap_or(self);
        for _ in 0..CUT_ROUNDS {
            let mut program = self.current();
            (0..values.len())
                .filter(|&column| self.program.integer[column])
                .for_each(|column| program.fix(column, rounded[column]));
            let call = Call { confirms: true, ..Call::PLAIN };
            let Some(solution) = solver.solve(&program, call, &mut |_| {}).ok().and_then(|outcome| outcome.values)
            else {
                break;
            };
            latest = solution;
            if !self.separate(&latest) {
                break;
            }
        }
        self.offer(&latest)
    }

    fn separate(&self, values: &[f64]) -> bool {
        let milp = &self.formulated.milp;
        let broken = self
            .formulated
            .separate
            .as_ref()
            .map(|separate| separate(&milp.values(values), &self.board.task))
            .unwrap_or_default();
        for (linear, lower) in broken.iter().map(|constraint| milp.lower(constraint)) {
            self.cuts.borrow_mut().push_linear(&linear, lower, 0.0);
        }
        !broken.is_empty()
    }
}
