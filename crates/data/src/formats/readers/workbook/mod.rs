//! One sheet of a workbook.

mod cells;
pub mod ranges;
mod rows;
mod sheets;
pub mod xlsx;
