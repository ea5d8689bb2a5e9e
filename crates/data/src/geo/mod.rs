//! Places, and the distances and measured values between them.
//!
//! [`place`] has the places and the straight lines between them, and [`links`] the values that the user measured.
//! Models ask only [`geography`], which chooses between the two for each pair. A further source of distances, such as
//! a road network, belongs beside them and is asked there.

pub mod geography;
pub mod links;
pub mod matrix;
pub mod place;
