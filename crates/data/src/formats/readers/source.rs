//! The file that a table comes from, and the choice of its reader.

use std::path::{Path, PathBuf};

use encoding_rs::Encoding;
use wasteopt_base::text::quoted;
use wasteopt_base::{Error, Remarks, Result, limits};

use super::delimited;
use super::gis::{geojson, geopackage, kml, osm, shapefile};
use super::workbook::{ranges, xlsx};
use crate::formats::bytes::encoding::decode;
use crate::formats::bytes::file::read_bytes;
use crate::formats::bytes::foreign;
use crate::formats::grid::{Grid, Origin};
use crate::formats::spelling::names::IsColumn;
use crate::formats::spelling::numbers::Decimal;
use crate::formats::yaml::{Content, Yaml};

/// The keys with which the instance file names a file, and says how to read it.
pub const FILE_KEYS: [&str; 5] = ["file", "sheet", "layer", "encoding", "decimal"];

/// The extensions of the other texts that wasteopt reads, which are easily named in a table's place.
const OTHER_EXTENSIONS: [&str; 5] = ["yaml", "yml", "mps", "mop", "lp"];

/// One file, with what cannot always be told from its bytes.
#[derive(Debug)]
pub struct FileSource {
    path: PathBuf,
    sheet: Option<String>,
    layer: Option<String>,
    /// What `where` asks, for the formats that cannot be read whole.
    filters: Vec<osm::Filter>,
    encoding: Option<&'static Encoding>,
    pub decimal: Option<Decimal>,
}

/// What a table's file holds.
pub enum Loaded {
    /// A binary format, which is read at once.
    Grid(Box<Grid>),
    Text(String),
}

impl FileSource {
    /// A file about which nothing is said.
    pub fn at(path: &Path) -> Self {
        Self { path: path.to_owned(), sheet: None, layer: None, filters: Vec::new(), encoding: None, decimal: None }
    }

    /// From a bare path, or from a map that has the path under `key`.
    pub fn parse(node: &Yaml, key: &str, folder: &Path) -> Result<Self> {
        let name = match &node.content {
            Content::Text(_) => node,
            _ => node.require(key)?,
        };
        Ok(Self {
            path: existing_path(name, folder)?,
            sheet: node.get("sheet").map(Yaml::text).transpose()?.map(str::to_owned),
            layer: node.get("layer").map(Yaml::text).transpose()?.map(str::to_owned),
            filters: filters(node)?,
            encoding: node.get("encoding").map(parse_encoding).transpose()?,
            decimal: node.get("decimal").map(parse_decimal).transpose()?,
        })
    }

    pub fn read(&self, is_column: IsColumn, remarks: &mut Remarks) -> Result<Grid> {
        self.load(remarks)?.into_grid(&self.path.display().to_string(), is_column)
    }

    /// The format is told from the content, since extensions are often wrong.
    pub fn load(&self, remarks: &mut Remarks) -> Result<Loaded> {
        let loaded = self.load_by_content(remarks)?;
        let origin = if let Loaded::Grid(grid) = &loaded { Some(&grid.origin) } else { None };
        let file = self.path.display();
        if self.sheet.is_some() && !matches!(origin, Some(Origin::Workbook { .. })) {
            remarks
                .warn(format!("{file} is no workbook, so its `sheet:` is not used; remove it, or name the workbook"));
        }
        if self.layer.is_some() && !matches!(origin, Some(Origin::Features { .. })) {
            remarks.warn(format!("{file} has no layers, so its `layer:` is not used; remove it"));
        }
        Ok(loaded)
    }

