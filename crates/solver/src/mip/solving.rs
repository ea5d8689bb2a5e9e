//! Calling the solver at the scale of the run's incumbent, and passing plans and bounds both ways while it works.

use wasteopt_base::Result;

use super::call::{Call, DOUBT_SHARE};
use super::driver::Milp;
use crate::program::proof::{self, Settings};
use crate::program::tolerance::NEGLIGIBLE;
use crate::program::{Observer, Outcome, Program};

/// A program is worth preparing anew once the best value is this many times smaller.
const NEW_SCALE: f64 = 8.0;
/// The nodes for the columns that a plan leaves open, which are nearly always continuous.
const TRANSLATING_NODES: usize = 10;

pub fn is_new_scale(before: Option<f64>, now: Option<f64>) -> bool {
    now.is_some_and(|now| before.is_none_or(|before| NEW_SCALE * now.abs() < before.abs()))
}

struct Listener<'a> {
    milp: &'a Milp<'a>,
    call: Call,
    found: &'a mut dyn FnMut(&[f64]),
    /// The answer that the program was prepared for, and what that preparation costs.
    answer: Option<f64>,
    doubt: f64,
    is_blunted: bool,
}

impl Listener<'_> {
    /// Whether a plan has turned up that rules out much more, or at whose scale the solver would see more.
    fn is_outdated(&self) -> bool {
        let Some(now) = self.milp.answer(self.call) else { return false };
        let falls_short = self.is_blunted || self.doubt > DOUBT_SHARE * self.milp.board.task.margin(now);
        let would_see_more = falls_short && is_new_scale(self.answer, Some(now));
        self.call.uses_cutoff && (would_see_more || now < self.call.outdated_below)
    }
}

impl Observer for Listener<'_> {
    fn prepared(&mut self, doubt: f64, is_blunted: bool) {
        (self.doubt, self.is_blunted) = (doubt, is_blunted);
    }

    /// Past the run's cutoff by what the run takes off a bound for rounding.
    fn cutoff(&self) -> f64 {
        let cutoff = if self.call.uses_cutoff { self.milp.board.cutoff() } else { f64::INFINITY };
        cutoff + 2.0 * NEGLIGIBLE * cutoff.abs()
    }

    fn found(&mut self, values: &[f64]) {
        (self.found)(values);
    }

    fn bounded(&mut self, bound: f64) -> bool {
        if let Some(ceiling) = self.call.proves {
            self.milp.board.prove(bound.min(ceiling));
        }
        !self.call.uses_cutoff || (bound < self.milp.board.cutoff() && !self.is_outdated())
    }

    fn suggest(&mut self, incumbent: f64) -> Option<Vec<f64>> {
        let value = self.milp.board.value();
        let is_better = value < incumbent - NEGLIGIBLE * value.abs();
        if !self.call.takes_incumbents || !is_better {
            return None;
        }
        let last_suggested = self.milp.suggested.replace(value);
        if value >= last_suggested {
            return None;
        }
        self.milp.incumbent()
    }
}

impl Milp<'_> {
    pub(super) fn settings(&self, call: Call) -> Settings {
        let answer = self.answer(call);
        let task = &self.board.task;
        Settings {
            // Twice the answer rules out what is prohibitive, and leaves an ordinary program as it is.
            ceiling: answer.map_or(f64::INFINITY, |answer| answer + answer.abs()),
            answer,
            relative_gap: call.gap_share * task.working_gap(),
            absolute_gap: call.gap_share * task.absolute_gap,
            nodes: call.nodes,
            seed: self.board.seed,
            presolve: call.presolve,
            precise: call.precise,
            confirms: call.confirms,
            uses_own_tree: call.uses_own_trees,
        }
    }

    /// Solves `program`, which has this MILP's columns. `found` gets each improving solution.
    pub(super) fn solve(&self, program: &Program, call: Call, found: &mut dyn FnMut(&[f64])) -> Result<Outcome> {
        let mut bound = f64::NEG_INFINITY;
        loop {
            let (outcome, is_outdated) = self.solve_at_this_scale(program, call, found)?;
            bound = bound.max(outcome.bound);
            if bound >= self.board.cutoff() || !is_outdated || self.board.is_over() {
                return Ok(Outcome { bound, ..outcome });
            }
        }
    }

    /// As [`solve`](Self::solve), until a plan turns up that outdates the program. Says whether one did.
    pub(super) fn solve_at_this_scale(
        &self,
        program: &Program,
        call: Call,
        found: &mut dyn FnMut(&[f64]),
    ) -> Result<(Outcome, bool)> {
        if call.takes_incumbents {
            self.suggested.set(f64::INFINITY);
        }
        let settings = self.settings(call);
        let mut listener = Listener { milp: self, call, found, answer: settings.answer, doubt: 0.0, is_blunted: false };
        let outcome = proof::solve(program, &self.objective, settings, &self.board.stop, &mut listener)?;
        Ok((outcome, listener.is_outdated()))
    }

    /// The run's incumbent as a solution, if this MILP can express it.
    pub(super) fn incumbent(&self) -> Option<Vec<f64>> {
        let mut program = self.current();
        for (variable, value) in self.plans.incumbent()? {
            let column = self.formulated.milp.column(variable);
            if !program.integer[column] {
                continue;
            }
            if !(program.lower[column]..=program.upper[column]).contains(&value) {
                return None;
            }
            program.fix(column, value);
        }
        self.solve(&program, Call { nodes: TRANSLATING_NODES, ..Call::PLAIN }, &mut |_| {}).ok()?.values
    }
}
