//! Mixed-integer linear programmes: building them, preparing them for HiGHS, and what its answers prove.
//!
//! A solver's outcome becomes a bound in [`proof`] and nowhere else.

mod binary;
mod blunt;
mod builder;
mod certificate;
pub(crate) mod file;
pub(crate) mod highs;
mod lp;
mod outcome;
mod packed;
mod program;
pub(crate) mod proof;
mod propagate;
mod scaling;
mod shrink;
mod sizes;
mod spread;
#[cfg(test)]
mod tests;
pub(crate) mod tolerance;

pub use builder::{Builder, Values};
pub(crate) use builder::{Label, Labelled};
pub(crate) use lp::Lp;
pub(crate) use outcome::{Ending, Observer, Outcome};
pub(crate) use program::{Linear, Program, Rows};
pub(crate) use propagate::narrowed;
pub(crate) use shrink::{Reduced, shrink};
pub(crate) use spread::Spread;
