//! Proving and improving with a MILP.
//!
//! A model states an [`Encoding`]. A [`Milp`] puts it to work on one run; each file below adds one method to it.

mod alone;
mod branching;
mod call;
mod dive;
mod driver;
mod encoding;
mod entry;
mod exact;
mod fixing;
mod heuristic;
mod neighbourhoods;
mod polish;
mod repair;
mod solving;
mod spread;
mod subproblem;

pub use driver::Milp;
pub use encoding::{Encoding, Formulated, Fractional};
pub use subproblem::Minimum;
