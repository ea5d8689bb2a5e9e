//! Where a table comes from, and how the instance file says to read it.

use std::path::{Path, PathBuf};

use encoding_rs::Encoding;

use super::grid::Grid;
use super::numbers::Decimal;
use super::yaml::{Content, Yaml};
use super::{Log, decode, delimited, features, limits, workbook};
use crate::error::{Error, Result};
use crate::text::quoted;

pub const FILE_KEYS: [&str; 4] = ["file", "sheet", "encoding", "decimal"];
pub const SHAPING_KEYS: [&str; 6] = ["columns", "where", "join", "scale", "defaults", "empty"];

/// One file, with what cannot always be told from its bytes.
#[derive(Debug, Default)]
pub struct FileSource {
    pub path: PathBuf,
    pub sheet: Option<String>,
    pub encoding: Option<&'static Encoding>,
    pub decimal: Option<Decimal>,
}

impl FileSource {
    /// From a bare path, or from a map that has the path under `key`.
    pub fn parse(node: &Yaml, key: &str, folder: &Path) -> Result<Self> {
        let name = match &node.content {
            Content::Text(_) => node,
            _ => node.get(key).ok_or_else(|| node.error(format!("`{key}:` is missing")))?,
        };
        let encoding = node.get("encoding").map(|label| {
            let text = label.text()?.to_lowercase().replace("utf-8-sig", "utf-8").replace("latin-1", "latin1");
            Encoding::for_label_no_replacement(text.as_bytes())
                .ok_or_else(|| label.error(format!("unknown encoding {}", quoted(&text))))
        });
        let decimal = node.get("decimal").map(|mark| match mark.text()? {
            "." | "point" | "dot" => Ok(Decimal::Point),
            "," | "comma" => Ok(Decimal::Comma),
            _ => Err(mark.error("`decimal` is \".\" or \",\"")),
        });
        let mut path = folder.join(name.text()?);
        if !path.exists() {
            // An instance written on Windows.
            path = folder.join(name.text()?.replace('\\', "/"));
        }
        if !path.exists() {
            return Err(name.error(format!("there is no file {}", path.display())));
        }
        let sheet = node.get("sheet").map(|sheet| sheet.text().map(str::to_owned)).transpose()?;
        Ok(Self { path, sheet, encoding: encoding.transpose()?, decimal: decimal.transpose()? })
    }

    /// The format is told from the content, since extensions are often wrong.
    pub fn read(&self, is_column: &dyn Fn(&str) -> bool, log: &mut Log) -> Result<Grid> {
        let file = self.path.display().to_string();
        let bytes = decode::read_bytes(&self.path, limits::FILE_BYTES, log)?;
        if bytes.starts_with(b"PK\x03\x04") {
            return workbook::read(&bytes, &file, self.sheet.as_deref());
        }
        if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
            return Err(Error::at(file, "this is an old or password-protected Excel file; save it as xlsx or CSV"));
        }
        let text = decode::decode(&bytes, self.encoding, &file, log)?;
        drop(bytes);
        if text.trim_start().starts_with('{') {
            features::read(&text, &file)
        } else {
            delimited::read(&text, &file, is_column)
        }
    }
}
