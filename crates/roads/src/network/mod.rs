//! The roads that a truck may use, as a graph.
//!
//! [`extract`] takes them from the file, and [`streets`] cuts them into *stretches* between junctions. A stretch in one
//! direction is an *edge*. [`restrictions`] lists the runs of edges that are forbidden, [`turns`] says which edge may follow
//! which, and [`stops`] puts places on them.

pub mod cost;
mod extract;
mod lists;
mod restrictions;
pub mod sphere;
pub mod stops;
pub mod streets;
pub mod turns;
pub mod whole;
