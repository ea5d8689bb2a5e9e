//! From a grid or a draft to validated tables.

pub mod checks;
pub mod document;
pub mod draft;
pub mod read;
pub mod schema;
pub mod settings;
pub mod validated;
