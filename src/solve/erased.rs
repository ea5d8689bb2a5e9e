//! A model behind one interface, so that nothing above it is generic.

use std::sync::Arc;

use serde_json::Value;
use wasteopt_base::{Error, Id, Result};
use wasteopt_data::{TableSpec, Tables};
use wasteopt_solver::mip::Milp;
use wasteopt_solver::program::tolerance::ROUNDING;
use wasteopt_solver::program::{Label, Linear, Program};
use wasteopt_solver::run::{AnyPlan, Effort, Point, Run, Task, Worker};
use wasteopt_solver::search::metaheuristics::Trial;

use super::methods::{self, Role};
use super::options::Method;
use super::problem::{Answer, Job, Problem};
use crate::models::contract::{
    Audit, Basis, Drawing, Facility, Formulation, Leg, Model, Objective, Phrasing, Setting, Summary, new_run,
};

/// The plans of a sketch that are kept, which limits its memory.
const MOST_SKETCHED: usize = 2000;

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
    fn numbered_customers(&self) -> Result<(Id, Vec<Id>)>;
    fn default_gap(&self) -> f64;
    fn facilities(&self) -> Vec<Facility>;
    /// The positions of the facilities whose rows say so.
    fn must_open(&self) -> &[usize];
    fn legs(&self) -> Vec<Leg<'_>>;
    fn obstacles(&self, task: &Task, phrasing: &Phrasing) -> Vec<String>;
    fn parse(&self, plan: &Value) -> Result<Arc<dyn AnyPlan>>;
    fn check(&self, plan: &dyn AnyPlan) -> Audit;
    fn opened(&self, plan: &dyn AnyPlan) -> Vec<bool>;
    fn summary(&self, plan: &dyn AnyPlan) -> Summary;
    fn basis(&self) -> Option<Basis>;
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
    /// Positions among the facilities.
    must_open: Vec<usize>,
}

fn play<M: Model>(role: Role, model: &M, run: &Run<M::Plan>) -> Result<()> {
    match role {
        Role::Paper => Milp::new(&model.formulate(Formulation::Paper, run.task())?, run).prove_as_it_is(),
        Role::Exact => model.prove(run),
        Role::Heuristic { effort, stream } => model.search(run, effort, stream),
        Role::AllInTurn => {
            // A method that fails leaves the others their turn.
            let opening = model.search(run, Effort::Opening, 1);
            let proof = if run.is_over() { Ok(()) } else { model.prove(run) };
            let rest = if run.is_over() { Ok(()) } else { model.search(run, Effort::Alone, 2) };
            proof.and(opening).and(rest)
        }
    }
}

fn warn_of_unused_units<M: Model>(model: &M, tables: &Tables) {
    let units = tables.units();
    if units.period.is_some() && model.basis().is_some_and(|basis| basis.cost_days.is_some()) {
        tables.warn(format!("the `period` of `units` is not used, as `{}` has its own; remove it", M::NAME));
    }
    if units.emissions.is_some() && model.objectives().iter().all(|objective| objective.name != "emissions") {
        tables.warn("the `emissions` of `units` is not used, as this instance counts none; remove it".to_owned());
    }
}

impl<M: Model> Erased<M> {
    pub fn new(model: M) -> Self {
        Self { objectives: model.objectives(), model: Arc::new(model), must_open: Vec::new() }
    }

    pub fn read(tables: &Tables) -> Result<Self> {
        let model = M::read(tables)?;
        if model.legs().iter().all(|leg| leg.is_driven) {
            tables.warn_of_detour_on_roads();
        }
        warn_of_unused_units(&model, tables);
        let facilities = model.facilities().into_iter().enumerate();
        let flagged = facilities.filter(|(_, facility)| tables.must_open(facility.table, &facility.id));
        Ok(Self { must_open: flagged.map(|(position, _)| position).collect(), ..Self::new(model) })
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
        if let Some(best) = answer.best.take() {
            answer.replace_best(self.lean(best, task), task);
        }
        answer
    }

    fn new_run(&self, task: &Task, job: &Job) -> Arc<Run<M::Plan>> {
        Arc::new(new_run(&self.model, methods::new_board(&self.objectives, task, job)))
    }

    /// The work of a thread, which owns the model and the run.
    fn worker(
        &self,
        name: String,
        run: &Arc<Run<M::Plan>>,
        work: impl FnOnce(&M, &Run<M::Plan>) -> Result<()> + Send + 'static,
    ) -> Worker {
        let model = self.model.clone();
        let run = run.clone();
        Worker { name, work: Box::new(move || work(&model, &run)) }
    }

    fn attempt(&self, task: &Task, job: &Job) -> Result<Answer> {
        let run = self.new_run(task, job);
        let worker = |role: Role| self.worker(role.thread_name(), &run, move |model, run| play(role, model, run));
        let roles = Role::of(job, self.model.proves_on_many_cores());
        run.cores.add(job.threads.saturating_sub(roles.len()));
        run.board().conduct(roles.into_iter().map(worker).collect(), job.follow)?;
        methods::answer(&run, task, job)
    }
}

