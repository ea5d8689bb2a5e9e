//! Where a table comes from, and how the instance file says to read it.

use std::path::{Path, PathBuf};

use encoding_rs::Encoding;
use wasteopt_base::text::quoted;
use wasteopt_base::{Remarks, Result, limits};

use super::{delimited, features, workbook};
use crate::formats::bytes::{encoding, foreign};
use crate::formats::grid::Grid;
use crate::formats::spelling::numbers::Decimal;
use crate::formats::yaml::{Content, Yaml};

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
    pub fn load(&self, remarks: &mut Remarks) -> Result<Loaded> {
        let file = self.path.display().to_string();
        let bytes = encoding::read_bytes(&self.path, limits::FILE_BYTES, remarks)?;
        let no_table = |kind: &str| foreign::refusal(&file, kind, foreign::TABLE, "save it as CSV, xlsx or GeoJSON");
        // Of a damaged archive, the reader of workbooks can say what is wrong.
        if foreign::is_zip(&bytes) && foreign::zip_kind(&bytes).is_none_or(|kind| kind == foreign::WORKBOOK) {
            return workbook::read(&bytes, &file, self.sheet.as_deref(), remarks).map(Box::new).map(Loaded::Workbook);
        }
        if let Some(kind) = foreign::binary_kind(&bytes) {
            return Err(no_table(kind));
        }
        let text = encoding::decode(&bytes, self.encoding, &file, remarks)?;
        if let Some(kind) = foreign::markup_kind(&text) {
            return Err(no_table(kind));
        }
        if self.sheet.is_some() {
            remarks
                .warn(format!("{file} is no workbook, so its `sheet:` is not used; remove it, or name the workbook"));
        }
        Ok(Loaded::Text(text))
    }

    pub fn read(&self, is_column: &dyn Fn(&str) -> bool, remarks: &mut Remarks) -> Result<Grid> {
        self.load(remarks)?.into_grid(&self.path.display().to_string(), is_column)
    }
}

/// What a table's file holds.
pub enum Loaded {
    Workbook(Box<Grid>),
    Text(String),
}

impl Loaded {
    pub fn into_grid(self, file: &str, is_column: &dyn Fn(&str) -> bool) -> Result<Grid> {
        let text = match self {
            Self::Workbook(grid) => return Ok(*grid),
            Self::Text(text) if text.trim_start().starts_with('{') => return features::read(&text, file),
            Self::Text(text) => text,
        };
        // An id may be any word, so a text counts as something else only if its name says so too.
        let extension = Path::new(file).extension().unwrap_or_default().to_string_lossy().to_lowercase();
        match foreign::text_kind(&text) {
            Some(kind) if kind != foreign::TABLE && ["yaml", "yml", "mps", "mop", "lp"].contains(&&*extension) => {
                Err(foreign::refusal(file, kind, foreign::TABLE, "is it the right file?"))
            }
            _ => delimited::read(&text, file, is_column),
        }
    }
}
