//! Single collecting trips: their timing and load, and the search for good ones.

pub mod enumeration;
pub mod graph;
pub mod labelling;
pub mod leeway;
mod route;
pub mod trip;
mod window;
