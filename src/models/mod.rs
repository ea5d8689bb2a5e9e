//! The models, and MILP files as one more kind of instance.

#[cfg(test)]
pub mod bound_tests;
pub mod collection;
pub mod contract;
pub mod mop;
pub mod placement;
pub mod routing;
pub mod shared;
pub mod sizing;
pub mod three_stage;
pub mod underground;
