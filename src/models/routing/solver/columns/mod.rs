//! Bounds and proofs from whole trips: column generation over ng-routes (Baldacci, Mingozzi and Roberti 2011),
//! then a MILP over every trip whose reduced cost is within the gap.
//!
//! `branching` splits the plans by their number of trips. For each branch, `generation` goes back and forth between the
//! LP in `master` and `pricing`, and `closing` finishes it. Each says why its bound holds.

mod branching;
mod closing;
mod dual_box;
mod generation;
mod master;
mod pricing;
mod rows;
mod tuning;

pub use branching::prove;
