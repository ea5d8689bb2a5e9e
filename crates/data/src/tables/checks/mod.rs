//! Errors and warnings about tables that have been read.

pub mod plausibility;
pub mod unused;
pub mod unused_links;
