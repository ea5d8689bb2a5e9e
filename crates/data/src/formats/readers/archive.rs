//! The parts of a zip archive, within the limit on a file's size.

use std::io::{Cursor, Read};

use wasteopt_base::{Error, Result, limits};
use zip::ZipArchive;

use crate::formats::bytes::foreign::zip_names;

pub struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    /// By position.
    names: Vec<String>,
    file: &'a str,
}

fn damaged(file: &str, cause: impl std::fmt::Display) -> Error {
    Error::at(file, format!("this is not a readable zip archive ({cause})"))
}

impl<'a> Archive<'a> {
    pub fn new(bytes: &'a [u8], file: &'a str) -> Result<Self> {
        let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(|cause| damaged(file, cause))?;
        let names = zip_names(&mut zip).map_err(|cause| damaged(file, cause))?;
        Ok(Self { zip, names, file })
    }

    /// The names of the parts with this extension, without it. macOS adds a twin of each, which is left out.
    pub fn stems(&self, extension: &str) -> Vec<String> {
        let own =
            self.names.iter().filter(|name| !name.starts_with("__MACOSX/")).filter_map(|name| name.rsplit_once('.'));
        own.filter(|(_, own)| own.eq_ignore_ascii_case(extension)).map(|(stem, _)| stem.to_owned()).collect()
    }

    pub fn part(&mut self, stem: &str, extension: &str) -> Result<Option<Vec<u8>>> {
        let (file, wanted) = (self.file, format!("{stem}.{extension}"));
        let Some(position) = self.names.iter().position(|name| name.eq_ignore_ascii_case(&wanted)) else {
            return Ok(None);
        };
        let mut bytes = Vec::new();
        let part = self.zip.by_index(position).map_err(|cause| damaged(file, cause))?;
        part.take(limits::FILE_BYTES + 1).read_to_end(&mut bytes).map_err(|cause| damaged(file, cause))?;
        if bytes.len() as u64 > limits::FILE_BYTES {
            let limit = limits::FILE_BYTES >> 20;
            return Err(Error::too_large(format!("{file}: unpacked, a part is over the limit of {limit} MiB")));
        }
        Ok(Some(bytes))
    }
}
