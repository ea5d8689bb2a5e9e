//! Files of another kind than was expected, named as what they are.

use std::io::Cursor;

use wasteopt_base::Error;
use zip::ZipArchive;
use zip::result::ZipResult;

/// How much of a file's start is looked at. Every kind below shows itself well within it.
const SAMPLE_BYTES: usize = 4096;
/// Random bytes hold a control character in every ten, and text almost none. More than one in this many is no text.
const BYTES_PER_CONTROL: usize = 50;

/// The kinds that callers tell apart.
pub const WORKBOOK: &str = "an xlsx workbook";
pub const OPEN_DOCUMENT: &str = "an OpenDocument file, such as an ods spreadsheet";
pub const ZIPPED_SHAPEFILE: &str = "a zipped shapefile";
pub const KMZ: &str = "a KMZ map";
pub const KML: &str = "a KML map";
pub const INSTANCE: &str = "an instance file";
pub const TABLE: &str = "a table";

/// How the files start that have a reader of their own.
pub const XLS_MARK: &[u8] = b"\xd0\xcf\x11\xe0";
pub const SQLITE_MARK: &[u8] = b"SQLite format 3\0";
pub const SHAPEFILE_MARK: &[u8] = b"\0\0\x27\x0a";

/// An offset, the bytes that stand there, and the kind of file that they mark.
const SIGNATURES: [(usize, &[u8], &str); 27] = [
    (0, XLS_MARK, "an old (xls) or password-protected Excel file, or another old Office file"),
    (0, b"\x1f\x8b", "a gzip archive"),
    (0, b"BZh", "a bzip2 archive"),
    (0, b"\xfd7zXZ", "an xz archive"),
    (0, b"\x28\xb5\x2f\xfd", "a Zstandard archive"),
    (0, b"7z\xbc\xaf", "a 7-Zip archive"),
    (0, b"Rar!\x1a", "a RAR archive"),
    (257, b"ustar", "a tar archive"),
    (0, b"\x89PNG", "a PNG image"),
    (0, b"\xff\xd8\xff", "a JPEG image"),
    (0, b"GIF8", "a GIF image"),
    (0, b"II*\0", "a TIFF image"),
    (0, b"MM\0*", "a TIFF image"),
    (68, b"GPKG", "a GeoPackage"),
    (0, SQLITE_MARK, "an SQLite database or a GeoPackage"),
    (4, b"Standard Jet DB", "an Access database"),
    (4, b"Standard ACE DB", "an Access database"),
    (0, SHAPEFILE_MARK, "a shapefile"),
    (6, b"OSMHeader", "an OpenStreetMap PBF file"),
    (0, b"PAR1", "a Parquet file"),
    (0, b"ARROW1", "an Arrow or Feather file"),
    (0, b"\x89HDF", "an HDF5 file"),
    (0, b"\x93NUMPY", "a NumPy array"),
    (0, b"MATLAB ", "a MATLAB file"),
    (0, b"\x7fELF", "a program"),
    (0, b"\xff\xfe\0\0", "a file in UTF-32"),
    (0, b"\0\0\xfe\xff", "a file in UTF-32"),
];

/// A folder, or how the name of a part ends, in the archives that have a kind of their own.
const ZIP_PARTS: [(&str, &str); 8] = [
    ("xl/workbook.bin", "a binary Excel workbook (xlsb)"),
    ("xl/", WORKBOOK),
    ("word/", "a Word document"),
    ("ppt/", "a PowerPoint presentation"),
    ("content.xml", OPEN_DOCUMENT),
    (".iwa", "an Apple Numbers file"),
    (".shp", ZIPPED_SHAPEFILE),
    (".kml", KMZ),
];

pub fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

/// The names of an archive's parts, by position, with `/` between folders.
pub fn zip_names(archive: &mut ZipArchive<Cursor<&[u8]>>) -> ZipResult<Vec<String>> {
    let mut names = Vec::new();
    for position in 0..archive.len() {
        names.push(String::from_utf8_lossy(archive.by_index_raw(position)?.name_raw()).replace('\\', "/"));
    }
    Ok(names)
}

/// What a zip archive holds; `None` if it is damaged.
pub fn zip_kind(bytes: &[u8]) -> Option<&'static str> {
    let names = zip_names(&mut ZipArchive::new(Cursor::new(bytes)).ok()?).ok()?;
    let names: Vec<String> = names.iter().map(|name| name.to_lowercase()).collect();
    let known =
        ZIP_PARTS.iter().find(|(part, _)| names.iter().any(|name| name.starts_with(part) || name.ends_with(part)));
    Some(known.map_or("a zip archive", |(_, kind)| kind))
}

