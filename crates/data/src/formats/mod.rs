//! From bytes to a grid of cells: YAML, CSV, workbooks, GeoJSON, encodings and numbers.

pub mod csv_writer;
pub mod decode;
pub mod delimited;
pub mod features;
pub mod foreign;
pub mod grid;
pub mod numbers;
pub mod part;
pub mod points;
pub mod sheet;
pub mod source;
pub mod workbook;
pub mod yaml;
