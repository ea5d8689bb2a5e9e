//! Makes split sources whole: annealing on shifts and exchanges, with a price on every tonne out of bounds.
//!
//! Nearly full facilities make this a packing problem, on which it is far quicker than the MILP solver. It finds a
//! solution or none, and proves nothing. Start reading at `rounding`.

mod gauges;
mod packer;
mod problem;
mod rounding;
mod shortlist;
mod tuning;

pub use problem::{Bin, Packing};
