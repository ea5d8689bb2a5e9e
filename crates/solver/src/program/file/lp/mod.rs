//! The CPLEX LP format.

mod headings;
mod reader;
mod scanner;
mod sums;
mod tokens;
mod writer;

pub use reader::read;
pub use writer::write;
