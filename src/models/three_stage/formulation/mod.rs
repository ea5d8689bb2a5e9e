//! The MILPs: as the paper prints it, and tight.

mod ceilings;
mod common;
pub mod paper;
pub mod tight;
mod translation;
