//! From a sheet to a table.

pub mod cells;
pub mod links;
pub mod shaping;
