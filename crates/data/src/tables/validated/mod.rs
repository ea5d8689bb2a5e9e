//! What a model gets to read.

pub mod table;
pub mod tables;
