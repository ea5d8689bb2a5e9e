//! What several models need.

mod allocation;
pub mod assignment;
pub mod generator;
pub mod idle;
pub mod location;
mod nodes;
pub mod plan_numbers;
pub mod shortage;
pub mod translation;
mod units;

pub use allocation::Allocation;
pub use nodes::{Nodes, limits, numbers};
pub use units::{fewest_to_hold, units_to_hold, units_to_spend, units_within};

pub fn flag(is_set: bool) -> f64 {
    f64::from(u8::from(is_set))
}
