//! What a solve, a front or a check can be told.

use std::sync::Arc;
use std::time::Instant;

use serde::Serialize;
use wasteopt_base::{GRACE, Interrupt, Stop};

use crate::models::contract::Formulation;

/// How a plan is looked for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// Heuristic and exact method side by side, each feeding the other.
    #[default]
    Auto,
    /// The exact method alone.
    Exact,
    /// The heuristic alone, until it stalls. It may have no bound.
    Heuristic,
}

/// The state of a run, for a live display or a plot over time.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Progress {
    /// When this held, in seconds from the start of a solve or a front.
    pub seconds: f64,
    /// What a solve's `value`, `bound` and `gap` are of. A compromise first solves for each objective alone.
    pub objective: Option<String>,
    /// The best value of a solve so far.
    pub value: Option<f64>,
    /// No plan is better than this.
    pub bound: Option<f64>,
    /// The gap of a solve, or the tolerance of a front as a share of its ranges.
    pub gap: Option<f64>,
    /// The points of a front so far.
    pub points: Option<usize>,
}

/// The options of the command, under the same names. Start from [`Options::default`].
#[derive(Clone, Default, Serialize)]
#[non_exhaustive]
pub struct Options {
    /// What to optimise, in order; for a front, the objectives to use. Empty for the model's first, or all.
    pub objectives: Vec<String>,
    /// A weighted compromise instead, unless empty.
    pub weights: Vec<(String, f64)>,
    /// A goal programme instead. An objective that is not named has its optimum as its goal.
    pub goals: Option<Vec<(String, f64)>>,
    /// Upper limits on objectives.
    pub at_most: Vec<(String, f64)>,
    /// Lower limits on objectives.
    pub at_least: Vec<(String, f64)>,
    /// Facilities that must be open, as `id` or `table:id`.
    pub open: Vec<String>,
    /// Facilities that must stay closed.
    pub close: Vec<String>,
    /// How to look for plans.
    pub method: Method,
    /// Which MILP to use.
    pub formulation: Formulation,
    /// Seconds of wall clock; 60 if absent, and 600 for a front.
    pub time_limit: Option<f64>,
    /// The relative gap to stop at; the model's default if absent.
    pub gap: Option<f64>,
    /// All cores if absent. With one thread, a run that no clock cuts short repeats exactly.
    pub threads: Option<usize>,
    /// For every random choice.
    pub seed: u64,
    /// A plan to start from, or a whole result.
    #[serde(skip)]
    pub start: Option<serde_json::Value>,
    /// Raise it to end the run with its best result so far.
    #[serde(skip)]
    pub interrupt: Interrupt,
    /// Called for each better plan, and many times a second, from any thread.
    #[serde(skip)]
    pub progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    /// When the time limit began, if that was before the call.
    #[serde(skip)]
    pub(crate) started: Option<Instant>,
}

impl Options {
    /// When to give up reading the input. With the grace, a small instance loads under any limit.
    pub(crate) fn end_of_loading(&self, default_limit: f64) -> Stop {
        // A limit of 0 or less is refused once the instance is there.
        let limit = self.time_limit.filter(|&limit| limit > 0.0).unwrap_or(default_limit);
        let spent = self.started.map_or(0.0, |started| started.elapsed().as_secs_f64());
        Stop::after(limit - spent).or(&self.interrupt).with_grace(GRACE)
    }
}
