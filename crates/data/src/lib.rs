//! Instance files and their tables, read and validated against a model's [`Schema`]. It needs no solver.
//!
//! This crate is a part of `wasteopt`, and promises nothing of its own.

mod formats;
mod geo;
mod ids;
mod tables;

pub use self::geo::geography::{Geography, Matrix, Node, Place, Space};
pub use self::geo::links::Measure;
pub use formats::csv_writer::{Record, to_csv};
pub use formats::decode::{decode, read_bytes, read_json, read_text, read_unpacked};
pub use formats::points::{Heading, PointFile, PointTable};
pub use formats::sheet::{Column, Sheet, normalise};
pub use ids::{IdIndex, LOOSE};
pub use tables::document::Document;
pub use tables::draft::Draft;
pub use tables::json_schema::json_schema;
pub use tables::overrides::Override;
pub use tables::schema::{Field, Kind, Schema, TableSpec};
pub use tables::table::{Row, Table};
pub use tables::unused_links::TURN_ROUND;
pub use tables::validated::{Reading, Tables, hash_text};

/// The version of the instance and result formats.
pub const FORMAT: u32 = 1;
