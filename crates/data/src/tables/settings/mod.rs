//! Single values that hold for a whole instance: its parameters, and what `--set` changes.

pub mod overrides;
pub mod parameters;
pub mod value;
