//! Places, and the distances and measured values between them.

pub mod geography;
pub mod links;
