//! The MILPs: as the paper prints it, and tight.

mod common;
mod neighbourhood;
pub mod paper;
mod rounding;
pub mod tight;
mod translation;
