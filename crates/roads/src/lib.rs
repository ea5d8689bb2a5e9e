//! Distances and times along the streets of one OpenStreetMap file. It needs no server.
//!
//! Each module uses only those before it:
//!
//! - [`osm`] streams a file's nodes, ways and relations,
//! - `rules` says what their tags mean for a truck,
//! - `network` makes a graph of the usable roads, and puts places on it,
//! - `routing` finds the best ways in that graph,
//! - `cache` keeps them for the next run, and [`Roads`] puts it all together.
//!
//! This crate is a part of `wasteopt`, and promises nothing of its own.

mod cache;
mod network;
pub mod osm;
mod roads;
mod routing;
mod rules;
#[cfg(test)]
mod tests;

pub use self::network::cost::Drive;
pub use self::network::sphere::LonLat;
pub use self::network::streets::Piece;
pub use self::roads::{Atlas, Roads};
pub use self::routing::drives::Drives;
pub use self::rules::options::{By, CLASSES, Options, Truck};
