//! A MILP file's format from its name, and gzip.

use std::io::{Read, Write};
use std::path::Path;

use flate2::Compression;
use flate2::read::MultiGzDecoder;
use flate2::write::GzEncoder;

use super::contents::Contents;
use super::{Document, lp, mps};
use crate::error::{Error, Result};
use crate::input::{Log, decode, limits, read_bytes};

/// The first bytes of a gzip file.
const GZIP_MARK: [u8; 2] = [0x1f, 0x8b];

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
        let unpacked = if is_packed(path) { Path::new(path.file_stem()?) } else { path };
        match unpacked.extension()?.to_str()?.to_lowercase().as_str() {
            "mps" => Some(Self::Mps),
            "lp" => Some(Self::Lp),
            "mop" => Some(Self::Mop),
            _ => None,
        }
    }

    pub fn read(self, text: &str, file: &str, log: &mut Log) -> Result<Contents> {
        match self {
            Self::Mps | Self::Mop => mps::read(text, file, log),
            Self::Lp => lp::read(text, file, log),
        }
    }

    pub fn write(self, document: &Document) -> String {
        match self {
            Self::Mps | Self::Mop => mps::write(document),
            Self::Lp => lp::write(document),
        }
    }
}

/// Whether the name ends in `.gz`.
pub fn is_packed(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
}

/// A file's text. Its bytes tell whether it is packed, since browsers unpack files and leave their names.
pub fn read_unpacked(path: &Path, log: &mut Log) -> Result<String> {
    let file = path.display().to_string();
    let mut bytes = read_bytes(path, limits::FILE_BYTES, log)?;
    if bytes.starts_with(&GZIP_MARK) {
        bytes = unpack(&bytes, limits::FILE_BYTES, &file)?;
    }
    decode(&bytes, None, &file, log)
}

fn unpack(packed: &[u8], limit: u64, file: &str) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    MultiGzDecoder::new(packed)
        .take(limit + 1)
        .read_to_end(&mut bytes)
        .map_err(|cause| Error::at(file, format!("this gzip file is damaged or cut short ({cause})")))?;
    if bytes.len() as u64 > limit {
        return Err(Error::too_large(format!("{file}: unpacked, the file is over the limit of {} MiB", limit >> 20)));
    }
    Ok(bytes)
}

pub fn pack(text: &str) -> std::io::Result<Vec<u8>> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(text.as_bytes())?;
    encoder.finish()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::ErrorKind;

    #[test]
    fn the_limit_is_on_the_unpacked_size() {
        let packed = pack(&"*".repeat(5000)).unwrap();
        assert_eq!(unpack(&packed, 5000, "m.mps.gz").unwrap().len(), 5000);
        assert_eq!(unpack(&packed, 4999, "m.mps.gz").unwrap_err().kind(), ErrorKind::TooLarge);
    }
}
