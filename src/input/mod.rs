//! Instance files and their tables, read and validated against a model's [`Schema`].

mod cells;
mod decode;
mod delimited;
mod document;
mod draft;
mod features;
mod geography;
mod grid;
mod ids;
mod json_schema;
pub(crate) mod limits;
mod links;
mod numbers;
mod overrides;
mod parameters;
mod plausibility;
mod schema;
mod sheet;
mod source;
mod table;
mod tables;
mod workbook;
mod yaml;

pub(crate) use decode::{decode, read_bytes, read_json, read_text};
pub(crate) use document::Document;
pub use draft::Draft;
pub(crate) use draft::{Record, to_csv};
pub(crate) use geography::Space;
pub use geography::{Geography, Matrix, Node, Place};
pub use ids::Id;
pub(crate) use ids::IdIndex;
pub(crate) use json_schema::json_schema;
pub use links::Measure;
pub(crate) use overrides::Override;
pub use schema::{Field, Kind, Schema, TableSpec};
pub(crate) use sheet::{Sheet, normalise};
pub use table::{Row, Table};
pub use tables::Tables;
pub(crate) use tables::{Reading, hash_text};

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
