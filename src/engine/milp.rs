//! An encoding at work on one run: solving parts of it, and turning solutions into checked plans.

use std::cell::{Cell, RefCell};

use super::encoding::Encoding;
use super::run::Run;
use crate::error::Result;
use crate::milp::highs::Highs;
use crate::milp::{Ending, Linear, Observer, Outcome, Program, Rows, binary};

/// Rounds of separation on one assignment of the integer columns.
const CUT_ROUNDS: usize = 80;
/// Below this many integer columns, HiGHS's restarts and sub-MIP heuristics cost more than they save.
const FEW_INTEGERS: usize = 300;
/// A few seconds of the search without cuts, after which HiGHS takes over.
const BINARY_NODES: usize = 3_000_000;

pub struct Milp<'a, P> {
    pub(super) encoding: &'a Encoding<'a, P>,
    pub(super) run: &'a Run<P>,
    /// With the task's rows, and the strengthening rows found useful.
    pub(super) program: Program,
    pub(super) objective: Linear,
    /// Rows from the encoding's separator.
    pub(super) cuts: RefCell<Rows>,
    pub(super) lazy_added: Vec<bool>,
    /// The value of the last plan that was translated for the solver.
    suggested: Cell<f64>,
}

/// How one call of the solver is made.
#[derive(Clone, Copy)]
pub(super) struct Call {
    pub nodes: usize,
    pub presolve: bool,
    pub precise: bool,
    /// A share of the task's gap.
    pub gap_share: f64,
    /// Start from the run's best plan, and pass on later ones.
    pub fed: bool,
    /// Stop once nothing better than the run's best plan can be left.
    pub cut_off: bool,
    /// Bounds hold for the whole problem up to this value.
    pub proves: Option<f64>,
}

impl Call {
    pub const FULL: Self = Self {
        nodes: usize::MAX,
        presolve: true,
        precise: false,
        gap_share: 0.9,
        fed: true,
        cut_off: true,
        proves: None,
    };
    pub const PLAIN: Self = Self { fed: false, cut_off: false, ..Self::FULL };
}

struct Listener<'a, P> {
    milp: &'a Milp<'a, P>,
    reduced: &'a crate::milp::Reduced,
    call: Call,
    found: &'a mut dyn FnMut(&[f64]),
}

impl<P> Observer for Listener<'_, P> {
    fn found(&mut self, values: &[f64]) {
        (self.found)(&self.reduced.expand(values));
    }

    fn bounded(&mut self, bound: f64) -> bool {
        if let Some(ceiling) = self.call.proves {
            self.milp.run.prove(bound.min(ceiling));
        }
        !self.call.cut_off || bound < self.milp.run.cutoff()
    }

    fn suggest(&mut self, incumbent: f64) -> Option<Vec<f64>> {
        let value = self.milp.run.value();
        if !self.call.fed || value >= incumbent - 1e-9 * value.abs() || value >= self.milp.suggested.replace(value) {
            return None;
        }
        let values = self.milp.incumbent()?;
        Some(self.reduced.kept.iter().map(|&column| values[column]).collect())
    }
}

impl<'a, P> Milp<'a, P> {
    pub fn new(encoding: &'a Encoding<'a, P>, run: &'a Run<P>) -> Self {
        let (mut program, _) = encoding.restricted(&run.task, &[]);
        let lower = |affine: &super::Affine| {
            Linear::combine(affine.weights.iter().copied().zip(&encoding.objectives), affine.constant)
        };
        let mut objective = lower(&run.task.goal.linear);
        for pieces in &run.task.goal.maxima {
            // The pieces are relative deviations; counting thousandths keeps the solver's tolerance small beside them.
            let largest = (program.add_column(f64::NEG_INFINITY, f64::INFINITY, false) as u32, 1e-3);
            objective.terms.push(largest);
            for mut piece in pieces.iter().map(lower) {
                piece.terms.push((largest.0, -largest.1));
                program.rows.push_linear(&piece, f64::NEG_INFINITY, 0.0);
            }
        }
        Self {
            encoding,
            run,
            program,
            objective,
            cuts: RefCell::default(),
            lazy_added: vec![false; encoding.milp.lazy.len()],
            suggested: Cell::new(f64::INFINITY),
        }
    }

