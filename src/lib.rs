//! Plans municipal waste networks exactly, and says how far from the best each answer can be.
//!
//! Load or build an [`Instance`], solve it, and read the plan as its model's type from [`plans`]:
//!
//! ```
//! use serde_json::json;
//! use wasteopt::{Draft, Instance, Options, Status, plans};
//!
//! let draft = Draft::new("station-placement")
//!     .parameter("collection_cost", 1.0)
//!     .parameter("fixed_cost", 100_000)
//!     .rows("sources", [json!({"id": "old town", "x": 0, "y": 0, "waste": 10})])
//!     .rows("stations", [json!({"id": "quay", "x": 3, "y": 4}), json!({"id": "hill", "x": 9, "y": 9})]);
//!
//! let mut options = Options::default();
//! options.time_limit = Some(30.0);
//! let solution = Instance::build(&draft)?.solve(&options)?;
//!
//! assert_eq!(solution.status, Status::Optimal);
//! assert_eq!(solution.value, Some(100_000.0 + 365.0 * 10.0 * 5.0));
//! let plan: plans::placement::Plan = solution.plan()?;
//! assert_eq!(plan.assignments[0].station, "quay");
//! # Ok::<(), wasteopt::Error>(())
//! ```
//!
//! [`Instance::front`] traces the trade-offs, and [`Instance::check`] judges a plan from elsewhere:
//!
//! ```
//! use wasteopt::{CheckOptions, FrontOptions, FrontStatus, Instance};
//!
//! let instance = Instance::load("instances/three-stage")?;
//! let mut options = FrontOptions::default();
//! options.tolerance = Some(0.2);
//! let front = instance.front(&options)?;
//!
//! assert_eq!(front.status, FrontStatus::Certified);
//! assert!(instance.check(&front, &CheckOptions::default())?.valid);
//! # Ok::<(), wasteopt::Error>(())
//! ```
//!
//! Every command is a function. Options have the command's names, and results serialise as `--json` prints them.
//!
//! | Command | Function |
//! |---|---|
//! | `solve`, `front` | [`Instance::solve`], [`Instance::front`] |
//! | `check` | [`Instance::check`], [`Instance::check_input`], [`Instance::load_plan`] |
//! | `compare` | [`compare()`] |
//! | `sweep`, `search`, `tune` | [`Instance::sweep`], [`Instance::search`], [`Instance::tune`] |
//! | `score`, `rank` | [`score()`], [`rank()`] |
//! | `export`, `import` | [`Instance::export`], [`import()`] |
//! | `distances` | [`Instance::write_distances`] |
//! | `new`, `generate`, `schema` | [`Models::template`], [`Models::generate_with`], [`Models::json_schema`] |
//! | `candidates` | [`Candidates::from_path`], [`Candidates::from_draft`] |
//! | `--out` | [`Solution::save`], [`Front::save`], [`Sweep::save`], [`Verdict::save`], [`Comparison::save`], and [`Models::save`] for a draft |
//! | `report` | [`write_report`], and [`Solution::report`] for the page as text |
//!
//! [`extend`] has what it takes to add a model.

#![warn(missing_docs)]

mod cli;
pub mod extend;
mod front;
mod import;
mod models;
mod output;
mod score;
mod solve;
mod study;

// The unit tests of the bounds use the same enumerated instances as the integration tests.
#[cfg(test)]
extern crate self as wasteopt;
#[cfg(test)]
#[allow(dead_code)]
#[path = "../tests/suite/support.rs"]
mod support;
#[cfg(test)]
#[path = "../tests/suite/tiny/mod.rs"]
mod tiny;

pub use cli::run_command;
pub use front::{Front, FrontMethod, FrontOptions, FrontPoint, FrontStatus, Sense};
pub use import::{ImportFormat, ImportOptions, Rounding, import};
pub use models::contract::{Formulation, Violation};
pub use models::underground::candidates::{Candidate, Candidates};
pub use output::comparison::{Comparison, Difference};
pub use output::folder::{compare, write_report};
pub use output::moves::Move;
pub use score::{Points, RankOptions, RankedFront, Ranking, Score, ScoreOptions, Scores, rank, score};
pub use solve::{CheckOptions, Instance, Method, Models, Options, Progress, Solution, Status, Stopped, Verdict};
pub use solve::{GenerateOptions, PlanFile, Written};
pub use study::{CandidatesOptions, SearchOptions, Searched, Sweep, SweepOptions, SweepRun};
pub use study::{TuneOptions, Tuning, TuningEffect, TuningExperiment};
pub use wasteopt_base::{Error, ErrorKind, Interrupt, Result};
pub use wasteopt_data::Draft;

/// Each model's plan as a type, for [`Solution::plan`].
pub mod plans {
    pub use crate::models::collection::plan as collection;
    pub use crate::models::placement::plan as placement;
    pub use crate::models::routing::plan as routing;
    pub use crate::models::sizing::plan as sizing;
    pub use crate::models::three_stage::plan as three_stage;
    pub use crate::models::underground::plan as underground;

    /// The plan of a `.mop`, `.mps` or `.lp` file.
    pub mod mop {
        pub use crate::models::mop::Plan;
    }
}
