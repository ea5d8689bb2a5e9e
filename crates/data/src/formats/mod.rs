//! From bytes to a grid of cells.

pub mod bytes;
pub mod csv_writer;
pub mod grid;
pub mod points;
pub mod readers;
pub mod sheet;
pub mod spelling;
pub mod yaml;
