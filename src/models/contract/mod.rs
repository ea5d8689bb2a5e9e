//! The trait that makes a model, and the types in which it answers.

mod audit;
mod baseline;
mod basis;
mod drawing;
mod facility;
mod leg;
mod objective;
mod phrasing;
mod summary;

use std::sync::Arc;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

pub use audit::{Audit, Violation};
pub use baseline::{Baseline, Setting};
pub use basis::Basis;
pub use drawing::Drawing;
pub(crate) use drawing::{Line, Mark, Visit};
pub use facility::Facility;
pub use leg::Leg;
pub use objective::Objective;
pub use phrasing::Phrasing;
pub use summary::Summary;

use wasteopt_base::{Error, Id, Result};
use wasteopt_data::{Draft, Schema, TableSpec, Tables};
use wasteopt_solver::mip::{Encoding, Milp};
use wasteopt_solver::run::{Board, Effort, Run, Task};

/// Which of a model's two MILPs is meant. Both have the same optimum.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Formulation {
    /// The fast one.
    #[default]
    Tight,
    /// As printed in the paper, handed to the solver with no other help.
    Paper,
}

/// A model of a waste network. One implementation gets every command.
///
/// Only reading, checking and formulating are needed; the other items have defaults.
pub trait Model: Sized + Send + Sync + 'static {
    /// What instance files give as `model:`.
    const NAME: &'static str;
    /// Its parameters and tables.
    const SCHEMA: Schema;
    /// The tables of a plan, as `--out` writes and `check` reads them.
    const PLAN_TABLES: &'static [TableSpec] = &[];
    /// For the rules of the formulation that users can change: the name, and what it demands. Explains infeasibility.
    const RULES: &'static [(&'static str, &'static str)] = &[];
    /// What the numbers of `generate --size` mean.
    const SIZES: &'static str = "";

    /// The decisions, as users see them: an object whose fields are lists.
    type Plan: Serialize + DeserializeOwned + Send + Sync + 'static;

    /// Builds the model from validated tables.
    fn read(tables: &Tables) -> Result<Self>;

    /// The first is the default.
    fn objectives(&self) -> Vec<Objective>;

    /// Every rule that a plan breaks, and its objectives. Must share no code with the formulations.
    fn check(&self, plan: &Self::Plan) -> Audit;

    /// The MILP. The task's limits and fixed facilities are added by the caller.
    fn formulate(&self, formulation: Formulation, task: &Task) -> Result<Encoding<'_, Self::Plan>>;

    /// What can be fixed open or closed.
    fn facilities(&self) -> Vec<Facility> {
        Vec::new()
    }

    /// For each of the facilities, whether a valid plan opens it.
    fn opened(&self, _plan: &Self::Plan) -> Vec<bool> {
        Vec::new()
    }

    /// Plain reasons why there can be no plan, each a sentence that also names a cure. Each must be a proof.
    fn obstacles(&self, _task: &Task) -> Vec<String> {
        Vec::new()
    }

    /// As [`obstacles`](Self::obstacles), in the user's own words.
    #[doc(hidden)]
    fn phrased_obstacles(&self, task: &Task, _phrasing: &Phrasing) -> Vec<String> {
        self.obstacles(task)
    }

    /// What a planner reads about a valid plan.
    fn summary(&self, _plan: &Self::Plan) -> Summary {
        Summary::default()
    }

    /// What its figures are counted over.
    #[doc(hidden)]
    fn basis(&self) -> Option<Basis> {
        None
    }

    /// A valid plan on a map.
    fn drawing(&self, _plan: &Self::Plan) -> Drawing {
        Drawing::default()
    }

    /// Those of this instance's plans, where a parameter adds one.
    #[doc(hidden)]
    fn plan_tables(&self) -> &'static [TableSpec] {
        Self::PLAN_TABLES
    }

    /// The pairs that `distances` writes.
    #[doc(hidden)]
    fn legs(&self) -> Vec<Leg<'_>> {
        Vec::new()
    }

    /// Offers plans to the run. `stream` differs between threads. The default dives and re-solves parts of the MILP.
    ///
    /// A heuristic of your own reads the goal and the limits from [`Run::task`], takes its random numbers from
    /// [`Run::draws`], and returns once [`Run::is_over`]. The checker sees each plan that it offers.
    fn search(&self, run: &Run<Self::Plan>, effort: Effort, stream: u64) -> Result<()> {
        Milp::new(&self.formulate(Formulation::Tight, run.task())?, run).search(effort, stream)
    }

    /// Proves bounds until the run is over. The default solves the tight MILP.
    ///
    /// A bound of your own goes to [`Run::prove`], and may come from a MILP that `Builder::minimise` solves. Nothing can
    /// check it, so test it against enumeration. [`Encoding::prove`] then goes on as the default does.
    fn prove(&self, run: &Run<Self::Plan>) -> Result<()> {
        self.formulate(Formulation::Tight, run.task())?.prove(run)
    }

    /// Whether [`prove`](Self::prove) can use spare cores.
    #[doc(hidden)]
    fn proves_on_many_cores(&self) -> bool {
        false
    }

    /// Offers plans from all along a front, within moments. Its axes are the objectives that the task involves.
    #[doc(hidden)]
    fn sketch(&self, _run: &Run<Self::Plan>, _stream: u64) {}

    /// Offers the best plan that agrees with a partial one. The default fixes what it decides in the tight MILP.
    fn complete(&self, partial: &Self::Plan, run: &Run<Self::Plan>) -> Result<()> {
        self.formulate(Formulation::Tight, run.task())?.complete(partial, run)
    }

    /// A plan without what it opens or sends out to no purpose, which a solver may add where that costs nothing.
    ///
    /// The first of these that the checker accepts and that is no worse in any objective takes the plan's place.
    fn leaner(&self, _plan: &Self::Plan, _task: &Task) -> Vec<Self::Plan> {
        Vec::new()
    }

    /// The gap at which `solve` stops unless told otherwise.
    fn default_gap(&self) -> f64 {
        0.0
    }

    /// A plan's JSON as flat rows under the names of [`PLAN_TABLES`](Self::PLAN_TABLES), if it is not that already.
    fn flatten(plan: Value) -> Value {
        plan
    }

    /// The reverse of [`flatten`](Self::flatten).
    fn unflatten(tables: Value) -> Value {
        tables
    }

    /// For a `.sol` file: the row that makes its trips, and the ids of the customers in the order of their numbers.
    #[doc(hidden)]
    fn numbered_customers(&self) -> Result<(Id, Vec<Id>)> {
        Err(Error::input(format!("a .sol file holds trips for `routing`, but the instance is of `{}`", Self::NAME)))
    }

    /// A random instance. With no `size`, a small one, which is also the template of `new`.
    fn generate(_size: Option<&str>, _seed: u64) -> Result<Draft> {
        Err(Error::input(format!("`{}` has no generator", Self::NAME)))
    }

    /// As `generate`, for `--drawn-times`.
    #[doc(hidden)]
    fn generate_with_drawn_times(_size: Option<&str>, _seed: u64) -> Result<Draft> {
        Err(Error::input(format!("--drawn-times is for `routing`; `{}` has no travel times to draw", Self::NAME)))
    }

    /// The algorithms of its paper, for `search` and `tune`.
    #[doc(hidden)]
    fn baselines(&self) -> Vec<Baseline<Self, Self::Plan>> {
        Vec::new()
    }
}

/// A run whose plans this model's checker judges.
pub(crate) fn new_run<M: Model>(model: &Arc<M>, board: Board) -> Run<M::Plan> {
    let model = model.clone();
    let objectives = model.objectives();
    let asked = board.task.clone();
    let judge = move |plan: &M::Plan| {
        let values = model.check(plan).mirrored(&objectives)?;
        (asked.fixed.is_empty() || asked.allows(&model.opened(plan))).then_some(values)
    };
    Run::new(board, Box::new(judge))
}
