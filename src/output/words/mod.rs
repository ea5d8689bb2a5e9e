//! The answer and its proof in plain sentences, the same in the terminal and on the page.

pub mod comparison;
pub mod front;
pub mod question;
pub mod refusal;
pub mod solution;
pub mod sweep;
mod telling;

pub use telling::Telling;
