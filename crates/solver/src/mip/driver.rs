//! An encoding at work on one run: solving it or parts of it, at the scale of the run's best plan.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use good_lp::Variable;
use wasteopt_base::Result;

use super::encoding::{Encoding, Formulated};
use crate::program::highs::Report;
use crate::program::proof::{self, Settings};
use crate::program::tolerance::NEGLIGIBLE;
use crate::program::{Ending, Label, Linear, Lp, Observer, Outcome, Program, Rows, Values, narrowed};
use crate::run::{Board, Run};

/// A program is worth preparing anew once the best value is this many times smaller.
const NEW_SCALE: f64 = 8.0;
/// The share of the task's gap that is left for the solver's tolerances.
const DOUBT_SHARE: f64 = 0.1;
/// A strengthening row is added once it is broken by this share of its largest coefficient.
const WORTH_ADDING: f64 = 1e-4;

/// The way between solutions and the run's plans, whatever their type.
pub(super) trait Plans {
    /// Offers the plan of a solution. Returns its value if it is valid and within the limits.
    fn offer(&self, solution: &Values) -> Option<f64>;

    /// The values that the incumbent decides, if the MILP can express it.
    fn incumbent(&self) -> Option<Vec<(Variable, f64)>>;
}

impl<P> Plans for (&Encoding<'_, P>, &Run<P>) {
    fn offer(&self, solution: &Values) -> Option<f64> {
        let (encoding, run) = self;
        run.offer((encoding.decode)(solution))
    }

    fn incumbent(&self) -> Option<Vec<(Variable, f64)>> {
        let (encoding, run) = self;
        (encoding.encode)(&*run.best()?)
    }
}

pub struct Milp<'a> {
    pub(super) formulated: &'a Formulated<'a>,
    pub(super) board: &'a Board,
    pub(super) plans: Rc<dyn Plans + 'a>,
    /// With the task's rows, and the strengthening rows found useful.
    pub(super) program: Program,
    pub(super) objective: Linear,
    /// Whether the objective is the run's goal, so that the run's best plan says what is worth looking for.
    has_goal: bool,
    /// Of the task's rows, which follow the encoding's.
    pub(super) task_rows: Vec<Label>,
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
    /// Solve again before believing that there is no solution.
    pub confirms: bool,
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
        confirms: false,
        gap_share: 1.0 - DOUBT_SHARE,
        fed: true,
        cut_off: true,
        proves: None,
    };
    pub const PLAIN: Self = Self { fed: false, cut_off: false, ..Self::FULL };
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
    /// Whether a plan has turned up at whose scale the solver would see more.
    fn is_outdated(&self) -> bool {
        let Some(now) = self.milp.answer(self.call) else { return false };
        let falls_short = self.is_blunted || self.doubt > DOUBT_SHARE * self.milp.board.task.margin(now);
        self.call.cut_off && falls_short && is_new_scale(self.answer, Some(now))
    }
}

pub(super) fn is_new_scale(before: Option<f64>, now: Option<f64>) -> bool {
    now.is_some_and(|now| before.is_none_or(|before| NEW_SCALE * now.abs() < before.abs()))
}

impl Observer for Listener<'_> {
    fn prepared(&mut self, doubt: f64, is_blunted: bool) {
        (self.doubt, self.is_blunted) = (doubt, is_blunted);
    }

    /// Past the run's cutoff by what the run takes off a bound for rounding.
    fn cutoff(&self) -> f64 {
        let cutoff = if self.call.cut_off { self.milp.board.cutoff() } else { f64::INFINITY };
        cutoff + 2.0 * NEGLIGIBLE * cutoff.abs()
    }

    fn found(&mut self, values: &[f64]) {
        (self.found)(values);
    }

    fn bounded(&mut self, bound: f64) -> bool {
        if let Some(ceiling) = self.call.proves {
            self.milp.board.prove(bound.min(ceiling));
        }
        !self.call.cut_off || (bound < self.milp.board.cutoff() && !self.is_outdated())
    }

    fn suggest(&mut self, incumbent: f64) -> Option<Vec<f64>> {
        let value = self.milp.board.value();
        let is_better = value < incumbent - NEGLIGIBLE * value.abs();
        if !self.call.fed || !is_better || value >= self.milp.suggested.replace(value) {
            return None;
        }
        self.milp.incumbent()
    }
}

impl<'a> Milp<'a> {
    pub fn new<P>(encoding: &'a Encoding<'a, P>, run: &'a Run<P>) -> Self {
        Self::of(&encoding.formulated, run, Rc::new((encoding, run)))
    }

