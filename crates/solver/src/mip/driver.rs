//! An encoding at work on one run: its program with the task's goal and limits, and the rows added since.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use good_lp::Variable;
use wasteopt_base::Result;

use super::call::Call;
use super::encoding::{Encoding, Formulated};
use crate::program::highs::Report;
use crate::program::{Ending, Label, Linear, Lp, Program, Rows, Values, narrowed};
use crate::run::{Affine, Board, Run};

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
    pub(super) suggested: Cell<f64>,
}

impl<'a> Milp<'a> {
    pub fn new<P>(encoding: &'a Encoding<'a, P>, run: &'a Run<P>) -> Self {
        Self::of(&encoding.formulated, run, Rc::new((encoding, run)))
    }

    fn of(formulated: &'a Formulated<'a>, board: &'a Board, plans: Rc<dyn Plans + 'a>) -> Self {
        let (mut program, task_rows) = formulated.restricted(&board.task, &[]);
        let lower = |affine: &Affine| {
            Linear::combine(affine.weights.iter().copied().zip(&formulated.objectives), affine.constant)
        };
        let mut objective = lower(&board.task.goal.linear);
        for pieces in &board.task.goal.maxima {
            // The largest of some pieces is a column that lies above each.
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

    /// The program with the task's rows, and the goal.
    pub fn into_program(self) -> (Program, Linear) {
        (self.program, self.objective)
    }

    pub(super) fn is_assignment(&self, column: usize) -> bool {
        self.formulated.milp.is_assignment.get(column) == Some(&true)
    }

    /// Whether a column is one of the few integer ones that decide the plan, such as a facility's size.
    pub(super) fn is_design(&self, column: usize) -> bool {
        self.program.integer[column] && !self.is_assignment(column)
    }

    /// The program with every cut so far.
    pub(super) fn current(&self) -> Program {
        let mut program = self.program.clone();
        program.rows.append(&self.cuts.borrow());
        program
    }

    /// That program with some columns fixed at a solution's values, rounded.
    pub(super) fn fixed_at(&self, values: &[f64], is_fixed: impl Fn(usize) -> bool) -> Program {
        let mut program = self.current();
        for (column, value) in values.iter().enumerate() {
            if is_fixed(column) {
                program.fix(column, value.round());
            }
        }
        program
    }

    /// A program in which a source may be split.
    pub(super) fn with_split_assignments(&self, mut program: Program) -> Program {
        for (column, is_integer) in program.integer.iter_mut().enumerate() {
            *is_integer &= !self.is_assignment(column);
        }
        program
    }

    /// The value from which solutions are of no use to this call, if there is one.
    pub(super) fn answer(&self, call: Call) -> Option<f64> {
        let enough = if call.uses_cutoff { self.board.task.enough } else { f64::INFINITY };
        Some(self.board.value().min(enough)).filter(|answer| answer.is_finite() && self.has_goal)
    }

    /// The relaxation, with every cut so far; `None` if it plainly has no solution.
    pub(super) fn lp(&self) -> Result<Option<Lp>> {
        let answer = self.answer(Call::PLAIN);
        narrowed(self.current()).map(|program| Lp::new(program, &self.objective, answer)).transpose()
    }

    /// Solves an LP, adding the strengthening rows that it breaks until it breaks none.
    pub(super) fn relax(&mut self, lp: &mut Lp, proves: Option<f64>) -> Result<Report> {
        loop {
            let report = lp.solve(&self.board.stop);
            let lazy = &self.formulated.milp.lazy;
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
            self.program.rows.append(&rows);
            for row in broken {
                self.lazy_added[row] = true;
            }
        }
    }
}
