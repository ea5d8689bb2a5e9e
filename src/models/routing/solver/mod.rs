//! The heuristic, the bounds from whole trips, and the strategy that calls them.

mod annealing;
pub mod ascent;
pub mod columns;
pub mod edge_tree;
pub mod floors;
mod greedy_tours;
mod notes;
mod offer;
pub mod outline;
pub mod ruin;
pub mod sketch;
pub mod strategy;
mod tuning;
