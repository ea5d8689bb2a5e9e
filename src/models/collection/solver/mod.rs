//! Plans and bounds for `collection`. Start at `strategy`.

mod annealing;
mod bounds;
pub mod completion;
mod floors;
mod rates;
mod ruin;
pub mod strategy;
mod tables;
mod tuning;
