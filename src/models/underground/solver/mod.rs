//! Plans and bounds for networks that are too large for the MILP alone. Start reading at `strategy`.

pub mod dive;
mod greedy;
mod pipes;
mod reach;
mod regions;
mod relaxation;
mod rows;
mod siting;
pub mod strategy;
mod tuning;
