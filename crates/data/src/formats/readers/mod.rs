//! One reader for each format of tables. Each fills a [`GridWriter`](super::grid::GridWriter).
//!
//! A further format is a file here, and a case in [`source`], which tells the formats apart by their content.

mod delimited;
mod features;
pub mod inline;
pub mod source;
mod workbook;
