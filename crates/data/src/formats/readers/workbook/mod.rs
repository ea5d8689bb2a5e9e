//! One sheet of a workbook.

mod cells;
mod guard;
pub mod ranges;
mod rows;
mod sheets;
pub mod xlsx;
