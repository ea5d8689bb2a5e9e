//! What several models need.

mod allocation;
pub mod arcs;
pub mod assignment;
pub mod generator;
pub mod idle;
pub mod location;
mod nodes;
pub mod plan_numbers;
pub mod reach;
pub mod routes;
pub mod shortage;
pub mod translation;
pub mod trip_rows;
mod units;

pub use allocation::Allocation;
pub use nodes::{Nodes, limits, numbers};
pub use units::{DAYS_A_YEAR, common_unit, fewest_to_hold, units_to_hold, units_to_spend, units_within};
