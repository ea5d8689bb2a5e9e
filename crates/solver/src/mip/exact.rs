//! Proving with a MILP.

use wasteopt_base::Result;

use super::driver::{Call, Milp, is_new_scale};
use crate::program::{Ending, Linear, Program};

/// With fewer fine columns, solving the split problem first gains nothing.
const MANY_FINE: usize = 600;
/// Fewer strengthening rows than this are all added at once.
const FEW_LAZY_ROWS: usize = 200;
/// Cuts that leave more than this share of the gap are too shallow for the solver to see.
const CUTS_LEAVE: f64 = 0.9;

impl Milp<'_> {
    /// Solves the MILP and reports its bounds to the run.
    ///
    /// If the MILP leaves out plans, none of them may be below `ceiling`. Returns the bound on its own plans.
    pub fn prove(&mut self, ceiling: f64) -> Result<f64> {
        let bound = self.bound(usize::MAX, Some(ceiling))?;
        self.board.prove(bound.min(ceiling));
        Ok(bound)
    }

    /// Hands the whole MILP to the solver, with no other help.
    pub fn prove_as_it_is(&mut self) -> Result<()> {
        self.program.rows.extend(&self.formulated.milp.lazy, 0..self.lazy_added.len());
        self.board.prove(self.solve_whole(Call { proves: Some(f64::INFINITY), ..Call::FULL })?);
        Ok(())
    }

    /// Solves the MILP within `nodes` and returns a bound that holds for its own plans only.
    pub fn explore(&mut self, nodes: usize) -> Result<f64> {
        self.bound(nodes, None)
    }

    /// For a MILP that relaxes the model: proves its bound within `nodes`, and returns its best solution.
    pub fn prove_relaxation(&self, nodes: usize) -> Result<Option<Vec<f64>>> {
        let outcome = self.solve(&self.program, Call { nodes, confirms: true, ..Call::PLAIN }, &mut |_| {})?;
        self.board.prove(outcome.bound);
        Ok(outcome.values)
    }

    /// The program with the task's rows, and the goal.
    pub fn into_program(self) -> (Program, Linear) {
        (self.program, self.objective)
    }

    fn bound(&mut self, nodes: usize, proves: Option<f64>) -> Result<f64> {
        self.strengthen(proves)?;
        let call = Call { nodes, proves, ..Call::FULL };
        let split = if self.formulated.milp.fine.iter().filter(|&&fine| fine).count() >= MANY_FINE {
            self.solve_split(nodes, proves)?
        } else {
            f64::NEG_INFINITY
        };
        if split >= self.board.cutoff() {
            return Ok(split);
        }
        Ok(self.solve_whole(call)?.max(split))
    }

    pub(super) fn strengthen(&mut self, proves: Option<f64>) -> Result<()> {
        let lazy = &self.formulated.milp.lazy;
        if lazy.len() < FEW_LAZY_ROWS {
            self.program.rows.extend(lazy, (0..lazy.len()).filter(|&row| !self.lazy_added[row]));
            self.lazy_added.fill(true);
        } else if let Some(mut lp) = self.lp()? {
            self.relax(&mut lp, proves)?;
        }
        Ok(())
    }

    pub(super) fn split(&self, mut program: Program) -> Program {
        (0..program.columns())
            .filter(|&column| self.is_fine(column))
            .for_each(|column| program.integer[column] = false);
        program
    }

    /// Relaxes the fine columns, which gives a bound, and repairs the solutions into plans.
    pub fn solve_split(&self, nodes: usize, proves: Option<f64>) -> Result<f64> {
        let call = Call { nodes, proves, confirms: proves.is_some(), gap_share: 0.3, ..Call::FULL };
        let mut repaired = f64::INFINITY;
        let mut repair_if_promising = |values: &[f64]| {
            let (value, best, bound) = (self.objective.value(values), self.board.value(), self.board.bound());
            if best.is_infinite() || best - value > 0.5 * (best - bound) {
                repaired = value;
                // A fault here comes up again in the whole MILP.
                self.repair(values).ok();
            }
        };
        let outcome = self.solve(&self.split(self.current()), call, &mut repair_if_promising)?;
        if let Some(ceiling) = proves {
            self.board.prove(outcome.bound.min(ceiling));
        }
        match outcome.values {
            Some(values) if self.objective.value(&values) < repaired.min(self.board.cutoff()) => {
                self.repair(&values)?
            }
            _ => {}
        }
        Ok(outcome.bound)
    }

    /// Asks the solver until the bound meets the best plan, each time better prepared, and then goes on without it.
    fn solve_whole(&self, call: Call) -> Result<f64> {
        let mut call = Call { confirms: true, ..call };
        let mut bound = f64::NEG_INFINITY;
        let mut has_branched = false;
        while !self.board.is_over() {
            if let Some(ceiling) = call.proves.filter(|_| !has_branched) {
                if let Some(certified) = self.branch_if_delicate(bound, ceiling)? {
                    (bound, has_branched) = (certified, true);
                }
                if self.board.settles(bound) {
                    return Ok(bound);
                }
            }
            let (program, cuts, answer) = (self.current(), self.cuts.borrow().len(), self.answer(call));
            let gap = self.board.value() - bound;
            let (outcome, is_outdated) = self.solve_at_this_scale(&program, call, &mut |values| self.submit(values))?;
            if let Some(values) = &outcome.values {
                self.polish(values);
            }
            if outcome.ending == Ending::Unbounded {
                return self.unbounded_or_infeasible();
            }
            bound = bound.max(outcome.bound);
            if let Some(ceiling) = call.proves {
                self.board.prove(bound.min(ceiling));
            }
            let is_out_of_nodes = outcome.ending == Ending::Stopped && call.nodes < usize::MAX && !is_outdated;
            if self.board.settles(bound) || is_out_of_nodes {
                return Ok(bound);
            }
            // The solver is done, but the plan is not as good as it thought. A cut, the scale or its tolerance is why.
            let cuts_help = self.cuts.borrow().len() > cuts && self.board.value() - bound <= CUTS_LEAVE * gap;
            if !cuts_help && !is_new_scale(answer, self.answer(call)) {
                if call.precise {
                    break;
                }
                call.precise = true;
            }
        }
        match call.proves {
            Some(ceiling) if !self.board.is_over() => {
                self.note_spread();
                self.branch_with_certificates(bound, ceiling, usize::MAX)
            }
            _ => Ok(bound),
        }
    }

    /// The relaxation is unbounded, so the MILP is too, if it has a plan at all.
    fn unbounded_or_infeasible(&self) -> Result<f64> {
        let mut bound = f64::NEG_INFINITY;
        if self.board.incumbent().is_none() {
            let any_plan = self.aiming_at(Linear::default(), self.current());
            let call = Call { presolve: false, confirms: true, ..Call::PLAIN };
            let outcome = any_plan.solve(&any_plan.program, call, &mut |values| any_plan.submit(values))?;
            if let Some(values) = &outcome.values {
                any_plan.polish(values);
            }
            if outcome.bound == f64::INFINITY {
                bound = outcome.bound;
            }
        }
        if self.board.incumbent().is_some() {
            self.board.state().unbounded = true;
            self.board.finish();
        }
        Ok(bound)
    }
}
