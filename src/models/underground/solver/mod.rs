//! Plans and bounds for networks that are too large for the MILP alone. Start reading at `strategy`.

pub mod dive;
mod greedy;
mod regions;
mod relaxation;
pub mod strategy;
mod tuning;
