//! A shapefile: its shapes in `.shp`, attributes in `.dbf`, coordinate system in `.prj`, and encoding in `.cpg`.

use std::io::Cursor;
use std::path::Path;

use dbase::encoding::EncodingRs;
use dbase::{FieldValue, ReaderBuilder};
use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use geo::Geometry;
use serde_json::Value;
use shapefile::ShapeReader;
use wasteopt_base::text::{count, printable};
use wasteopt_base::{Error, Remarks, Result, limits};

use super::layer::{self, Layer};
use crate::formats::bytes::file::read_bytes;
use crate::formats::grid::Grid;
use crate::formats::readers::archive::Archive;

// The layout of a dBASE table.
const HEADER_LENGTH_AT: usize = 8;
const RECORD_LENGTH_AT: usize = 10;
const CODE_PAGE_AT: usize = 29;
/// The fields' descriptions have this many bytes each, and follow a start of as many.
const FIELD_BYTES: usize = 32;
const FIELD_TYPE_AT: usize = 11;
/// No code page, and "that of the machine".
const VAGUE_CODE_PAGES: [u8; 2] = [0, 0x57];
const DELETED: u8 = b'*';

/// The parts beside a `.shp` file.
pub fn read(shapes: &[u8], path: &Path, encoding: Option<&'static Encoding>, remarks: &mut Remarks) -> Result<Grid> {
    let part = |extension: &str| {
        let paths = [extension.to_owned(), extension.to_uppercase()].map(|extension| path.with_extension(extension));
        paths.iter().find(|path| path.exists()).map(|path| read_bytes(path, limits::FILE_BYTES, remarks)).transpose()
    };
    of_parts(shapes, part, &path.display().to_string(), encoding)
}

pub fn read_zipped(
    bytes: &[u8],
    file: &str,
    wanted: Option<&str>,
    encoding: Option<&'static Encoding>,
    remarks: &mut Remarks,
) -> Result<Grid> {
    let mut archive = Archive::new(bytes, file)?;
    let stems = archive.stems("shp");
    let names: Vec<String> = stems.iter().map(|stem| stem.rsplit('/').next().unwrap_or(stem).to_owned()).collect();
    let stem = &stems[layer::choose(&names, wanted, file, remarks)?];
    let shapes = archive.part(stem, "shp")?.unwrap_or_default();
    of_parts(&shapes, |extension| archive.part(stem, extension), file, encoding)
}

fn of_parts(
    shapes: &[u8],
    mut part: impl FnMut(&str) -> Result<Option<Vec<u8>>>,
    file: &str,
    encoding: Option<&'static Encoding>,
) -> Result<Grid> {
    let damaged = |cause: String| Error::at(file, format!("this is not a readable shapefile ({})", printable(&cause)));
    let mut table = part("dbf")?.ok_or_else(|| Error::at(file, "its .dbf file is missing, which has the columns"))?;
    let text = |bytes: Vec<u8>| String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}').trim().to_owned();
    let crs = part("prj")?.map(text).filter(|crs| !crs.is_empty());
    let encoding = encoding.or(part("cpg")?.and_then(|bytes| code_page(&text(bytes))));

    let shapes = ShapeReader::new(Cursor::new(shapes))
        .and_then(ShapeReader::read)
        .map_err(|cause| damaged(cause.to_string()))?;
    let is_deleted = prepare(&mut table).ok_or_else(|| damaged("its .dbf file is cut short".to_owned()))?;
    let (names, records) = records(&table, encoding).map_err(|cause| damaged(cause.to_string()))?;
    let shapes: Vec<_> =
        shapes.into_iter().enumerate().filter(|&(row, _)| is_deleted.get(row) != Some(&true)).collect();
    if shapes.len() != records.len() {
        return Err(damaged(format!("it has {} and {}", count(shapes.len(), "shape"), count(records.len(), "row"))));
    }
    let mut layer = Layer::new(file, &names)?;
    for ((_, shape), record) in shapes.into_iter().zip(records) {
        let values = names.iter().map(|name| record.get(name).map_or(Value::Null, value));
        layer.add(values, Geometry::try_from(shape).ok().as_ref())?;
    }
    Ok(layer.finish(crs))
}

/// A `.cpg` file holds a name, or a number such as `1252` or `88591`.
fn code_page(label: &str) -> Option<&'static Encoding> {
    let label = match label.trim_start_matches("ANSI ") {
        "65001" => "utf-8".to_owned(),
        "932" => "shift_jis".to_owned(),
        "936" => "gbk".to_owned(),
        "949" => "euc-kr".to_owned(),
        "950" => "big5".to_owned(),
        iso if iso.starts_with("8859") => format!("iso-8859-{}", iso["8859".len()..].trim_start_matches('-')),
        number if number.starts_with(|c: char| c.is_ascii_digit()) => format!("cp{number}"),
        name => name.to_owned(),
    };
    Encoding::for_label_no_replacement(label.as_bytes())
}

fn length_at(table: &[u8], at: usize) -> Option<usize> {
    Some(u16::from_le_bytes(*table.get(at..)?.first_chunk()?).into())
}

/// Retypes the fields that the reader would cut to single precision or refuse. Returns which records it will skip.
fn prepare(table: &mut [u8]) -> Option<Vec<bool>> {
    let (header_length, record_length) = (length_at(table, HEADER_LENGTH_AT)?, length_at(table, RECORD_LENGTH_AT)?);
    for field in table.get_mut(FIELD_BYTES..header_length)?.as_chunks_mut::<FIELD_BYTES>().0 {
        field[FIELD_TYPE_AT] = match field[FIELD_TYPE_AT] {
            b'F' => b'N',
            b'D' | b'M' => b'C',
            other => other,
        };
    }
    Some(table[header_length..].chunks(record_length.max(1)).map(|record| record[0] == DELETED).collect())
}

fn records(table: &[u8], stated: Option<&'static Encoding>) -> Result<(Vec<String>, Vec<dbase::Record>), dbase::Error> {
    let body = &table[length_at(table, HEADER_LENGTH_AT).unwrap_or_default()..];
    let encoding = stated
        .or(str::from_utf8(body).is_ok().then_some(UTF_8))
        .or(VAGUE_CODE_PAGES.contains(&table[CODE_PAGE_AT]).then_some(WINDOWS_1252));
    let mut reader = match encoding {
        Some(encoding) => ReaderBuilder::new().with_encoding(EncodingRs::from(encoding)).build(Cursor::new(table))?,
        None => dbase::Reader::new(Cursor::new(table))?,
    };
    Ok((reader.fields().iter().map(|field| field.name().to_owned()).collect(), reader.read()?))
}

fn value(field: &FieldValue) -> Value {
    match field {
        FieldValue::Character(text) => text.clone().into(),
        FieldValue::Numeric(number) => (*number).into(),
        FieldValue::Logical(flag) => (*flag).into(),
        FieldValue::Integer(number) => (*number).into(),
        FieldValue::Currency(number) | FieldValue::Double(number) => (*number).into(),
        other => other.to_string().into(),
    }
}
