//! Single collecting trips: their timing and load, and the search for cheap ones.
//!
//! `window`, `leeway`, `graph`, `labelling` and `enumeration` know nothing of this model's data. `route`, `trip` and
//! `vehicle_graph` tie them to it.

pub mod enumeration;
pub mod gave_up;
pub mod graph;
pub mod labelling;
pub mod leeway;
mod route;
pub mod trip;
mod vehicle_graph;
mod window;
