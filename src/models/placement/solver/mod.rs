//! Stations that may stand anywhere: a plan and a proved bound for every count. Start reading at `strategy`.

mod bound;
pub mod field;
mod first_plan;
mod layout;
mod master;
mod median;
mod patch;
mod pricing;
mod siting;
mod strategy;
mod study;
mod tuning;

pub use strategy::{complete, prove, search};
pub use study::useful_counts;
