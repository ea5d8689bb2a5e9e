//! From a file to its text.

pub mod encoding;
pub mod foreign;
