//! Proving and improving with a MILP.

mod branching;
mod completion;
mod driver;
mod encoding;
mod exact;
mod improve;
mod polish;
mod spread;

pub use driver::Milp;
pub use encoding::{Encoding, Formulated, Fractional};
