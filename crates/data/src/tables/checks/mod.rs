//! What can be judged only once whole tables are read. [`consistency`] gives errors, and the others warnings.

pub mod consistency;
pub mod plausibility;
pub mod unused;
mod unused_links;
