//! Depth-first branch and bound for 0–1 programs with a handful of rows, such as knapsacks.
//!
//! A front asks for hundreds of these, and HiGHS spends most of each on cuts. The dual simplex here only
//! proposes prices: every bound is the Lagrangian at those prices, which holds however poor they are.

mod relaxation;
#[cfg(test)]
mod tests;
mod tree;

pub use tree::solve;
