//! The MILPs: as the paper prints it, and tight.

mod common;
pub mod paper;
pub mod tight;
