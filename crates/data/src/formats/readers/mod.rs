//! One reader for each format.

pub mod delimited;
pub mod features;
pub mod source;
pub mod workbook;
