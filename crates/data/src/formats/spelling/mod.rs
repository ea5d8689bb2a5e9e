//! How people and spreadsheets spell what a cell holds.

pub mod ids;
pub mod numbers;
