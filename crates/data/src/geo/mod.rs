//! Places, and the distances and measured values between them.
//!
//! [`place`] has the places, and [`crs`] brings them from other coordinate systems. A pair's figures come from the
//! [`links`] that the user measured, else from the [`streets`], else from the [`lines`] between its places. Models ask
//! only [`geography`], which makes that choice.

pub mod crs;
pub mod geography;
pub mod lines;
pub mod links;
pub mod matrix;
pub mod outlines;
pub mod place;
pub mod streets;
