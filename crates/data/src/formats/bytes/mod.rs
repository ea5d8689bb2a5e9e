//! From a file to its text, or to a refusal that says what the file is instead.

pub mod encoding;
pub mod file;
pub mod foreign;
