//! A MILP file's format from its name.

use std::path::Path;

use wasteopt_base::files::gzip;
use wasteopt_base::{Remarks, Result};

use super::contents::Contents;
use super::{Document, lp, mps};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Mps,
    Lp,
    /// MPS that is meant to hold several objectives.
    Mop,
}

impl Format {
    /// From the end of the name, before any `.gz`.
    pub fn of(path: &Path) -> Option<Self> {
        let unpacked = if gzip::is_packed(path) { Path::new(path.file_stem()?) } else { path };
        match unpacked.extension()?.to_str()?.to_lowercase().as_str() {
            "mps" => Some(Self::Mps),
            "lp" => Some(Self::Lp),
            "mop" => Some(Self::Mop),
            _ => None,
        }
    }

    pub fn read(self, text: &str, file: &str, remarks: &mut Remarks) -> Result<Contents> {
        match self {
            Self::Mps | Self::Mop => mps::read(text, file, remarks),
            Self::Lp => lp::read(text, file, remarks),
        }
    }

    pub fn write(self, document: &Document) -> String {
        match self {
            Self::Mps | Self::Mop => mps::write(document),
            Self::Lp => lp::write(document),
        }
    }
}
