//! Single values that hold for a whole instance.

pub mod overrides;
pub mod parameters;
