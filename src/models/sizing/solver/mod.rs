//! What sizing adds to the shared location methods.

pub mod strategy;
