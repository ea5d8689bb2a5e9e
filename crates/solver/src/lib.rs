//! One minimisation, with checked plans and proved bounds. It knows nothing of waste.
//!
//! Objectives are mirrored here, so that all are minimised. This crate is a part of `wasteopt`, and promises nothing
//! of its own.

pub mod mip;
pub mod program;
pub mod run;
pub mod search;
