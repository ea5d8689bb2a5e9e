//! Proving with a MILP.
//!
//! The strengthening rows that the root LP breaks are added first. Where there are many assignments, the MILP with split
//! sources comes next: it is a relaxation, so its bound holds, and its solutions are repaired into plans. Then the whole
//! MILP goes to the solver. Every bound comes through [`crate::program::proof`].

use wasteopt_base::Result;

use super::call::Call;
use super::driver::Milp;
use super::fixing::{Fixed, Fixing};
use super::solving::is_new_scale;
use crate::program::{Ending, Linear, Outcome};
use crate::run::Phase;

/// With fewer assignment columns, solving the split problem first gains nothing.
const MANY_ASSIGNMENTS: usize = 600;
/// Fewer strengthening rows than this are all added at once.
const FEW_LAZY_ROWS: usize = 200;
/// The split problem is solved to this share of the task's gap, which leaves the rest for making sources whole.
const SPLIT_GAP_SHARE: f64 = 0.3;
/// A repair is slow, so a split solution only gets one at once if it would close this share of the gap.
const WORTH_REPAIRING: f64 = 0.5;
/// Cuts that leave more than this share of the gap are too shallow for the solver to see.
const CUTS_LEAVE: f64 = 0.9;

impl<'a> Milp<'a> {
    /// Solves the MILP and reports its bounds to the run.
    ///
    /// If the MILP leaves out plans, none of them may be below `ceiling`. Returns the bound on its own plans.
    pub fn prove(&mut self, ceiling: f64) -> Result<f64> {
        let bound = self.solve_in_steps(usize::MAX, Some(ceiling))?;
        self.board.prove(bound.min(ceiling));
        Ok(bound)
    }

    /// Solves the MILP within `nodes` and returns a bound that holds for its own plans only.
    pub fn explore(&mut self, nodes: usize) -> Result<f64> {
        self.solve_in_steps(nodes, None)
    }

    /// For a MILP that relaxes the model: proves its bound within `nodes`, and returns its best solution.
    pub fn prove_relaxation(&self, nodes: usize) -> Result<Option<Vec<f64>>> {
        let outcome = self.solve(&self.program, Call { nodes, confirms: true, ..Call::PLAIN }, &mut |_| {})?;
        self.board.prove(outcome.bound);
        Ok(outcome.values)
    }

