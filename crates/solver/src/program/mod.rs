//! Mixed-integer linear programmes: building them, preparing them for HiGHS, and what its answers prove.
//!
//! A solver's outcome becomes a bound in [`proof`] and nowhere else.

mod binary;
mod blunt;
mod builder;
mod certificate;
pub mod file;
pub mod highs;
mod lp;
mod outcome;
pub mod proof;
mod propagate;
mod scaling;
mod settings;
mod shrink;
mod sizes;
mod sparse;
mod spread;
#[cfg(test)]
mod tests;
pub mod tolerance;

pub use builder::{Builder, Values};
pub use builder::{Label, Labelled};
pub use lp::Lp;
pub use outcome::{Ending, Observer, Outcome};
pub use propagate::narrowed;
pub use shrink::{Reduced, shrink};
pub use sparse::{Linear, Program, Rows};
pub use spread::Spread;
