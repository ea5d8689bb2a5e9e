//! The board that all methods of one solve share: the best plan, the best bound, and when to stop.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use rand::SeedableRng;

use super::task::Task;
use crate::error::Error;
use crate::stop::{Interrupt, Stop};

/// The same seed gives the same numbers on every platform.
pub type Random = rand::rngs::Xoshiro256PlusPlus;

/// How much a heuristic should do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effort {
    /// A quick start for the exact method, which waits for it.
    Opening,
    /// Whatever helps most while the exact method runs on another thread.
    Beside,
    /// Its best, until it stalls or time is up.
    Alone,
}

/// A plan that has passed the checker, with its mirrored objectives.
#[derive(Debug)]
pub struct Found<P: ?Sized> {
    pub plan: Arc<P>,
    pub objectives: Vec<f64>,
}

impl<P: ?Sized> Clone for Found<P> {
    fn clone(&self) -> Self {
        Self { plan: self.plan.clone(), objectives: self.objectives.clone() }
    }
}

pub(crate) struct Board<P> {
    pub best: Option<Found<P>>,
    pub value: f64,
    /// The least value of a plan that needs no allowance on the limits. Bounds are about such plans.
    strict_value: f64,
    /// Infinite once the task is proved infeasible.
    pub bound: f64,
    /// Valid plans met on the way, which a front can use.
    pub others: Vec<Found<P>>,
    pub unbounded: bool,
    /// A plan undercut a bound, so the solver's numbers failed.
    pub contradicted: bool,
    /// Which figures were too far apart for the solver, as a warning.
    pub spread: Option<String>,
    pub faults: Vec<Error>,
    /// What a method has to add to the plan's summary.
    pub findings: serde_json::Map<String, serde_json::Value>,
    workers: usize,
}

/// The checker: a plan's mirrored objectives, if it keeps every rule and fixed facility.
type Judge<P> = Box<dyn Fn(&P) -> Option<Vec<f64>> + Send + Sync>;

/// One solve in progress. Methods offer plans and bounds here, and read what the others have found.
pub struct Run<P> {
    pub(crate) task: Task,
    pub(crate) stop: Stop,
    pub(crate) seed: u64,
    /// Whether a second thread works on this run.
    pub(crate) has_company: bool,
    judge: Judge<P>,
    over: Interrupt,
    board: Mutex<Board<P>>,
    changed: Condvar,
}

impl<P> Run<P> {
    pub(crate) fn new(task: Task, stop: &Stop, seed: u64, judge: Judge<P>) -> Self {
        let over = Interrupt::default();
        let board = Board {
            best: None,
            value: f64::INFINITY,
            strict_value: f64::INFINITY,
            bound: f64::NEG_INFINITY,
            others: Vec::new(),
            unbounded: false,
            contradicted: false,
            spread: None,
            faults: Vec::new(),
            findings: serde_json::Map::new(),
            workers: 0,
        };
        Self {
            task,
            stop: stop.or(&over),
            seed,
            has_company: false,
            judge,
            over,
            board: Mutex::new(board),
            changed: Condvar::new(),
        }
    }