    fn load_by_content(&self, remarks: &mut Remarks) -> Result<Loaded> {
        let file = self.path.display().to_string();
        if wasteopt_roads::osm::is_osm(&self.path) {
            remarks.files.push(self.path.clone());
            return Ok(Loaded::Grid(Box::new(osm::read(&self.path, &self.filters)?)));
        }
        let bytes = read_bytes(&self.path, limits::FILE_BYTES, remarks)?;
        let grid = if foreign::is_zip(&bytes) {
            self.read_archive(&bytes, &file, remarks)?
        } else if bytes.starts_with(foreign::XLS_MARK) {
            ranges::read_xls(&bytes, &file, self.sheet.as_deref(), remarks)?
        } else if bytes.starts_with(foreign::SHAPEFILE_MARK) {
            shapefile::read(&bytes, &self.path, self.encoding, remarks)?
        } else if bytes.starts_with(foreign::SQLITE_MARK) {
            geopackage::read(bytes, &self.path, self.layer.as_deref(), remarks)?
        } else if let Some(kind) = foreign::binary_kind(&bytes) {
            return Err(no_table(&file, kind));
        } else {
            let text = decode(&bytes, self.encoding, &file, remarks)?;
            match foreign::markup_kind(&text) {
                Some(foreign::KML) => kml::read(&text, &file, self.layer.as_deref(), remarks)?,
                Some(kind) => return Err(no_table(&file, kind)),
                None => return Ok(Loaded::Text(text)),
            }
        };
        Ok(Loaded::Grid(Box::new(grid)))
    }

    fn read_archive(&self, bytes: &[u8], file: &str, remarks: &mut Remarks) -> Result<Grid> {
        let (sheet, layer) = (self.sheet.as_deref(), self.layer.as_deref());
        match foreign::zip_kind(bytes) {
            // Of a damaged archive, the reader of workbooks can say what is wrong.
            None | Some(foreign::WORKBOOK) => xlsx::read(bytes, file, sheet, remarks),
            Some(foreign::OPEN_DOCUMENT) => ranges::read_ods(bytes, file, sheet, remarks),
            Some(foreign::ZIPPED_SHAPEFILE) => shapefile::read_zipped(bytes, file, layer, self.encoding, remarks),
            Some(foreign::KMZ) => kml::read_zipped(bytes, file, layer, remarks),
            Some(kind) => Err(no_table(file, kind)),
        }
    }
}

fn no_table(file: &str, kind: &str) -> Error {
    foreign::refusal(file, kind, foreign::TABLE, "save it as CSV, xlsx or GeoJSON")
}

impl Loaded {
    pub fn into_grid(self, file: &str, is_column: IsColumn) -> Result<Grid> {
        let text = match self {
            Self::Grid(grid) => return Ok(*grid),
            Self::Text(text) => text,
        };
        if text.trim_start().starts_with('{') {
            return geojson::read(&text, file);
        }
        // An id may be any word, so a text counts as something else only if its name says so too.
        let extension = Path::new(file).extension().unwrap_or_default().to_string_lossy().to_lowercase();
        match foreign::text_kind(&text) {
            Some(kind) if kind != foreign::TABLE && OTHER_EXTENSIONS.contains(&extension.as_str()) => {
                Err(foreign::refusal(file, kind, foreign::TABLE, "is it the right file?"))
            }
            _ => delimited::read(&text, file, is_column),
        }
    }
}

/// With a `join`, an entry may be about the other file.
fn filters(node: &Yaml) -> Result<Vec<osm::Filter>> {
    let filter = |(key, values): &(Yaml, Yaml)| {
        Ok((key.text()?.to_owned(), values.texts()?.into_iter().map(str::to_owned).collect()))
    };
    if node.get("join").is_some() { Ok(Vec::new()) } else { node.section("where")?.iter().map(filter).collect() }
}

pub fn existing_path(name: &Yaml, folder: &Path) -> Result<PathBuf> {
    let mut path = folder.join(name.text()?);
    if !path.exists() {
        // An instance written on Windows.
        path = folder.join(name.text()?.replace('\\', "/"));
    }
    if !path.exists() {
        return Err(name.error(format!("there is no file {}", path.display())));
    }
    Ok(path)
}

/// Also takes two of Python's names.
fn parse_encoding(node: &Yaml) -> Result<&'static Encoding> {
    let label = node.text()?.to_lowercase().replace("utf-8-sig", "utf-8").replace("latin-1", "latin1");
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or_else(|| node.error(format!("unknown encoding {}", quoted(&label))))
}

fn parse_decimal(node: &Yaml) -> Result<Decimal> {
    match node.text()? {
        "." | "point" | "dot" => Ok(Decimal::Point),
        "," | "comma" => Ok(Decimal::Comma),
        _ => Err(node.error("`decimal` is \".\" or \",\"")),
    }
}
