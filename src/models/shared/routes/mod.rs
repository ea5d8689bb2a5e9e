//! Single trips of a truck: their timing and load, and the search for cheap ones. It knows no model's data.

pub mod ascent;
pub mod cuts;
mod direction;
pub mod driving;
pub mod edges;
pub mod gave_up;
pub mod labelling;
pub mod leeway;
pub mod removal;
pub mod rounds;
pub mod scope;
pub mod streets;
pub mod stretch;
pub mod trip;
pub mod window;

#[cfg(test)]
mod tests;
