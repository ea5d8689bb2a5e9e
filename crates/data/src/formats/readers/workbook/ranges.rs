//! The workbooks whose sheets are read whole: old Excel and OpenDocument.

use std::io::Cursor;

use calamine::{Data, DataRef, Dimensions, Ods, Range, Reader, Xls, XlsError};
use wasteopt_base::{Error, Remarks, Result};

use super::cells::saved;
use super::guard::guarded;
use super::rows::Rows;
use super::sheets::{check_unpacked_size, choose_sheet, damaged};
use crate::formats::grid::{Grid, GridWriter};

pub fn read_xls(bytes: &[u8], file: &str, sheet: Option<&str>, remarks: &mut Remarks) -> Result<Grid> {
    // The parser of this format trusts some of a file's offsets.
    let opened = guarded(|| Xls::new(Cursor::new(bytes))).ok_or_else(|| damaged(file, "it is damaged"))?;
    let mut workbook = opened.map_err(|cause| match cause {
        XlsError::Password => Error::at(file, "this workbook has a password; save it without one"),
        _ => damaged(file, format!("{cause}; it may be an Excel file with a password, or another old Office file")),
    })?;
    let (name, others) = choose_sheet(workbook.sheets_metadata(), sheet, file, remarks)?;
    let merges = workbook.merge_cells_by_sheet_name(&name).map_err(|cause| damaged(file, cause))?;
    let range = workbook.worksheet_range(&name).map_err(|cause| damaged(file, cause))?;
    grid_of(&range, merges, format!("{file}, sheet {name}"), others)
}

pub fn read_ods(bytes: &[u8], file: &str, sheet: Option<&str>, remarks: &mut Remarks) -> Result<Grid> {
    check_unpacked_size(bytes, file)?;
    let mut workbook = Ods::new(Cursor::new(bytes)).map_err(|cause| damaged(file, cause))?;
    let (name, others) = choose_sheet(workbook.sheets_metadata(), sheet, file, remarks)?;
    let range = workbook.worksheet_range(&name).map_err(|cause| damaged(file, cause))?;
    grid_of(&range, Vec::new(), format!("{file}, sheet {name}"), others)
}

fn grid_of(range: &Range<Data>, merges: Vec<Dimensions>, place: String, other_sheets: Vec<String>) -> Result<Grid> {
    let mut rows = Rows::new(GridWriter::new(place), merges);
    let (top, left) = range.start().unwrap_or_default();
    for (row, column, value) in range.used_cells() {
        let value = match value.clone() {
            Data::Int(number) => DataRef::Int(number),
            Data::Float(number) => DataRef::Float(number),
            Data::DateTime(moment) => DataRef::DateTime(moment),
            Data::DurationIso(text) => DataRef::DurationIso(text),
            other => DataRef::String(other.to_string()),
        };
        rows.add(top + row as u32, left + column as u32, saved(value))?;
    }
    rows.finish(other_sheets)
}