    /// The steps on the whole problem are few, and those on its parts many.
    fn phase(&self, name: &'static str, proves: Option<f64>) -> Phase<'a> {
        if proves == Some(f64::INFINITY) { self.board.phase(name) } else { self.board.minor_phase(name) }
    }

    fn solve_in_steps(&mut self, nodes: usize, proves: Option<f64>) -> Result<f64> {
        let fixing = self.strengthen(proves)?;
        let assignments = self.formulated.milp.is_assignment.iter().filter(|&&is_assignment| is_assignment).count();
        let mut bound = f64::NEG_INFINITY;
        if assignments >= MANY_ASSIGNMENTS {
            bound = self.solve_split(nodes, proves)?;
        }
        if bound < self.board.cutoff() {
            bound = bound.max(self.solve_whole(Call { nodes, proves, ..Call::IMPROVING }, &fixing)?);
        }
        Ok(bound)
    }

    /// Returns what the root LP says of the columns, if it was solved.
    fn strengthen(&mut self, proves: Option<f64>) -> Result<Fixing> {
        if self.lazy_added.len() < FEW_LAZY_ROWS {
            self.add_all_lazy_rows();
        } else if let Some(mut lp) = self.lp()? {
            let _phase = self.phase("root LP", proves);
            self.relax(&mut lp, proves)?;
            return self.fixing(lp);
        }
        Ok(Fixing::default())
    }

    pub(super) fn add_all_lazy_rows(&mut self) {
        let lazy = &self.formulated.milp.lazy;
        self.program.rows.extend(lazy, (0..lazy.len()).filter(|&row| !self.lazy_added[row]));
        self.lazy_added.fill(true);
    }

    /// Relaxes the assignments, which gives a bound, and repairs the solutions into plans.
    pub fn solve_split(&self, nodes: usize, proves: Option<f64>) -> Result<f64> {
        let _phase = self.phase("MILP with split sources", proves);
        let call = Call { nodes, proves, confirms: proves.is_some(), gap_share: SPLIT_GAP_SHARE, ..Call::IMPROVING };
        let mut last_repaired = f64::INFINITY;
        let mut repair_if_promising = |values: &[f64]| {
            let value = self.objective.value(values);
            let incumbent = self.board.value();
            if incumbent.is_infinite() || incumbent - value > WORTH_REPAIRING * (incumbent - self.board.bound()) {
                last_repaired = value;
                // A fault here comes up again in the whole MILP.
                self.repair(values, None).ok();
            }
        };
        let outcome = self.solve(&self.with_split_assignments(self.current()), call, &mut repair_if_promising)?;
        if let Some(ceiling) = proves {
            self.board.prove(outcome.bound.min(ceiling));
        }
        if let Some(values) = outcome.values
            && self.objective.value(&values) < last_repaired.min(self.board.cutoff())
        {
            self.repair(&values, None)?;
        }
        Ok(outcome.bound)
    }

    /// Asks the solver, and goes on without it if its numbers leave a gap.
    fn solve_whole(&self, call: Call, fixing: &Fixing) -> Result<f64> {
        let (bound, has_given_up) = self.ask_until_settled(call, fixing)?;
        match call.proves {
            Some(ceiling) if has_given_up => {
                self.note_spread();
                let _phase = self.phase("branch and bound with certified bounds", call.proves);
                self.branch_with_certificates(bound, ceiling, usize::MAX)
            }
            _ => Ok(bound),
        }
    }

    /// Asks the solver until the bound meets the incumbent, each time better prepared.
    ///
    /// Returns the bound, and whether it gave up with time left because no preparation would help.
    pub(super) fn ask_until_settled(&self, call: Call, fixing: &Fixing) -> Result<(f64, bool)> {
        let _phase = self.phase("MILP", call.proves);
        let mut call = Call { confirms: true, ..call };
        let mut bound = f64::NEG_INFINITY;
        let mut may_branch = call.uses_own_trees;
        while !self.board.is_over() {
            // The solver is least reliable on wide rows, and a small program does not need it.
            if may_branch && let Some(ceiling) = call.proves {
                if let Some(nodes) = self.nodes_if_delicate() {
                    bound = self.branch_with_certificates(bound, ceiling, nodes)?;
                    may_branch = false;
                }
                if self.board.settles(bound) {
                    break;
                }
            }
            let cuts_before = self.cuts.borrow().len();
            let answer_before = self.answer(call);
            let gap_before = self.board.value() - bound;
            let (outcome, is_outdated) = self.solve_what_is_left(call, fixing)?;
            if let Some(values) = &outcome.values {
                self.polish(values);
            }
            if outcome.ending == Ending::Unbounded {
                return Ok((self.unbounded_or_infeasible()?, false));
            }
            bound = bound.max(outcome.bound);
            if let Some(ceiling) = call.proves {
                self.board.prove(bound.min(ceiling));
            }
            let is_out_of_nodes = outcome.ending == Ending::Stopped && call.nodes < usize::MAX && !is_outdated;
            if self.board.settles(bound) || is_out_of_nodes {
                break;
            }
            // The solver is done, but the plan is not as good as it thought. A cut, the scale or its tolerance is why.
            let cuts_help =
                self.cuts.borrow().len() > cuts_before && self.board.value() - bound <= CUTS_LEAVE * gap_before;
            if !cuts_help && !is_outdated && !is_new_scale(answer_before, self.answer(call)) {
                if call.precise {
                    return Ok((bound, !self.board.is_over()));
                }
                call.precise = true;
            }
        }
        Ok((bound, false))
    }

    /// One call of the solver, without what the incumbent rules out. Also says whether a later plan has outdated that.
    fn solve_what_is_left(&self, call: Call, fixing: &Fixing) -> Result<(Outcome, bool)> {
        let mut program = self.current();
        let Fixed { beyond, outdated_below } = fixing.apply(&mut program, self.answer(call).unwrap_or(f64::INFINITY));
        let call = Call { proves: call.proves.map(|ceiling| ceiling.min(beyond)), outdated_below, ..call };
        let (outcome, is_outdated) = self.solve_at_this_scale(&program, call, &mut |values| self.submit(values))?;
        Ok((Outcome { bound: outcome.bound.min(beyond), ..outcome }, is_outdated))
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
