//! Instance files and their tables, read and validated against a model's [`Schema`]. It needs no solver.
//!
//! This crate is a part of `wasteopt`, and promises nothing of its own.

mod formats;
mod geo;
mod tables;

pub use self::geo::geography::{Geography, Matrix, Node, Place, Space};
pub use self::geo::links::Measure;
pub use formats::bytes::encoding::{decode, read_bytes, read_json, read_text, read_unpacked};
pub use formats::csv_writer::{Record, to_csv};
pub use formats::points::{Heading, PointFile, PointTable};
pub use formats::sheet::{Column, Sheet, normalise};
pub use formats::spelling::ids::{IdIndex, LOOSE};
pub use tables::checks::unused_links::TURN_ROUND;
pub use tables::document::Document;
pub use tables::draft::Draft;
pub use tables::schema::json::json_schema;
pub use tables::schema::{Field, Kind, Schema, TableSpec};
pub use tables::settings::overrides::Override;
pub use tables::validated::table::{Row, Table};
pub use tables::validated::tables::{Reading, Tables, hash_text};

/// The version of the instance and result formats.
pub const FORMAT: u32 = 1;
