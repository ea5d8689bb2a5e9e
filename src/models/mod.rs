//! The five models, and MILP files as a sixth kind of instance.

#[cfg(test)]
pub mod bound_tests;
pub mod contract;
pub mod mop;
pub mod placement;
pub mod routing;
pub mod shared;
pub mod sizing;
pub mod three_stage;
pub mod underground;
