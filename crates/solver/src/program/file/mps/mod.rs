//! MPS, free or fixed, in which every `N` row is an objective. HiGHS's own reader keeps only the first.

mod bounds;
mod fixed;
mod reader;
mod rows;
mod sets;
mod writer;

pub use reader::read;
pub use writer::write;
