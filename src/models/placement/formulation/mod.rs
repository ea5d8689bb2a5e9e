//! The MILPs for given sites: as the paper prints it, and tight.

mod common;
pub mod paper;
mod rounding;
pub mod tight;
mod translation;
