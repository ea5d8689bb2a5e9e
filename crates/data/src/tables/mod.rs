//! From a grid or a draft to validated tables.
//!
//! [`document`] holds the steps in their order. Against a model's [`schema`], it
//!
//! 1. takes the [`settings`], which are the parameters and `--set`,
//! 2. has each table [`read`] from its file, from the instance file or from a [`draft`],
//! 3. runs the [`checks`] that need whole tables, or several,
//! 4. and hands the [`validated`] tables to the model.

pub mod checks;
pub mod document;
pub mod draft;
pub mod read;
pub mod schema;
pub mod settings;
pub mod validated;
