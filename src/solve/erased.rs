//! A model behind one interface, so that nothing above it is generic.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use serde_json::Value;
use wasteopt_base::{Error, ErrorKind, Id, Result};
use wasteopt_data::TableSpec;
use wasteopt_solver::mip::Milp;
use wasteopt_solver::program::tolerance::ROUNDING;
use wasteopt_solver::program::{Label, Linear, Program};
use wasteopt_solver::run::{AnyPlan, Board, Effort, Point, Run, Task};
use wasteopt_solver::search::metaheuristics::Trial;

use super::options::Method;
use super::problem::{Answer, Job, Problem};
use crate::models::contract::{Audit, Drawing, Facility, Formulation, Model, Objective, Setting, Summary, new_run};

/// More heuristic threads than this add nothing.
const MOST_THREADS: usize = 8;

/// A formulation with a task's rows, away from its model.
pub struct Lowered {
    pub program: Program,
    pub columns: Vec<Label>,
    pub rows: Vec<Label>,
    /// Mirrored.
    pub objectives: Vec<Linear>,
    pub caveat: Option<&'static str>,
}

pub trait AnyModel: Problem {
    fn name(&self) -> &'static str;
    fn rules(&self) -> &'static [(&'static str, &'static str)];
    fn plan_tables(&self) -> &'static [TableSpec];
    fn flatten(&self, plan: Value) -> Value;
    fn unflatten(&self, tables: Value) -> Value;
    fn default_gap(&self) -> f64;
    fn facilities(&self) -> Vec<Facility>;
    fn obstacles(&self, task: &Task) -> Vec<String>;
    fn parse(&self, plan: &Value) -> Result<Arc<dyn AnyPlan>>;
    fn check(&self, plan: &dyn AnyPlan) -> Audit;
    fn opened(&self, plan: &dyn AnyPlan) -> Vec<bool>;
    fn summary(&self, plan: &dyn AnyPlan) -> Summary;
    fn drawing(&self, plan: &dyn AnyPlan) -> Drawing;
    fn complete(&self, partial: &Arc<dyn AnyPlan>, task: &Task, job: &Job) -> Result<Answer>;
    /// With `strengthened`, the rows that the solver only adds when it needs them are all there.
    fn lower(&self, formulation: Formulation, task: &Task, strengthened: bool) -> Result<Lowered>;
    fn baselines(&self) -> Vec<(&'static str, &'static [Setting])>;
    /// The valid plans of the algorithm at this position.
    fn run_baseline(&self, position: usize, trial: &mut Trial) -> Vec<Point>;
}

pub struct Erased<M> {
    model: Arc<M>,
    objectives: Vec<Objective>,
}

type Work<M> = Box<dyn FnOnce(&M, &Run<<M as Model>::Plan>) -> Result<()> + Send>;

impl<M: Model> Erased<M> {
    pub fn new(model: M) -> Self {
        Self { objectives: model.objectives(), model: Arc::new(model) }
    }

    fn checked(&self, plan: Arc<dyn AnyPlan>) -> Option<Point> {
        Some(Point { objectives: self.check(&*plan).mirrored(&self.objectives)?, plan })
    }

    /// The plan without its idle parts, if it can do without them.
    fn lean(&self, point: Point, task: &Task) -> Point {
        let candidates = self.model.leaner(point.plan.typed(), task).into_iter();
        let keeps_limits = |lean: &Point| task.admits(&lean.objectives) || !task.admits(&point.objectives);
        let is_as_good = |lean: &Point| {
            let no_worse = |(new, old): (&f64, &f64)| *new <= old + ROUNDING * old.abs();
            lean.objectives.iter().zip(&point.objectives).all(no_worse) && keeps_limits(lean)
        };
        let allowed = candidates.filter(|plan| task.allows(&self.model.opened(plan)));
        allowed.filter_map(|plan| self.checked(Arc::new(plan))).find(is_as_good).unwrap_or(point)
    }

    fn with_lean_plans(&self, mut answer: Answer, task: &Task) -> Answer {
        answer.others = answer.others.into_iter().map(|other| self.lean(other, task)).collect();
        if let Some(best) = answer.best.take().map(|best| self.lean(best, task)) {
            answer.value = task.goal.value(&best.objectives);
            answer.bound = answer.bound.min(answer.value);
            answer.best = Some(best);
        }
        answer
    }

