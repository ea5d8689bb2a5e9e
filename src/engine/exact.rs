//! Proving with a MILP.

use super::milp::{Call, Milp};
use crate::error::Result;
use crate::milp::highs::Highs;
use crate::milp::{Ending, Linear, Program};

/// With fewer fine columns, solving the split problem first gains nothing.
const MANY_FINE: usize = 600;

impl<P> Milp<'_, P> {
    /// Solves the MILP and reports its bounds to the run.
    ///
    /// If the MILP leaves out plans, none of them may be below `ceiling`. Returns the bound on its own plans.
    pub fn prove(&mut self, ceiling: f64) -> Result<f64> {
        let bound = self.bound(usize::MAX, Some(ceiling))?;
        self.run.prove(bound.min(ceiling));
        Ok(bound)
    }

    /// Hands the whole MILP to the solver, with no other help.
    pub fn prove_as_it_is(&mut self) -> Result<()> {
        self.program.rows.extend(&self.encoding.milp.lazy, 0..self.lazy_added.len());
        self.run.prove(self.solve_whole(Call { proves: Some(f64::INFINITY), ..Call::FULL })?);
        Ok(())
    }

    /// Solves the MILP within `nodes` and returns a bound that holds for its own plans only.
    pub fn explore(&mut self, nodes: usize) -> Result<f64> {
        self.bound(nodes, None)
    }

    /// For a MILP that relaxes the model: proves its bound within `nodes`, and returns its best solution.
    pub fn prove_relaxation(&self, nodes: usize) -> Result<Option<Vec<f64>>> {
        let call = Call { nodes, ..Call::PLAIN };
        let mut outcome = self.solve(&self.program, call, &mut |_| {})?;
        if outcome.ending == Ending::Infeasible {
            outcome = self.solve(&self.program, Call { presolve: false, ..call }, &mut |_| {})?;
        }
        self.run.prove(outcome.bound);
        Ok(outcome.values)
    }

    /// The program with the task's rows, and the goal.
    pub fn into_program(self) -> (Program, Linear) {
        (self.program, self.objective)
    }

    fn bound(&mut self, nodes: usize, proves: Option<f64>) -> Result<f64> {
        self.strengthen(proves)?;
        let call = Call { nodes, proves, ..Call::FULL };
        let split = if self.encoding.milp.fine.iter().filter(|&&fine| fine).count() >= MANY_FINE {
            self.solve_split(nodes, proves)?
        } else {
            f64::NEG_INFINITY
        };
        if split >= self.run.cutoff() && split.is_finite() {
            return Ok(split);
        }
        let whole = self.solve_whole(call)?;
        Ok(whole.max(if split.is_finite() { split } else { whole }))
    }

    pub(super) fn strengthen(&mut self, proves: Option<f64>) -> Result<()> {
        let lazy = &self.encoding.milp.lazy;
        if lazy.len() < 200 {
            self.program.rows.extend(lazy, (0..lazy.len()).filter(|&row| !self.lazy_added[row]));
            self.lazy_added.fill(true);
        } else {
            self.relax(&mut Highs::new(&self.program, &self.objective, false)?, proves)?;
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
        let call = Call { nodes, proves, gap_share: 0.3, ..Call::FULL };
        let mut repaired = f64::INFINITY;
        let mut repair_if_promising = |values: &[f64]| {
            let (value, best, bound) = (self.objective.value(values), self.run.value(), self.run.bound());
            if best.is_infinite() || best - value > 0.5 * (best - bound) {
                repaired = value;
                // A fault here comes up again in the whole MILP.
                self.repair(values).ok();
            }
        };
        let outcome = self.solve(&self.split(self.current()), call, &mut repair_if_promising)?;
        if outcome.bound.is_finite() {
            call.proves.into_iter().for_each(|ceiling| self.run.prove(outcome.bound.min(ceiling)));
        }
        match outcome.values {
            Some(values) if self.objective.value(&values) < repaired.min(self.run.cutoff()) => self.repair(&values)?,
            _ => {}
        }
        Ok(outcome.bound)
    }

    fn solve_whole(&self, mut call: Call) -> Result<f64> {
        let mut bound = f64::NEG_INFINITY;
        while !self.run.is_over() {
            let (program, cuts) = (self.current(), self.cuts.borrow().len());
            let outcome = self.solve(&program, call, &mut |values| self.submit(values))?;
            outcome.values.iter().for_each(|values| {
                self.polish(values);
            });
            let undercut = call.proves == Some(f64::INFINITY)
                && outcome.bound > self.run.value() + 1e-5 * self.run.value().abs().max(1.0);
            match outcome.ending {
                // Presolve sometimes calls a feasible model infeasible.
                _ if call.presolve && (undercut || outcome.ending == Ending::Infeasible) => {
                    call.presolve = false;
                    continue;
                }
                Ending::Unbounded => return self.unbounded_or_infeasible(&program),
                _ => bound = bound.max(outcome.bound),
            }
            call.proves.into_iter().for_each(|ceiling| self.run.prove(bound.min(ceiling)));
            if outcome.ending != Ending::Solved || bound >= self.run.cutoff() {
                break;
            }
            // The solver is done but the plan is not as good as it thought: either a cut or its tolerance is why.
            if self.cuts.borrow().len() == cuts && std::mem::replace(&mut call.precise, true) {
                break;
            }
        }
        Ok(bound)
    }

    fn unbounded_or_infeasible(&self, program: &Program) -> Result<f64> {
        let mut highs = Highs::new(program, &Linear::default(), true)?;
        highs.set_text(c"presolve", c"off");
        match highs.solve(&self.run.stop, &mut ()).ending {
            Ending::Infeasible => return Ok(f64::INFINITY),
            Ending::Solved => {
                self.run.board().unbounded = true;
                self.run.finish();
            }
            _ => {}
        }
        Ok(f64::NEG_INFINITY)
    }
}
