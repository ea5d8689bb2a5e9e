//! Heuristics.
use super::{Plan, Sizing};
use crate::engine::{Effort, Run, location};
pub fn search(data: &Sizing, run: &Run<Plan>, effort: Effort, stream: u64) -> crate::Result<()> {
    location::search(data, run, effort, stream)
}
