//! What the methods share: solving on all cores, and booking and saving what comes back.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;
use wasteopt_base::{Error, Interrupt, Result, Stop, parallel};
use wasteopt_solver::run::{Goal, Point, Task};

use super::book::{Book, Floor};
use super::journal::{Event, Journal};
use super::result::Traced;
use crate::solve::{Answer, Job, Problem, Progress};

const PAYOFF_KEYS: [&str; 2] = ["ideal", "range"];

pub struct State {
    pub book: Book,
    journal: Journal,
    solved: FxHashMap<String, Option<Vec<f64>>>,
    solves: usize,
    warnings: Vec<String>,
    fault: Option<Error>,
}

/// Minimise one axis under limits on the others.
pub struct Probe {
    pub axis: usize,
    pub limits: Vec<f64>,
    pub gap: f64,
    pub absolute_gap: f64,
    pub enough: f64,
}

impl Probe {
    pub fn exact(axis: usize, limits: Vec<f64>) -> Self {
        Self { axis, limits, gap: 0.0, absolute_gap: 0.0, enough: f64::INFINITY }
    }
}

pub struct Tracer<'a> {
    problem: &'a dyn Problem,
    base: Task,
    /// The objective on each axis.
    pub axes: Vec<usize>,
    pub job: Job<'static>,
    unbounded: Interrupt,
    state: Mutex<State>,
    progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
}

impl<'a> Tracer<'a> {
    pub fn new(
        problem: &'a dyn Problem,
        base: &Task,
        axes: Vec<usize>,
        job: Job<'static>,
        journal: Journal,
        progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    ) -> Self {
        let (steps, unbounded): (Vec<_>, _) =
            (axes.iter().map(|&k| problem.objectives()[k].step).collect(), Interrupt::default());
        // Near 10¹² any relative allowance would swallow a whole step.
        let allowance =
            if problem.objectives().iter().all(|objective| objective.step.is_some()) { 0.0 } else { base.allowance };
        let state = State {
            book: Book::new(steps),
            journal,
            solved: FxHashMap::default(),
            solves: 0,
            warnings: Vec::new(),
            fault: None,
        };
        let job = Job { stop: job.stop.or(&unbounded), ..job };
        Self {
            problem,
            base: Task { allowance, ..base.clone() },
            axes,
            job,
            unbounded,
            state: Mutex::new(state),
            progress,
        }
    }

