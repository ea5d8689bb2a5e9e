//! From what the instance says of one table to its typed values.
//!
//! [`table`] holds the steps: choose the [`rows`], match the [`columns`] with the model's fields, work out the
//! [`places`], form the [`groups`] that are summed, and convert the [`cells`].
//! The tables and matrices of [`links`] build on that.

mod cells;
mod columns;
pub mod context;
mod description;
mod groups;
pub mod links;
mod names;
mod places;
mod rows;
pub mod table;
