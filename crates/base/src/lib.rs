//! What all parts of wasteopt share: errors, wording, deadlines, threads and safe writing.
//!
//! This crate is a part of `wasteopt`, and promises nothing of its own.

pub mod cores;
mod error;
pub mod files;
mod hypervolume;
mod id;
pub mod limits;
pub mod lists;
pub mod parallel;
pub mod pareto;
mod remarks;
pub mod sphere;
mod stop;
pub mod text;

pub use error::{Error, ErrorKind, Faults, Result, collect_all};
pub use hypervolume::hypervolume;
pub use id::Id;
pub use remarks::Remarks;
pub use stop::{GRACE, Interrupt, Stop};