    fn of(formulated: &'a Formulated<'a>, board: &'a Board, plans: Rc<dyn Plans + 'a>) -> Self {
        let (mut program, task_rows) = formulated.restricted(&board.task, &[]);
        let lower = |affine: &crate::run::Affine| {
            Linear::combine(affine.weights.iter().copied().zip(&formulated.objectives), affine.constant)
        };
        let mut objective = lower(&board.task.goal.linear);
        for pieces in &board.task.goal.maxima {
            let largest = program.add_column(f64::NEG_INFINITY, f64::INFINITY, false) as u32;
            objective.terms.push((largest, 1.0));
            for mut piece in pieces.iter().map(lower) {
                piece.terms.push((largest, -1.0));
                program.rows.push_linear(&piece, f64::NEG_INFINITY, 0.0);
            }
        }
        Self {
            formulated,
            board,
            plans,
            program,
            objective,
            has_goal: true,
            task_rows,
            cuts: RefCell::default(),
            lazy_added: vec![false; formulated.milp.lazy.len()],
            suggested: Cell::new(f64::INFINITY),
        }
    }

    /// The same MILP with other bounds.
    pub(super) fn within(&self, program: Program) -> Self {
        Self {
            program,
            objective: self.objective.clone(),
            task_rows: Vec::new(),
            cuts: RefCell::default(),
            lazy_added: Vec::new(),
            suggested: self.suggested.clone(),
            plans: self.plans.clone(),
            ..*self
        }
    }

    /// The same MILP with an objective that is not the run's goal.
    pub(super) fn aiming_at(&self, objective: Linear, program: Program) -> Self {
        Self { objective, has_goal: false, ..self.within(program) }
    }

    pub(super) fn is_fine(&self, column: usize) -> bool {
        self.formulated.milp.fine.get(column) == Some(&true)
    }

    /// The program with every cut so far.
    pub(super) fn current(&self) -> Program {
        let (mut program, cuts) = (self.program.clone(), self.cuts.borrow());
        program.rows.extend(&cuts, 0..cuts.len());
        program
    }

    /// The value from which solutions are of no use to this call, if there is one.
    pub(super) fn answer(&self, call: Call) -> Option<f64> {
        let enough = if call.cut_off { self.board.task.enough } else { f64::INFINITY };
        Some(self.board.value().min(enough)).filter(|answer| answer.is_finite() && self.has_goal)
    }

    pub(super) fn settings(&self, call: Call) -> Settings {
        let (answer, task) = (self.answer(call), &self.board.task);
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

    /// As [`solve`](Self::solve), until a plan turns up at whose scale the solver would see more. Says whether one did.
    pub(super) fn solve_at_this_scale(
        &self,
        program: &Program,
        call: Call,
        found: &mut dyn FnMut(&[f64]),
    ) -> Result<(Outcome, bool)> {
        if call.fed {
            self.suggested.set(f64::INFINITY);
        }
        let settings = self.settings(call);
        let mut listener = Listener { milp: self, call, found, answer: settings.answer, doubt: 0.0, is_blunted: false };
        let outcome = proof::solve(program, &self.objective, settings, &self.board.stop, &mut listener)?;
        Ok((outcome, listener.is_outdated()))
    }

    /// The run's best plan as a solution, if this MILP can express it.
    pub(super) fn incumbent(&self) -> Option<Vec<f64>> {
        let mut program = self.current();
        for (variable, value) in self.plans.incumbent()? {
            let column = self.formulated.milp.column(variable);
            if program.integer[column] {
                (program.lower[column]..=program.upper[column]).contains(&value).then(|| program.fix(column, value))?;
            }
        }
        self.solve(&program, Call { nodes: 10, ..Call::PLAIN }, &mut |_| {}).ok()?.values
    }

    /// The relaxation, with every cut so far; `None` if it plainly has no solution.
    pub(super) fn lp(&self) -> Result<Option<Lp>> {
        let answer = self.answer(Call::PLAIN);
        narrowed(self.current()).map(|program| Lp::new(program, &self.objective, answer)).transpose()
    }

    /// Solves an LP, adding the strengthening rows that it breaks until it breaks none.
    pub(super) fn relax(&mut self, lp: &mut Lp, proves: Option<f64>) -> Result<Report> {
        loop {
            let (report, lazy) = (lp.solve(&self.board.stop), &self.formulated.milp.lazy);
            let (Ending::Solved, Some(values)) = (report.ending, &report.values) else { return Ok(report) };
            if let Some(ceiling) = proves {
                self.board.prove(lp.bound().min(ceiling));
            }
            let size = |row: usize| lazy.terms(row).iter().map(|term| term.1.abs()).fold(0.0, f64::max);
            let broken: Vec<usize> = (0..lazy.len())
                .filter(|&row| !self.lazy_added[row] && lazy.violation(row, values) > WORTH_ADDING * size(row))
                .collect();
            if broken.is_empty() {
                return Ok(report);
            }
            let mut rows = Rows::default();
            rows.extend(lazy, broken.iter().copied());
            lp.add_rows(&rows)?;
            self.program.rows.extend(&rows, 0..rows.len());
            broken.into_iter().for_each(|row| self.lazy_added[row] = true);
        }
    }
}
