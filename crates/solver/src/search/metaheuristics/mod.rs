//! The engines of the papers' metaheuristics, which prove nothing. Each model brings its own encoding as a [`Breed`].
//!
//! The models' pages list where these depart from their papers, and what a paper leaves open.

mod archive;
mod breed;
pub mod control;
mod handover;
mod mokasa;
mod mosa;
mod nsga2;
mod pace;
mod population;
mod selection;
#[cfg(test)]
mod toy;
mod trial;

pub use breed::{Breed, Fitness};
pub use handover::{Plans, Window};
pub use mokasa::mokasa;
pub use mosa::mosa;
pub use nsga2::{Variant, nsga2};
pub use pace::Pace;
pub use selection::{roulette, tournament};
pub use trial::Trial;
