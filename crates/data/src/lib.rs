//! Instance files and their tables, read and validated against a model's [`Schema`]. It needs no solver.
//!
//! It has three layers, each of which uses only those before it:
//!
//! - `formats` turns bytes into a grid of cells,
//! - `geo` has places, links, roads and the distances that follow from them,
//! - `tables` turns a grid or a [`Draft`] into validated [`Tables`]. Start reading at [`Document::tables`].
//!
//! This crate is a part of `wasteopt`, and promises nothing of its own.

mod formats;
mod geo;
mod tables;

pub use self::formats::bytes::encoding::decode;
pub use self::formats::bytes::file::{read_bytes, read_json, read_text, read_unpacked};
pub use self::formats::csv_writer::{Record, csv_bytes, id_cell, to_csv};
pub use self::formats::points::{Heading, PointFile, PointTable};
pub use self::formats::sheet::{Column, Sheet};
pub use self::formats::spelling::ids::{IdIndex, loosely_matched};
pub use self::formats::spelling::names::normalise;
pub use self::geo::geography::Geography;
pub use self::geo::lines::Beelines;
pub use self::geo::links::Measure;
pub use self::geo::matrix::Matrix;
pub use self::geo::outlines::Outline;
pub use self::geo::place::{Node, Place, Space};
pub use self::tables::document::Document;
pub use self::tables::draft::Draft;
pub use self::tables::schema::json::json_schema;
pub use self::tables::schema::{Field, Kind, Schema, TableSpec};
pub use self::tables::settings::overrides::Override;
pub use self::tables::settings::units::Units;
pub use self::tables::validated::hash::hash_text;
pub use self::tables::validated::legs::TURN_ROUND;
pub use self::tables::validated::particulars::{Assumption, Particulars};
pub use self::tables::validated::reading::Reading;
pub use self::tables::validated::table::{Row, Table};
pub use self::tables::validated::tables::Tables;

/// The version of the instance and result formats.
pub const FORMAT: u32 = 1;
