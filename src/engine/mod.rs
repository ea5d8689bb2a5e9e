//! What every model's methods work with: one task, the board they share, the MILP driver and the search engine.
//!
//! Objectives are mirrored here, so that all are minimised.

pub(crate) mod anneal;
pub(crate) mod ascent;
pub(crate) mod best_first;
mod board;
mod branching;
mod completion;
mod encoding;
mod exact;
mod improve;
mod milp;
mod phase;
mod point;
mod polish;
mod run;
mod spread;
mod task;

pub(crate) use board::{Board, Random};
pub use encoding::Encoding;
pub(crate) use encoding::Fractional;
pub(crate) use milp::Milp;
pub(crate) use point::{AnyPlan, Point};
pub use run::{Effort, Run};
pub use task::Task;
pub(crate) use task::{Affine, Goal, is_optimal, relative_gap};
