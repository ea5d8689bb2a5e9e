//! The heuristic's moves. It removes strings of bins and inserts them again, on the best of their days.
//!
//! A shift may be late or overloaded for a while, at a price that rises while the rule is seldom kept.

mod insertion;
mod reshaping;
mod search;
mod shift;
mod solution;
mod tariff;
mod unloading;

pub use search::Search;
