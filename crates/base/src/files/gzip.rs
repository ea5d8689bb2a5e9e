//! Files that are packed with gzip.

use std::io::{Read, Write};
use std::path::Path;

use flate2::Compression;
use flate2::read::MultiGzDecoder;
use flate2::write::GzEncoder;

use crate::error::{Error, Result};

/// The first bytes of a gzip file.
pub const MARK: [u8; 2] = [0x1f, 0x8b];

/// Whether the name ends in `.gz`.
pub fn is_packed(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
}

pub fn unpack(packed: &[u8], limit: u64, file: &str) -> Result<Vec<u8>> {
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
