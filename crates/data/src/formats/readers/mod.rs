//! One reader for each format of tables.
//!
//! A further format is a file here that fills a [`GridWriter`](super::grid::GridWriter), and a case in [`source`],
//! which tells the formats apart by their content.

mod archive;
mod delimited;
pub mod draft;
mod gis;
pub mod inline;
pub mod source;
mod workbook;