/// What a file is, if it is a known kind that is no text.
pub fn binary_kind(bytes: &[u8]) -> Option<&'static str> {
    if is_zip(bytes) {
        return zip_kind(bytes).or(Some("a zip archive"));
    }
    if bytes.starts_with(b"%PDF-") {
        return Some("a PDF document");
    }
    // A text may well start with `PAR1`.
    if control_bytes(bytes) == 0 {
        return None;
    }
    let is_marked = |offset: usize, mark: &[u8]| bytes.get(offset..).is_some_and(|rest| rest.starts_with(mark));
    if let Some((.., kind)) = SIGNATURES.iter().find(|(offset, mark, _)| is_marked(*offset, mark)) {
        return Some(kind);
    }
    // Its version, then the year, month and day of its last change.
    matches!(bytes, [3, _, 1..=12, 1..=31, ..]).then_some("a dBASE table, as comes with a shapefile")
}

/// Whether bytes that are no Unicode are no text either.
pub fn looks_binary(bytes: &[u8]) -> bool {
    control_bytes(bytes) > 1 + bytes.len().min(SAMPLE_BYTES) / BYTES_PER_CONTROL
}

/// How many of the first bytes are control characters, but for the padding at the end of old files.
fn control_bytes(bytes: &[u8]) -> usize {
    let end = bytes.iter().rposition(|byte| !matches!(byte, 0 | 0x1a)).map_or(0, |last| last + 1);
    let start = bytes[..end].iter().take(SAMPLE_BYTES);
    start.filter(|byte| byte.is_ascii_control() && !byte.is_ascii_whitespace()).count()
}

fn start_of(text: &str) -> &str {
    let text = text.trim_start();
    &text[..text.floor_char_boundary(SAMPLE_BYTES)]
}

/// What a text is, if its start shows that it is neither a table nor an instance.
pub fn markup_kind(text: &str) -> Option<&'static str> {
    let start = start_of(text).to_lowercase();
    let has_tag = |tags: &[&str]| start.starts_with('<') && tags.iter().any(|tag| start.contains(tag));
    if has_tag(&["<kml"]) {
        Some(KML)
    } else if has_tag(&["<osm"]) {
        Some("an OpenStreetMap file")
    } else if has_tag(&["office:spreadsheet"]) {
        Some("a spreadsheet in XML")
    } else if has_tag(&["<!doctype html", "<html", "<table"]) {
        Some("a web page (HTML)")
    } else if has_tag(&["<?xml"]) {
        Some("an XML file")
    } else if start.starts_with("{\\rtf") {
        Some("an RTF document")
    } else if start.starts_with("version https://git-lfs") {
        Some("a Git LFS pointer, whose file was never fetched")
    } else if start.strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with(['{', '['])) {
        Some("a JSON list")
    } else {
        None
    }
}

/// What a text probably is. This is only asked once it could not be read as what was expected.
pub fn text_kind(text: &str) -> Option<&'static str> {
    let start = start_of(text);
    let has_line = |wanted: &str| start.lines().any(|line| line.trim().eq_ignore_ascii_case(wanted));
    let first_line = start.lines().find(|line| !line.starts_with('#')).unwrap_or_default();
    if let Some(kind) = markup_kind(text) {
        Some(kind)
    } else if start.starts_with('{') {
        start.contains("\"FeatureCollection\"").then_some("a GeoJSON table")
    } else if start.lines().any(|line| line.starts_with("model:")) {
        Some(INSTANCE)
    } else if has_line("ROWS") {
        Some("an MPS file")
    } else if has_line("Subject To") {
        Some("an LP file")
    } else if first_line.contains([',', ';', '\t']) && !first_line.contains([':', '[']) {
        Some(TABLE)
    } else {
        None
    }
}

/// "t.csv: this is a PDF document, not a table; …", with `cure` unless the file only needs unpacking.
pub fn refusal(file: impl std::fmt::Display, kind: &str, expected: &str, cure: &str) -> Error {
    let cure = if kind.ends_with("archive") { "unpack it first" } else { cure };
    Error::at(file, format!("this is {kind}, not {expected}; {cure}"))
}