    pub fn state(&self) -> MutexGuard<'_, State> {
        parallel::lock(&self.state)
    }

    /// Of the problem, whether they are axes or not.
    pub fn objective_count(&self) -> usize {
        self.base.upper.len()
    }

    pub fn unlimited(&self) -> Vec<f64> {
        vec![f64::INFINITY; self.axes.len()]
    }

    fn vector(&self, point: &Point) -> Vec<f64> {
        self.axes.iter().map(|&k| point.objectives[k]).collect()
    }

    /// Takes in saved progress, and then the plans to start from. Saved plans are checked again.
    pub fn replay(&self, events: Vec<Event>) {
        let (mut state, count) = (self.state(), self.axes.len());
        for event in events {
            match event {
                Event::Point(plan) => {
                    if let Some(point) = self.problem.restore(&plan) {
                        state.book.add_point(point.clone(), self.vector(&point));
                    }
                }
                Event::Floor { below, axis } if below.len() == count => state.book.add_floor(Floor {
                    below: below.into_iter().map(|value| value.unwrap_or(f64::INFINITY)).collect(),
                    axis,
                }),
                Event::Polished(vector) => state
                    .book
                    .entries
                    .iter_mut()
                    .filter(|entry| entry.vector == vector)
                    .for_each(|entry| entry.polished = true),
                Event::Solved { task, found } if found.as_ref().is_none_or(|vector| vector.len() == count) => {
                    drop(state.solved.insert(task, found))
                }
                _ => {}
            }
        }
        self.job.starts.iter().for_each(|start| self.book(&mut state, start.clone()));
    }

    fn book(&self, state: &mut State, point: Point) {
        if self.base.admits(&point.objectives) && state.book.add_point(point.clone(), self.vector(&point)) {
            state.journal.append(|| Event::Point(point.plan.to_json()));
        }
    }

    pub fn rule_out_everything(&self) {
        self.state().book.add_floor(Floor { below: self.unlimited(), axis: 0 });
    }

    fn limited(&self, goal: Goal, limits: &[f64]) -> Task {
        let mut task = self.base.with_goal(goal);
        self.axes.iter().zip(limits).for_each(|(&k, &most)| task.limit(k, most));
        task
    }

    /// Solves on one thread from the best known plan, and books the best plan. A failure answers nothing.
    fn ask(&self, task: &Task, stop: &Stop, keep_others: bool) -> Answer {
        let start = {
            let state = self.state();
            let fitting =
                state.book.entries.iter().map(|entry| &entry.point).filter(|point| task.admits(&point.objectives));
            fitting.min_by(|a, b| task.goal.value(&a.objectives).total_cmp(&task.goal.value(&b.objectives))).cloned()
        };
        let outcome = self.problem.minimise(
            task,
            &Job { stop: stop.clone(), threads: 1, starts: start.into_iter().collect(), ..self.job.clone() },
        );
        let mut state = self.state();
        let mut answer = outcome.unwrap_or_else(|fault| {
            let warnings = vec![format!("a solve failed: {fault}")];
            state.fault = Some(fault);
            Answer { warnings, ..Answer::default() }
        });
        state.solves += 1;
        answer.warnings.retain(|warning| !state.warnings.contains(warning));
        state.warnings.append(&mut answer.warnings);
        if answer.unbounded {
            self.unbounded.raise();
        }
        answer.best.iter().for_each(|best| self.book(&mut state, best.clone()));
        for other in answer.others.drain(..).filter(|_| keep_others) {
            // A passing plan outside the ranges would widen them, and with them the tolerance.
            if self.vector(&other).iter().zip(&state.book.extent).all(|(value, extent)| *value <= extent.1) {
                self.book(&mut state, other);
            }
        }
        let (points, proved) = (state.book.entries.len(), state.book.proved());
        self.progress.iter().for_each(|show| {
            show(Progress { value: None, gap: proved.is_finite().then_some(proved), points: Some(points) })
        });
        answer
    }

    /// Solves, and books the region that the bound shows to be empty. Returns the vector found.
    pub fn probe(&self, probe: &Probe, stop: &Stop, keep_others: bool) -> Option<Vec<f64>> {
        let task = self.limited(Goal::objective(self.objective_count(), self.axes[probe.axis]), &probe.limits);
        let answer = self.ask(
            &Task { gap: probe.gap.max(task.gap), absolute_gap: probe.absolute_gap, enough: probe.enough, ..task },
            stop,
            keep_others,
        );
        let mut state = self.state();
        let mut below: Vec<f64> =
            probe.limits.iter().zip(&state.book.steps).map(|(most, step)| most + step.unwrap_or(0.0)).collect();
        below[probe.axis] = below[probe.axis].min(answer.bound);
        if answer.bound > f64::NEG_INFINITY {
            state.journal.append(|| Event::Floor {
                below: below.iter().map(|&value| value.is_finite().then_some(value)).collect(),
                axis: probe.axis,
            });
            state.book.add_floor(Floor { below, axis: probe.axis });
        }
        answer.best.map(|best| self.vector(&best))
    }

    /// Minimises any goal, unless a saved run already has. Returns the vector found.
    pub fn scalarise(&self, goal: Goal, limits: &[f64], stop: &Stop) -> Option<Vec<f64>> {
        let task = self.limited(goal, limits);
        let key = wasteopt_data::hash_text(&format!("{:?} {limits:?}", task.goal));
        if let Some(found) = self.state().solved.get(&key) {
            return found.clone();
        }
        let answer = self.ask(&task, stop, false);
        let found = answer.best.as_ref().map(|best| self.vector(best));
        if answer.settles(&task) {
            self.state().journal.append(|| Event::Solved { task: key, found: found.clone() });
        }
        found
    }

    /// A goal that weighs the axes.
    pub fn weigh(&self, weights: impl IntoIterator<Item = f64>, constant: f64) -> Goal {
        let mut all = vec![0.0; self.objective_count()];
        self.axes.iter().zip(weights).for_each(|(&k, weight)| all[k] = weight);
        Goal::weighted(all, constant)
    }

    /// Improves a point on each axis in turn, until it is not dominated or its time is up.
    pub fn polish(&self, mut vector: Vec<f64>, stop: &Stop) {
        for axis in 0..vector.len() {
            if !self.state().book.is_best_on(&vector, axis) {
                let mut limits = vector.clone();
                limits[axis] = f64::INFINITY;
                let found =
                    self.probe(&Probe::exact(axis, limits), &stop.share(1.0 / (vector.len() - axis) as f64), false);
                vector = found.filter(|found| found[axis] < vector[axis]).unwrap_or(vector);
            }
        }
        let mut state = self.state();
        state.book.entries.iter_mut().filter(|entry| entry.vector == vector).for_each(|entry| entry.polished = true);
        if !self.job.stop.is_due() {
            state.journal.append(|| Event::Polished(vector));
        }
    }

    /// Calls `work` with 0 to `count` − 1 on all cores, each with its fair share of `share` of the time left.
    pub fn in_parallel(&self, count: usize, share: f64, work: impl Fn(usize, &Stop) + Sync) {
        parallel::each(count, self.job.threads, &self.job.stop.share(share), work);
    }

    /// Finds each axis's best plan to within `gap`, unless a saved run has. False if there is no plan.
    pub fn anchor(&self, gap: f64) -> bool {
        self.in_parallel(self.axes.len(), 0.25, |axis, stop| {
            let is_known = {
                let book = &self.state().book;
                let lowest = |corner: &&super::book::Corner| {
                    corner.at.iter().enumerate().all(|(other, most)| most.is_infinite() == (other != axis))
                };
                book.is_infeasible() || book.corners.iter().find(lowest).is_some_and(|corner| corner.need <= 10.0 * gap)
            };
            if !is_known {
                self.probe(&Probe { gap, ..Probe::exact(axis, self.unlimited()) }, stop, false);
            }
        });
        if self.state().book.entries.is_empty() && !self.state().book.is_infeasible() && !self.job.stop.is_due() {
            self.probe(&Probe { gap: 1.0, ..Probe::exact(0, self.unlimited()) }, &self.job.stop, false);
        }
        !self.state().book.entries.is_empty()
    }

    /// The payoff table, from each axis's best plan improved on the others: the ideal and the range of each axis.
    ///
    /// A range of 0 is replaced by the size of the values. `None` if there is no plan.
    pub fn payoff(&self) -> Option<Vec<(f64, f64)>> {
        // A resumed run keeps its table, which later points could change, so that it asks the same questions.
        if let [Some(ideal), Some(range)] = PAYOFF_KEYS.map(|key| self.state().solved.get(key).cloned().flatten()) {
            return Some(ideal.into_iter().zip(range).collect());
        }
        self.anchor(0.0).then_some(())?;
        let best_on = |axis: usize| {
            self.state()
                .book
                .entries
                .iter()
                .map(|entry| entry.vector.clone())
                .min_by(|a, b| a[axis].total_cmp(&b[axis]).then(wasteopt_base::pareto::lexicographic(a, b)))
        };
        self.in_parallel(self.axes.len(), 0.15, |axis, stop| {
            best_on(axis).into_iter().for_each(|vector| self.polish(vector, stop))
        });
        let table: Vec<Vec<f64>> = (0..self.axes.len()).filter_map(best_on).collect();
        let extent = wasteopt_base::pareto::extent(self.axes.len(), table.iter().map(Vec::as_slice));
        let payoff = extent.into_iter().map(|(least, most)| {
            (least, if most - least > 1e-12 * least.abs() { most - least } else { least.abs().max(1.0) })
        });
        for (key, values) in PAYOFF_KEYS
            .into_iter()
            .zip(<[Vec<f64>; 2]>::from(payoff.clone().unzip()))
            .filter(|_| !self.job.stop.is_due())
        {
            self.state().journal.append(|| Event::Solved { task: key.to_owned(), found: Some(values) });
        }
        Some(payoff.collect())
    }

    /// `asked` is the tolerance, if the method proves one.
    pub fn finish(self, asked: Option<f64>) -> Result<Traced> {
        let State { book, journal, solves, mut warnings, fault, .. } =
            self.state.into_inner().unwrap_or_else(PoisonError::into_inner);
        if self.unbounded.is_raised() {
            return Err(Error::input(
                "an objective is unbounded, so there is no front; limit it with --at-most or --at-least",
            ));
        }
        if let Some(fault) = fault.filter(|_| book.entries.is_empty() && !book.is_infeasible()) {
            return Err(fault);
        }
        warnings.extend(journal.fault.map(|fault| format!("progress is no longer saved: {fault}")));
        Ok(Traced::of(book, self.axes, asked, solves, warnings))
    }
}
