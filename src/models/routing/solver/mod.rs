//! The heuristic, and the bounds from whole trips.

pub mod columns;
pub mod ruin;
pub mod strategy;
