//! The MILPs: as the paper prints it, and tight.

pub mod common;
pub mod paper;
pub mod tight;