    /// The methods that work on a task, one for each thread.
    fn methods(job: &Job) -> Vec<Work<M>> {
        let searches = |count: usize, effort: Effort| {
            (1..=count.min(MOST_THREADS) as u64)
                .map(move |stream| -> Work<M> { Box::new(move |model, run| model.search(run, effort, stream)) })
        };
        match (job.formulation, job.method, job.threads) {
            (Formulation::Paper, ..) => vec![Box::new(|model, run| {
                Milp::new(&model.formulate(Formulation::Paper, run.task())?, run).prove_as_it_is()
            })],
            (_, Method::Exact, _) => vec![Box::new(|model, run| model.prove(run))],
            (_, Method::Heuristic, threads) => searches(threads, Effort::Alone).collect(),
            (_, Method::Auto, 1) => vec![Box::new(|model, run| {
                let opening = model.search(run, Effort::Opening, 1);
                let proof = if run.is_over() { Ok(()) } else { model.prove(run) };
                let rest = if run.is_over() { Ok(()) } else { model.search(run, Effort::Alone, 2) };
                proof.and(opening).and(rest)
            })],
            (_, Method::Auto, threads) => {
                let prove: Work<M> = Box::new(|model, run| model.prove(run));
                [prove].into_iter().chain(searches(threads - 1, Effort::Beside)).collect()
            }
        }
    }

    /// Runs each piece of work on a thread of its own, and keeps the deadline whatever they do.
    fn conduct(&self, task: &Task, job: &Job, work: Vec<Work<M>>) -> Result<Answer> {
        let step = task.goal.single().and_then(|objective| self.objectives[objective].step);
        let mut board = Board::new(Task { step, ..task.clone() }, &job.stop, job.seed);
        board.has_second_thread = job.threads > 1 && job.method == Method::Auto;
        board.is_mirrored = task.goal.single().is_some_and(|objective| self.objectives[objective].maximised);
        let run = Arc::new(new_run(&self.model, board));
        for start in &job.starts {
            run.take(start.clone());
        }
        let trivial_bound = task.goal.single().map_or(f64::NEG_INFINITY, |objective| task.lower[objective]);
        run.prove(trivial_bound);
        run.enlist(work.len());
        for work in work {
            let (model, own) = (self.model.clone(), run.clone());
            let thread = std::thread::Builder::new().stack_size(16 << 20).spawn(move || {
                let outcome = catch_unwind(AssertUnwindSafe(|| work(&model, &own)));
                own.retire(outcome.unwrap_or_else(|_| Err(Error::internal("a solver thread failed"))).err());
            });
            thread.map_err(|cause| Error::internal(format!("cannot start a thread: {cause}")))?;
        }
        run.wait(job.tick);

        let mut board = run.state();
        let mut answer = Answer {
            best: board.incumbent.clone(),
            value: board.value,
            bound: board.bound.min(board.value),
            unbounded: board.unbounded,
            ..Answer::default()
        };
        (answer.others, answer.findings) = (std::mem::take(&mut board.others), board.findings.clone());
        match board.faults.first() {
            Some(fault) if answer.best.is_none() && answer.bound <= trivial_bound && !job.stop.is_due() => {
                return Err(fault.clone());
            }
            _ => {
                answer.warnings = board
                    .faults
                    .iter()
                    .filter(|fault| fault.kind() != ErrorKind::TooLarge || job.method == Method::Exact)
                    .map(Error::to_string)
                    .collect()
            }
        }
        answer.warnings.extend(board.contradicted.then(|| "a bound from the solver was above a checked plan and was discarded; the instance's numbers may span too wide a range".to_owned()));
        if !answer.settles(task) && !answer.is_optimal() {
            answer.warnings.extend(board.spread.take());
        }
        Ok(answer)
    }
}

impl<M: Model> Problem for Erased<M> {
    fn objectives(&self) -> &[Objective] {
        &self.objectives
    }

