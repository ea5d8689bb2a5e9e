//! Plans and bounds for networks that are too large for the MILP alone.

pub mod dive;
mod relaxation;
pub mod strategy;