    pub(crate) fn board(&self) -> MutexGuard<'_, Board<P>> {
        crate::parallel::lock(&self.board)
    }

    /// What is asked.
    pub fn task(&self) -> &Task {
        &self.task
    }

    /// Whether to return at once: the task is settled, time is up, or the user interrupted.
    pub fn is_over(&self) -> bool {
        self.stop.is_due()
    }

    /// Checks a plan and keeps it if it is the best so far. Returns its value if it is valid and within the limits.
    pub fn offer(&self, plan: P) -> Option<f64> {
        let objectives = (self.judge)(&plan)?;
        self.take(Found { plan: Arc::new(plan), objectives })
    }

    pub(crate) fn take(&self, found: Found<P>) -> Option<f64> {
        const OTHERS_KEPT: usize = 40;
        let value = self.task.admits(&found.objectives).then(|| self.task.goal.value(&found.objectives));
        let mut board = self.board();
        // A settled board stays as it is, so that a result does not depend on when it is read.
        if self.over.is_raised() {
            return value;
        }
        let covers = |a: &Found<P>, b: &Found<P>| crate::pareto::covers(&a.objectives, &b.objectives);
        if !board.others.iter().any(|other| covers(other, &found)) {
            board.others.retain(|other| !covers(&found, other));
            let surplus = board.others.len().saturating_sub(OTHERS_KEPT);
            board.others.drain(..surplus);
            board.others.push(found.clone());
        }
        if let Some(value) = value.filter(|_| self.task.admits_within(&found.objectives, 0.0)) {
            board.strict_value = board.strict_value.min(value);
            if contradicts(board.bound, value) {
                (board.bound, board.contradicted) = (f64::NEG_INFINITY, true);
            }
        }
        if let Some(value) = value.filter(|&value| value < board.value) {
            (board.best, board.value) = (Some(found), value);
            self.settle(&board);
        }
        value
    }

    /// States that no plan within the task's limits is below `bound`. It must hold for the whole problem.
    pub fn prove(&self, bound: f64) {
        let (bound, mut board) = (self.task.round_bound(bound), self.board());
        if contradicts(bound, board.strict_value) {
            board.contradicted = true;
        } else if bound > board.bound && !self.over.is_raised() {
            board.bound = bound;
            self.settle(&board);
        }
    }

    fn settle(&self, board: &Board<P>) {
        if board.bound >= self.task.cutoff(board.value) {
            self.finish();
        }
    }

    pub(crate) fn finish(&self) {
        self.over.raise();
        self.changed.notify_all();
    }

    /// The best plan so far.
    pub fn best(&self) -> Option<Arc<P>> {
        self.board().best.as_ref().map(|found| found.plan.clone())
    }

    /// The best plan's value; infinite if there is none.
    pub fn value(&self) -> f64 {
        self.board().value
    }

    pub(crate) fn bound(&self) -> f64 {
        self.board().bound
    }

    /// Plans at or above this value need not be looked for.
    pub(crate) fn cutoff(&self) -> f64 {
        self.task.cutoff(self.value())
    }

    /// Whether nothing at or above this bound need be looked for.
    pub(crate) fn settles(&self, bound: f64) -> bool {
        self.task.round_bound(bound) >= self.cutoff()
    }

    /// A heuristic goes for plans below this. One that stays above the cutoff still lowers it.
    pub(crate) fn worthwhile(&self) -> f64 {
        let value = self.value();
        let ambition = if value.is_finite() { 0.01 * (value - self.task.cutoff(value)) } else { 0.0 };
        self.task.enough.min(value - ambition).max(self.cutoff())
    }

    /// A generator of its own for each `stream`.
    pub(crate) fn random(&self, stream: u64) -> Random {
        Random::seed_from_u64(self.seed.wrapping_mul(1_000_003).wrapping_add(stream))
    }

    pub(crate) fn enlist(&self, workers: usize) {
        self.board().workers += workers;
    }

    pub(crate) fn retire(&self, fault: Option<Error>) {
        let mut board = self.board();
        board.faults.extend(fault);
        board.workers -= 1;
        self.changed.notify_all();
    }

    /// Waits for the end without joining any thread, since HiGHS may overrun. `tick` gets the value and the bound.
    pub(crate) fn wait(&self, tick: &dyn Fn(f64, f64)) {
        let mut board = self.board();
        while board.workers > 0 && !self.is_over() {
            tick(board.value, board.bound);
            let pause = Duration::from_secs_f64(self.stop.seconds_left().min(0.05));
            board = self.changed.wait_timeout(board, pause).unwrap_or_else(PoisonError::into_inner).0;
        }
        self.over.raise();
    }
}

/// A plan may lean on the 10⁻⁶ to which the rules hold, and gain a few times that.
fn contradicts(bound: f64, value: f64) -> bool {
    bound > value + 1e-5 * value.abs().max(1e-3)
}
