//! Reading a whole file, up to a limit on its size.

use std::io::Read;
use std::path::Path;

use wasteopt_base::files::gzip;
use wasteopt_base::{Error, Remarks, Result, limits};

use super::encoding::decode;
use super::foreign;

/// Also notes the file in `remarks`, so that no output overwrites it.
pub fn read_bytes(path: &Path, limit: u64, remarks: &mut Remarks) -> Result<Vec<u8>> {
    let unreadable = |cause: std::io::Error| Error::input(format!("cannot read {}: {cause}", path.display()));
    let too_large =
        || Error::too_large(format!("{}: the file is over the limit of {} MiB", path.display(), limit >> 20));
    let file = std::fs::File::open(path).map_err(unreadable)?;
    let length = file.metadata().map_err(unreadable)?.len();
    if length > limit {
        return Err(too_large());
    }
    let mut bytes = Vec::with_capacity(length as usize);
    // A pipe or a device has no length to trust.
    file.take(limit + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.len() as u64 > limit {
        return Err(too_large());
    }
    remarks.files.push(path.to_owned());
    Ok(bytes)
}

/// A text file, with every line ending in `\n`.
pub fn read_text(path: &Path, limit: u64, remarks: &mut Remarks) -> Result<String> {
    decode(&read_bytes(path, limit, remarks)?, None, &path.display().to_string(), remarks)
}

/// A file's text. Its bytes tell whether it is packed, since browsers unpack files and leave their names.
pub fn read_unpacked(path: &Path, remarks: &mut Remarks) -> Result<String> {
    let file = path.display().to_string();
    let mut bytes = read_bytes(path, limits::FILE_BYTES, remarks)?;
    if bytes.starts_with(&gzip::MARK) {
        bytes = gzip::unpack(&bytes, limits::FILE_BYTES, &file)?;
    }
    decode(&bytes, None, &file, remarks)
}

/// A JSON file, such as a plan or a result.
pub fn read_json<T: serde::de::DeserializeOwned>(path: &Path, remarks: &mut Remarks) -> Result<T> {
    let text = read_text(path, limits::FILE_BYTES, remarks)?;
    serde_json::from_str(&text).map_err(|cause| {
        let starts_as_json = text.trim_start().starts_with(['{', '[']);
        match foreign::text_kind(&text) {
            Some(kind) if cause.is_syntax() && !starts_as_json => {
                let place = format!("{}, line {}", path.display(), cause.line());
                foreign::refusal(place, kind, "JSON", "give what `--json` prints, or the folder of `--out`")
            }
            _ => Error::at(path.display(), cause),
        }
    })
}
