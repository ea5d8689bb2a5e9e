//! The heuristic, the bounds from whole trips, and the strategy that calls them.

pub mod columns;
pub mod ruin;
pub mod strategy;
mod tuning;
