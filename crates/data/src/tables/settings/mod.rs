//! Single values that hold for a whole instance: its parameters, its roads, and what `--set` changes.

pub mod overrides;
pub mod parameters;
pub mod roads;
pub mod units;
pub mod value;
