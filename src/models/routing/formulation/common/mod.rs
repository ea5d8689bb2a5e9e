//! The rows that both formulations use. Equation numbers are those of Hashemi-Amiri et al. (2023).
//!
//! A MILP has two halves, `Collections` and `Deliveries`. Any way to state the one combines with any way to state the
//! other, and `assemble` joins them.

mod amounts;
pub mod assembly;
pub mod collection;
pub mod collection_arcs;
pub mod delivery;
pub mod delivery_arcs;
pub mod fleet;
mod profit;
pub mod schedule;