    /// The same MILP with other bounds.
    pub(super) fn within(&self, program: Program) -> Self {
        Self {
            program,
            objective: self.objective.clone(),
            cuts: RefCell::default(),
            lazy_added: Vec::new(),
            suggested: self.suggested.clone(),
            ..*self
        }
    }

    pub(super) fn is_fine(&self, column: usize) -> bool {
        self.encoding.milp.fine.get(column) == Some(&true)
    }

    /// The program with every cut so far.
    pub(super) fn current(&self) -> Program {
        let (mut program, cuts) = (self.program.clone(), self.cuts.borrow());
        program.rows.extend(&cuts, 0..cuts.len());
        program
    }

    /// Solves `program`, which has this MILP's columns. `found` gets each improving solution.
    pub(super) fn solve(&self, program: &Program, call: Call, found: &mut dyn FnMut(&[f64])) -> Result<Outcome> {
        let Some(reduced) = program.reduce(&self.objective) else {
            return Ok(Outcome { ending: Ending::Infeasible, bound: f64::INFINITY, values: None });
        };
        if reduced.kept.is_empty() {
            return Ok(Outcome {
                ending: Ending::Solved,
                bound: reduced.objective.constant,
                values: Some(reduced.expand(&[])),
            });
        }
        // Past the cutoff by what the run takes off a bound for rounding.
        let cutoff = || {
            Some(self.run.cutoff())
                .filter(|cutoff| call.cut_off && cutoff.is_finite())
                .map_or(f64::INFINITY, |cutoff| cutoff + 2e-9 * cutoff.abs())
        };
        let mut improved = |values: &[f64]| {
            found(&reduced.expand(values));
            cutoff()
        };
        if let Some(outcome) = binary::solve(
            &reduced.program,
            &reduced.objective,
            cutoff(),
            call.nodes.saturating_mul(100).min(BINARY_NODES),
            &self.run.stop,
            &mut improved,
        ) {
            return Ok(Outcome { values: outcome.values.map(|values| reduced.expand(&values)), ..outcome });
        }
        let (mut highs, task) = (Highs::new(&reduced.program, &reduced.objective, true)?, &self.run.task);
        highs.set_gaps(call.gap_share * task.working_gap(), call.gap_share * task.absolute_gap);
        highs.set_whole(c"mip_max_nodes", call.nodes);
        highs.set_whole(c"random_seed", (self.run.seed % 1_000_000) as usize);
        highs.set_flag(c"mip_heuristic_run_feasibility_jump", false);
        let integers = reduced.program.integer.iter().filter(|&&integer| integer).count();
        highs.set_flag(c"mip_allow_cut_separation_at_nodes", integers >= 3 * FEW_INTEGERS);
        if integers < FEW_INTEGERS {
            for option in [
                c"mip_allow_restart",
                c"mip_heuristic_run_rins",
                c"mip_heuristic_run_rens",
                c"mip_heuristic_run_root_reduced_cost",
            ] {
                highs.set_flag(option, false);
            }
        }
        if !call.presolve {
            highs.set_text(c"presolve", c"off");
        }
        if call.precise {
            highs.set_number(c"mip_feasibility_tolerance", 1e-9);
        }
        if call.precise || integers == 0 {
            highs.set_number(c"primal_feasibility_tolerance", 1e-9);
        }
        if call.fed {
            self.suggested.set(f64::INFINITY);
        }
        let outcome = highs.solve(&self.run.stop, &mut Listener { milp: self, reduced: &reduced, call, found });
        Ok(Outcome { values: outcome.values.map(|values| reduced.expand(&values)), ..outcome })
    }