    fn minimise(&self, task: &Task, job: &Job) -> Result<Answer> {
        let mut answer = self.conduct(task, job, Self::methods(job))?;
        // A method that gives up early leaves its time to the others, until there is a plan or a proof that there is none.
        let is_open = answer.best.is_none() && !answer.settles(task) && !answer.unbounded;
        let has_tried_all = job.formulation == Formulation::Paper || (job.method, job.threads) == (Method::Auto, 1);
        if is_open && !has_tried_all && !job.stop.is_due() {
            let all_in_turn = Job { method: Method::Auto, threads: 1, ..job.clone() };
            let any_plan = Task { gap: if job.method == Method::Heuristic { 1.0 } else { task.gap }, ..task.clone() };
            if let Ok(second) = self.conduct(&any_plan, &all_in_turn, Self::methods(&all_in_turn)) {
                answer = answer.followed_by(second);
            }
        }
        Ok(self.with_lean_plans(answer, task))
    }

    fn restore(&self, plan: &Value) -> Option<Point> {
        self.checked(self.parse(plan).ok()?)
    }
}

impl<M: Model> AnyModel for Erased<M> {
    fn name(&self) -> &'static str {
        M::NAME
    }

    fn rules(&self) -> &'static [(&'static str, &'static str)] {
        M::RULES
    }

    fn plan_tables(&self) -> &'static [TableSpec] {
        M::PLAN_TABLES
    }

    fn flatten(&self, plan: Value) -> Value {
        M::flatten(plan)
    }

    fn unflatten(&self, tables: Value) -> Value {
        M::unflatten(tables)
    }

    fn default_gap(&self) -> f64 {
        self.model.default_gap()
    }

    fn facilities(&self) -> Vec<Facility> {
        self.model.facilities()
    }

    fn obstacles(&self, task: &Task) -> Vec<String> {
        self.model.obstacles(task)
    }

    fn parse(&self, plan: &Value) -> Result<Arc<dyn AnyPlan>> {
        let plan: M::Plan = serde_path_to_error::deserialize(plan)
            .map_err(|cause| Error::input(format!("this is not a plan of {}: {cause}", M::NAME)))?;
        Ok(Arc::new(plan))
    }

    fn check(&self, plan: &dyn AnyPlan) -> Audit {
        self.model.check(plan.typed())
    }

    fn opened(&self, plan: &dyn AnyPlan) -> Vec<bool> {
        self.model.opened(plan.typed())
    }

    fn summary(&self, plan: &dyn AnyPlan) -> Summary {
        self.model.summary(plan.typed())
    }

    fn drawing(&self, plan: &dyn AnyPlan) -> Drawing {
        self.model.drawing(plan.typed())
    }

    fn complete(&self, partial: &Arc<dyn AnyPlan>, task: &Task, job: &Job) -> Result<Answer> {
        let partial = partial.clone().into_typed::<M::Plan>();
        // What the user's own plan has to no purpose must stay.
        let states_idle_parts = !self.model.leaner(&partial, task).is_empty();
        let answer = self.conduct(task, job, vec![Box::new(move |model, run| model.complete(&partial, run))])?;
        Ok(if states_idle_parts { answer } else { self.with_lean_plans(answer, task) })
    }

    fn lower(&self, formulation: Formulation, task: &Task, strengthened: bool) -> Result<Lowered> {
        let encoding = self.model.formulate(formulation, task)?.formulated;
        let names: Vec<Id> = self.objectives.iter().map(|objective| objective.name.as_str().into()).collect();
        let ((mut program, added), milp) = (encoding.restricted(task, &names), encoding.milp);
        let mut rows = [milp.rows, added].concat();
        if strengthened {
            program.rows.extend(&milp.lazy, 0..milp.lazy.len());
            rows.extend(milp.lazy_labels);
        }
        Ok(Lowered { program, columns: milp.columns, rows, objectives: encoding.objectives, caveat: encoding.caveat })
    }

    fn baselines(&self) -> Vec<(&'static str, &'static [Setting])> {
        self.model.baselines().iter().map(|baseline| (baseline.name, baseline.settings)).collect()
    }

    fn run_baseline(&self, position: usize, trial: &mut Trial) -> Vec<Point> {
        (self.model.baselines()[position].run)(&self.model, trial)
            .into_iter()
            .filter_map(|plan| self.checked(Arc::new(plan)))
            .collect()
    }
}
