//! Mixed-integer linear programmes: building them, reading and writing them, and HiGHS.

pub(crate) mod binary;
mod builder;
pub(crate) mod file;
pub(crate) mod highs;
mod outcome;
mod packed;
mod program;
mod scaling;

pub use builder::{Builder, Values};
pub(crate) use builder::{Label, Labelled};
pub(crate) use outcome::{Ending, Observer, Outcome};
pub(crate) use program::{Linear, Program, Reduced, Rows};
