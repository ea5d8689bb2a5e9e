//! From a solution with a whole design and split sources to a plan. It proves nothing.
//!
//! The design is kept. The model's own rounding is tried first, and then the solver on a *core*: the assignments in use
//! and the idle ones with the least reduced costs.

use rand::seq::SliceRandom;
use wasteopt_base::{Result, Stop};

use super::call::Call;
use super::driver::Milp;
use super::encoding::Fractional;
use crate::program::tolerance::FRACTIONAL;
use crate::program::{Ending, Lp, Program, Reduced, shrink};

/// The idle assignments in a core: a fixed number, and more for each fractional one.
struct Core {
    fixed: usize,
    per_fractional: usize,
}

/// A small core nearly always holds a plan and is quick. The larger one is for when it does not.
const CORES: [Core; 2] = [Core { fixed: 60, per_fractional: 4 }, Core { fixed: 400, per_fractional: 20 }];
/// The solver finds its plans near the root, and proving the best of a core is of no use.
const CORE_NODES: usize = 100;
/// A core is solved to this share of the task's gap, since the design has used up some of it.
const CORE_GAP_SHARE: f64 = 0.3;

/// The LP's solution for a fixed design, in the columns that are left of it.
struct Assignments {
    reduced: Reduced,
    /// Infinite if there is no solution.
    value: f64,
    values: Vec<f64>,
    reduced_costs: Vec<f64>,
}

impl Assignments {
    /// Fixing columns at their values leaves an LP's optimum and its duals as they are.
    fn known(reduced: Reduced, value: f64, values: &[f64], lp: &Lp) -> Self {
        let all_costs = lp.reduced_costs();
        let reduced_costs = reduced.kept.iter().map(|&column| all_costs[column]).collect();
        Self { value, values: reduced.project(values), reduced_costs, reduced }
    }

    /// `answer` is about the value.
    fn solved(reduced: Reduced, answer: f64, stop: &Stop) -> Result<Self> {
        let mut lp = Lp::new(reduced.program.clone(), &reduced.objective, Some(answer))?;
        let report = lp.solve(stop);
        Ok(match report.values {
            Some(values) => Self { reduced, value: report.value, values, reduced_costs: lp.reduced_costs() },
            None => Self { reduced, value: f64::INFINITY, values: Vec::new(), reduced_costs: Vec::new() },
        })
    }
}

/// False if shrinking has ruled out a part of the solution, such as a share of a source that cannot fit whole.
fn still_holds(values: &[f64], reduced: &Reduced) -> bool {
    let left = reduced.expand(&reduced.project(values));
    left.iter().zip(values).all(|(left, value)| (left - value).abs() <= FRACTIONAL * value.abs().max(1.0))
}

impl Milp<'_> {
    /// Keeps a solution's design, and makes its assignments whole.
    ///
    /// `lp` is the LP that the solution is the optimum of, if there is one. That saves solving it again.
    pub(super) fn repair(&self, values: &[f64], lp: Option<&Lp>) -> Result<()> {
        let is_split =
            |column: usize| self.is_assignment(column) && (values[column] - values[column].round()).abs() > FRACTIONAL;
        if !(0..values.len()).any(is_split) {
            self.polish(values);
            return Ok(());
        }
        let fixed = self.fixed_at(values, |column| self.is_design(column));
        let Some(reduced) = shrink(&fixed, &self.objective, f64::INFINITY) else { return Ok(()) };
        if reduced.kept.is_empty() {
            self.polish(&reduced.expand(&[]));
            return Ok(());
        }
        let value = self.objective.value(values);
        let assignments = match lp {
            Some(lp) if still_holds(values, &reduced) => Assignments::known(reduced, value, values, lp),
            _ => Assignments::solved(reduced, value, &self.board.stop)?,
        };
        if assignments.value >= self.board.worthwhile() {
            return Ok(());
        }
        if !self.round_by_model(&assignments) {
            self.solve_cores(&fixed, &assignments)?;
        }
        Ok(())
    }

    /// Returns whether that gave a valid plan.
    fn round_by_model(&self, assignments: &Assignments) -> bool {
        let Some(round) = &self.formulated.round else { return false };
        let values = assignments.reduced.expand(&assignments.values);
        let mut reduced_costs = vec![f64::INFINITY; values.len()];
        for (&column, &cost) in assignments.reduced.kept.iter().zip(&assignments.reduced_costs) {
            reduced_costs[column] = cost;
        }
        let whole = round(&Fractional {
            milp: &self.formulated.milp,
            objectives: &self.formulated.objectives,
            values: &values,
            reduced_costs: &reduced_costs,
            board: self.board,
        });
        whole.is_some_and(|whole| self.polish(&whole).is_some())
    }

    fn solve_cores(&self, fixed: &Program, assignments: &Assignments) -> Result<()> {
        let Assignments { reduced, values, reduced_costs, .. } = assignments;
        let integers = (0..values.len()).filter(|&position| reduced.program.integer[position]);
        let (mut idle, used): (Vec<usize>, Vec<usize>) = integers.partition(|&position| values[position] <= FRACTIONAL);
        let fractional = used.iter().filter(|&&position| values[position] < 1.0 - FRACTIONAL).count();
        // Ties are many, and the columns' order would give them all to the first sources.
        idle.shuffle(&mut self.board.random(fractional as u64));
        idle.sort_by(|&a, &b| reduced_costs[a].total_cmp(&reduced_costs[b]));
        for core in CORES {
            let size = core.fixed + core.per_fractional * fractional;
            let mut program = fixed.clone();
            for &position in idle.iter().skip(size) {
                program.fix(reduced.kept[position], 0.0);
            }
            let call =
                Call { nodes: CORE_NODES, takes_incumbents: false, gap_share: CORE_GAP_SHARE, ..Call::IMPROVING };
            let outcome = self.solve(&program, call, &mut |values| self.submit(values))?;
            let is_too_dear = outcome.bound >= self.board.cutoff() && outcome.ending != Ending::Infeasible;
            let has_plan = outcome.values.is_some_and(|values| self.polish(&values).is_some());
            if has_plan || is_too_dear || size >= idle.len() {
                break;
            }
        }
        Ok(())
    }
}
