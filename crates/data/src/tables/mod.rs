//! From a grid or a draft to validated tables.

pub mod cells;
pub mod document;
pub mod draft;
pub mod json_schema;
pub mod link_reader;
pub mod overrides;
pub mod parameters;
pub mod plausibility;
pub mod schema;
pub mod shaping;
pub mod table;
pub mod unused;
pub mod unused_links;
pub mod validated;
