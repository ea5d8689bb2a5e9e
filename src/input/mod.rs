//! Instance files and their tables, read and validated against a model's [`Schema`].

mod cells;
mod csv_writer;
mod decode;
mod delimited;
mod document;
mod draft;
mod features;
mod foreign;
mod geography;
mod grid;
mod ids;
mod json_schema;
pub(crate) mod limits;
mod link_reader;
mod links;
mod numbers;
mod overrides;
mod parameters;
mod part;
mod plausibility;
mod points;
mod schema;
mod shaping;
mod sheet;
mod source;
mod table;
mod tables;
mod unused;
mod unused_links;
mod workbook;
mod yaml;

pub(crate) use csv_writer::{Record, to_csv};
pub(crate) use decode::{decode, read_bytes, read_json, read_text};
pub(crate) use document::Document;
pub use draft::Draft;
pub(crate) use geography::Space;
pub use geography::{Geography, Matrix, Node, Place};
pub use ids::Id;
pub(crate) use ids::{IdIndex, LOOSE};
pub(crate) use json_schema::json_schema;
pub use links::Measure;
pub(crate) use overrides::Override;
pub(crate) use points::{Heading, PointFile, PointTable};
pub use schema::{Field, Kind, Schema, TableSpec};
pub(crate) use sheet::{Column, Sheet, normalise};
pub use table::{Row, Table};
pub use tables::Tables;
pub(crate) use tables::{Reading, hash_text};
pub(crate) use unused_links::TURN_ROUND;

/// The version of the instance and result formats.
pub(crate) const FORMAT: u32 = 1;

/// What reading has to tell besides the data.
#[derive(Clone, Debug, Default)]
pub(crate) struct Log {
    pub warnings: Vec<String>,
    /// Every file that was read, so that no output overwrites one.
    pub files: Vec<std::path::PathBuf>,
}

impl Log {
    pub fn warn(&mut self, warning: String) {
        const KEPT: usize = 100;
        if self.warnings.len() < KEPT && !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }
}