    /// The run's best plan as a solution, if this MILP can express it.
    pub(super) fn incumbent(&self) -> Option<Vec<f64>> {
        let mut program = self.current();
        for (variable, value) in (self.encoding.encode)(&*self.run.best()?)? {
            let column = self.encoding.milp.column(variable);
            if program.integer[column] {
                (program.lower[column]..=program.upper[column]).contains(&value).then(|| program.fix(column, value))?;
            }
        }
        self.solve(&program, Call { nodes: 10, ..Call::PLAIN }, &mut |_| {}).ok()?.values
    }

    /// Offers a solution as it is, or polished if the checker refuses that or the rows only approximate.
    pub(super) fn submit(&self, values: &[f64]) {
        if self.offer(values).is_none() || self.encoding.separate.is_some() {
            self.polish(values);
        }
    }

    fn offer(&self, values: &[f64]) -> Option<f64> {
        self.run.offer((self.encoding.decode)(&self.encoding.milp.values(values)))
    }

    /// Rounds and fixes the integer columns, solves the rest afresh, and offers the plan.
    pub(super) fn polish(&self, values: &[f64]) -> Option<f64> {
        let mut rounded = values.to_vec();
        (0..values.len())
            .filter(|&column| self.program.integer[column])
            .for_each(|column| rounded[column] = values[column].round());
        let mut latest = rounded.clone();
        self.separate(&rounded);
        // Where the goal does not care about the continuous columns, they serve the other objectives.
        let indifferent = self.run.task.prefers_better()
            && self.objective.terms.iter().all(|term| self.program.integer[term.0 as usize]);
        let all_objectives = indifferent.then(|| Self {
            objective: Linear::combine(self.encoding.objectives.iter().map(|objective| (1.0, objective)), 0.0),
            ..self.within(Program::default())
        });
        let solver = all_objectives.as_ref().unwrap_or(self);
        for _ in 0..CUT_ROUNDS {
            let mut program = self.current();
            (0..values.len())
                .filter(|&column| self.program.integer[column])
                .for_each(|column| program.fix(column, rounded[column]));
            let Some(solution) =
                solver.solve(&program, Call::PLAIN, &mut |_| {}).ok().and_then(|outcome| outcome.values)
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
        let milp = &self.encoding.milp;
        let broken = self
            .encoding
            .separate
            .as_ref()
            .map(|separate| separate(&milp.values(values), &self.run.task))
            .unwrap_or_default();
        for (linear, lower) in broken.iter().map(|constraint| milp.lower(constraint)) {
            self.cuts.borrow_mut().push_linear(&linear, lower, 0.0);
        }
        !broken.is_empty()
    }

    /// Solves an LP, adding the strengthening rows that it breaks until it breaks none.
    pub(super) fn relax(&mut self, highs: &mut Highs, proves: Option<f64>) -> Result<Outcome> {
        loop {
            let (outcome, lazy) = (highs.solve(&self.run.stop, &mut ()), &self.encoding.milp.lazy);
            let (Ending::Solved, Some(values)) = (outcome.ending, &outcome.values) else { return Ok(outcome) };
            proves.into_iter().for_each(|ceiling| self.run.prove(outcome.bound.min(ceiling)));
            let size = |row: usize| lazy.terms(row).iter().map(|term| term.1.abs()).fold(0.0, f64::max);
            let broken: Vec<usize> = (0..lazy.len())
                .filter(|&row| !self.lazy_added[row] && lazy.violation(row, values) > 1e-4 * size(row))
                .collect();
            if broken.is_empty() {
                return Ok(outcome);
            }
            let mut rows = Rows::default();
            rows.extend(lazy, broken.iter().copied());
            highs.add_rows(&rows)?;
            self.program.rows.extend(&rows, 0..rows.len());
            broken.into_iter().for_each(|row| self.lazy_added[row] = true);
        }
    }
}
