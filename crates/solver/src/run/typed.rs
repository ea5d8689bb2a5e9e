//! A solve in progress, as a model's methods see it.

use std::ops::Deref;
use std::sync::Arc;

use super::board::Board;
use super::draws::Draws;
use super::phase::Phase;
use super::point::{AnyPlan, Point};
use super::task::Task;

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

/// The checker: a plan's mirrored objectives, if it keeps every rule and fixed facility.
type Judge<P> = Box<dyn Fn(&P) -> Option<Vec<f64>> + Send + Sync>;

/// One solve in progress. Methods offer plans and bounds here, and read what the others have found.
///
/// Values and bounds are those of the [`Task`]'s goal, which is minimised.
pub struct Run<P> {
    board: Arc<Board>,
    judge: Judge<P>,
    // As functions, so that the methods ask nothing of `P`.
    erase: fn(P) -> Arc<dyn AnyPlan>,
    restore: fn(Arc<dyn AnyPlan>) -> Arc<P>,
}

impl<P> Run<P> {
    #[doc(hidden)]
    pub fn new(board: Board, judge: Judge<P>) -> Self
    where
        P: AnyPlan,
    {
        Self { board: Arc::new(board), judge, erase: |plan| Arc::new(plan), restore: <dyn AnyPlan>::into_typed }
    }

    #[doc(hidden)]
    pub fn board(&self) -> &Arc<Board> {
        &self.board
    }

    /// What is asked.
    pub fn task(&self) -> &Task {
        &self.board.task
    }

    /// Whether to return at once: the task is settled, time is up, or the user interrupted.
    pub fn is_over(&self) -> bool {
        self.board.is_over()
    }

    /// Checks a plan and keeps it if it is the best so far. Returns its value if it is valid and within the limits.
    pub fn offer(&self, plan: P) -> Option<f64> {
        let objectives = (self.judge)(&plan)?;
        self.board.take(Point { plan: (self.erase)(plan), objectives })
    }

    /// States that no plan within the task's limits is below `bound`. It must hold for the whole problem.
    pub fn prove(&self, bound: f64) {
        self.board.prove(bound);
    }

    /// The best plan so far.
    pub fn best(&self) -> Option<Arc<P>> {
        self.board.incumbent().map(|point| (self.restore)(point.plan))
    }

    /// The best plan's value; infinite if there is none.
    pub fn value(&self) -> f64 {
        self.board.value()
    }

    /// The best bound so far; minus infinity if there is none.
    pub fn bound(&self) -> f64 {
        self.board.bound()
    }

    /// Plans at or above this value need not be looked for, so a bound that reaches it ends the run.
    pub fn cutoff(&self) -> f64 {
        self.board.cutoff()
    }

    /// The seconds until the time limit.
    pub fn seconds_left(&self) -> f64 {
        self.board.stop.seconds_left()
    }

    /// Random numbers from the user's seed. Each `stream` has its own, and gives the same ones on every call.
    pub fn draws(&self, stream: u64) -> Draws {
        Draws(self.board.random(stream))
    }

    /// Names a step for the log. It lasts until the [`Phase`] is dropped.
    pub fn phase<'a>(&'a self, name: &'a str) -> Phase<'a> {
        self.board.phase(name)
    }
}

/// All that does not depend on the plan's type is the board's, and so is compiled once.
#[doc(hidden)]
impl<P> Deref for Run<P> {
    type Target = Board;

    fn deref(&self) -> &Board {
        &self.board
    }
}