impl<M: Model> Problem for Erased<M> {
    fn objectives(&self) -> &[Objective] {
        &self.objectives
    }

    fn minimise(&self, task: &Task, job: &Job) -> Result<Answer> {
        let mut answer = self.attempt(task, job)?;
        // A method that gives up early leaves its time to the others, until there is a plan or a proof that there is none.
        let is_open = answer.best.is_none() && !answer.settles(task) && !answer.unbounded;
        let has_tried_all = job.formulation == Formulation::Paper || (job.method, job.threads) == (Method::Auto, 1);
        if is_open && !has_tried_all && !job.stop.is_due() {
            let all_in_turn = Job { method: Method::Auto, threads: 1, ..job.clone() };
            let any_plan = Task { gap: if job.method == Method::Heuristic { 1.0 } else { task.gap }, ..task.clone() };
            if let Ok(second) = self.attempt(&any_plan, &all_in_turn) {
                answer = answer.followed_by(second);
            }
        }
        Ok(self.with_lean_plans(answer, task))
    }

    fn sketch(&self, task: &Task, job: &Job) -> Vec<Point> {
        let mut board = methods::new_board(&self.objectives, task, job);
        board.most_others = MOST_SKETCHED;
        let run = Arc::new(new_run(&self.model, board));
        let worker = |stream: u64| {
            self.worker(format!("sketch {stream}"), &run, move |model, run| {
                model.sketch(run, stream);
                Ok(())
            })
        };
        // If no thread starts, the solves that follow will say so.
        drop(run.board().conduct((1..=job.threads as u64).map(worker).collect(), job.follow));
        let points = std::mem::take(&mut run.state().others);
        points.into_iter().map(|point| self.lean(point, task)).collect()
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
        self.model.plan_tables()
    }

    fn flatten(&self, plan: Value) -> Value {
        M::flatten(plan)
    }

    fn unflatten(&self, tables: Value) -> Value {
        M::unflatten(tables)
    }

    fn numbered_customers(&self) -> Result<(Id, Vec<Id>)> {
        self.model.numbered_customers()
    }

    fn default_gap(&self) -> f64 {
        self.model.default_gap()
    }

    fn facilities(&self) -> Vec<Facility> {
        self.model.facilities()
    }

    fn must_open(&self) -> &[usize] {
        &self.must_open
    }

    fn legs(&self) -> Vec<Leg<'_>> {
        self.model.legs()
    }

    fn obstacles(&self, task: &Task, phrasing: &Phrasing) -> Vec<String> {
        self.model.phrased_obstacles(task, phrasing)
    }

    fn parse(&self, plan: &Value) -> Result<Arc<dyn AnyPlan>> {
        let plan: M::Plan = serde_path_to_error::deserialize(plan)
            .map_err(|cause| Error::input(format!("this is not a plan of {}: {cause}", M::NAME)))?;
        Ok(Arc::new(plan))
    }

    fn check(&self, plan: &dyn AnyPlan) -> Audit {
        let mut audit = self.model.check(plan.typed());
        // Only of a valid plan can a model say what it opens.
        if !self.must_open.is_empty() && audit.violations.is_empty() {
            let (facilities, opened) = (self.model.facilities(), self.model.opened(plan.typed()));
            for &position in self.must_open.iter().filter(|&&position| !opened[position]) {
                audit.fail(
                    "must-open",
                    &facilities[position].id,
                    "it has `must_open`, but the plan does not open it".into(),
                );
            }
        }
        audit
    }

    fn opened(&self, plan: &dyn AnyPlan) -> Vec<bool> {
        self.model.opened(plan.typed())
    }

    fn summary(&self, plan: &dyn AnyPlan) -> Summary {
        self.model.summary(plan.typed())
    }

    fn basis(&self) -> Option<Basis> {
        self.model.basis()
    }

    fn drawing(&self, plan: &dyn AnyPlan) -> Drawing {
        self.model.drawing(plan.typed())
    }

    fn complete(&self, partial: &Arc<dyn AnyPlan>, task: &Task, job: &Job) -> Result<Answer> {
        let partial = partial.clone().into_typed::<M::Plan>();
        // What the user's own plan has to no purpose must stay.
        let states_idle_parts = !self.model.leaner(&partial, task).is_empty();
        let run = self.new_run(task, job);
        let worker = self.worker("completion".to_owned(), &run, move |model, run| model.complete(&partial, run));
        run.board().conduct(vec![worker], job.follow)?;
        let answer = methods::answer(&run, task, job)?;
        Ok(if states_idle_parts { answer } else { self.with_lean_plans(answer, task) })
    }

    fn lower(&self, formulation: Formulation, task: &Task, strengthened: bool) -> Result<Lowered> {
        let encoding = self.model.formulate(formulation, task)?.formulated;
        let names: Vec<Id> = self.objectives.iter().map(|objective| objective.name.as_str().into()).collect();
        let (mut program, added) = encoding.restricted(task, &names);
        let milp = encoding.milp;
        let mut rows = [milp.rows, added].concat();
        if strengthened {
            program.rows.append(&milp.lazy);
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
