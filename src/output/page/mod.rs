//! The report: what each kind of result puts on its page, and the page around it.

mod content;
pub mod frame;
mod kinds;
mod room;

pub use kinds::{of_comparison, of_front, of_refusal, of_solution, of_sweep};
