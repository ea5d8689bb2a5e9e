//! Work made of whole runs: the papers' algorithms, their tuning, and what-if studies.

mod saved_run;
mod search;
pub mod sweep;
pub mod tune;

pub use search::Searched;
