//! What every model's methods work with: one task, the board they share, the MILP driver and the search engine.
//!
//! Objectives are mirrored here, so that all are minimised.

pub(crate) mod anneal;
pub(crate) mod ascent;
pub(crate) mod best_first;
mod branching;
mod encoding;
mod exact;
mod improve;
mod milp;
mod packing;
mod polish;
mod run;
mod spread;
mod task;

pub use encoding::Encoding;
pub(crate) use milp::Milp;
pub(crate) use packing::{Bin, Packing};
pub use run::{Effort, Run};
pub(crate) use run::{Found, Random};
pub use task::Task;
pub(crate) use task::{Affine, Goal, is_optimal, relative_gap};
