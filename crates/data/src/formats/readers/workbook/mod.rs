//! One sheet of an xlsx workbook.

mod rows;

use std::io::{Cursor, Read};

use calamine::{DataRef, Reader, Sheet, SheetType, SheetVisible, Xlsx, XlsxFormulaMetadata};
use wasteopt_base::text::quoted;
use wasteopt_base::{Error, Remarks, Result, limits};

use self::rows::{Cell, Rows};
use crate::formats::grid::{Grid, GridWriter, Stored};

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

pub fn read(bytes: &[u8], file: &str, sheet: Option<&str>, remarks: &mut Remarks) -> Result<Grid> {
    check_unpacked_size(bytes, file)?;
    let unreadable = |cause| damaged(file, cause);
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?;
    let name = match sheet {
        Some(wanted) => named_sheet(workbook.sheets_metadata(), wanted, file)?,
        None => first_visible_sheet(workbook.sheets_metadata(), file, remarks)?,
    };
    let mut other_sheets = if sheet.is_none() { workbook.sheet_names() } else { Vec::new() };
    other_sheets.retain(|other| *other != name);
    let has_stand_ins = asks_to_be_calculated(bytes) && formulas_are_blank(&mut workbook, &name).map_err(unreadable)?;
    let merges = workbook.merge_cells_by_sheet_name(&name).map_err(unreadable)?;
    let mut rows = Rows::new(GridWriter::new(format!("{file}, sheet {name}")), merges);

    // Cell by cell, because one stray cell far down would make a dense range huge.
    let mut cells = workbook.worksheet_cells_reader(&name).map_err(unreadable)?;
    while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(unreadable)? {
        let content = match (cell.formula, cell.value) {
            (Some(formula), DataRef::Empty) => unsaved(formula),
            (Some(formula), value) if has_stand_ins && is_blank(&value) => unsaved(formula),
            (_, DataRef::Empty) => continue,
            (_, value) => saved(value),
        };
        let (row, column) = cell.pos;
        if !rows.is_in_order(row, column) {
            return Err(damaged(file, "its cells are out of order"));
        }
        rows.add(row, column, content)?;
    }
    rows.finish(other_sheets)
}

fn is_visible(sheet: &Sheet) -> bool {
    sheet.visible == SheetVisible::Visible
}

fn named_sheet(sheets: &[Sheet], wanted: &str, file: &str) -> Result<String> {
    if let Some(sheet) = sheets.iter().find(|sheet| sheet.name.trim().to_lowercase() == wanted.to_lowercase()) {
        return Ok(sheet.name.clone());
    }
    let label = |sheet: &Sheet| quoted(&sheet.name) + if is_visible(sheet) { "" } else { " (hidden)" };
    let names: Vec<String> = sheets.iter().map(label).collect();
    Err(Error::at(file, format!("unknown sheet {}; the workbook has {}", quoted(wanted), names.join(", "))))
}

/// The sheet that a reader of the workbook sees first.
fn first_visible_sheet(sheets: &[Sheet], file: &str, remarks: &mut Remarks) -> Result<String> {
    let mut tables = sheets.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let first = tables.clone().next().ok_or_else(|| damaged(file, "it has no sheet of cells"))?;
    let chosen = tables.find(|sheet| is_visible(sheet)).unwrap_or(first);
    if chosen.name != first.name {
        remarks.warn(format!(
            "{file}: the sheet {} is hidden, so {} was read; name the one you mean with `sheet:`",
            quoted(&first.name),
            quoted(&chosen.name)
        ));
    }
    Ok(chosen.name.clone())
}

/// Programs that write formulas without working them out set this flag, and some store 0 or no text for each.
fn asks_to_be_calculated(bytes: &[u8]) -> bool {
    let mut settings = String::new();
    if let Ok(mut archive) = zip::ZipArchive::new(Cursor::new(bytes))
        && let Ok(mut part) = archive.by_name("xl/workbook.xml")
        && part.read_to_string(&mut settings).is_ok()
    {
        return settings.contains("fullCalcOnLoad=\"1\"") || settings.contains("fullCalcOnLoad=\"true\"");
    }
    false
}

fn formulas_are_blank(workbook: &mut Workbook, sheet: &str) -> Result<bool, calamine::XlsxError> {
    let mut cells = workbook.worksheet_cells_reader(sheet)?;
    while let Some(cell) = cells.next_cell_with_formula_metadata()? {
        if cell.formula.is_some() && !is_blank(&cell.value) {
            return Ok(false);
        }
    }
    Ok(true)
}

fn is_blank(value: &DataRef) -> bool {
    match value {
        DataRef::String(text) => text.is_empty(),
        _ => matches!(value, DataRef::Empty | DataRef::Int(0) | DataRef::Float(0.0)),
    }
}

fn unsaved(formula: XlsxFormulaMetadata) -> Cell {
    let text = match formula {
        XlsxFormulaMetadata::Normal { formula } | XlsxFormulaMetadata::Shared { formula, .. } => format!("={formula}"),
        _ => "=…".to_owned(),
    };
    Cell { text, stored: Stored::Formula }
}

fn saved(value: DataRef) -> Cell {
    let stored = if matches!(value, DataRef::Int(_) | DataRef::Float(_)) { Stored::Typed } else { Stored::Text };
    let text = match value {
        DataRef::Empty => String::new(),
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => number.to_string(),
        DataRef::SharedString(text) => text.to_owned(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text,
        DataRef::Bool(flag) => flag.to_string(),
        DataRef::DateTime(moment) => date(&moment),
        DataRef::Error(error) => error.to_string(),
    };
    Cell { text, stored }
}

/// A date is shown as one, so that a number that Excel turned into a date is refused and not misread.
fn date(moment: &calamine::ExcelDateTime) -> String {
    let (year, month, day, hour, minute, ..) = moment.to_ymd_hms_milli();
    let is_time_of_day = moment.as_f64() < 1.0;
    if is_time_of_day { format!("{hour:02}:{minute:02}") } else { format!("{year}-{month:02}-{day:02}") }
}

fn damaged(file: &str, cause: impl std::fmt::Display) -> Error {
    Error::at(file, format!("this is not a readable xlsx workbook ({cause})"))
}

/// Unpacks into nothing, as the sizes that an archive states may be false.
fn check_unpacked_size(bytes: &[u8], file: &str) -> Result<()> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(|cause| damaged(file, cause))?;
    let mut room = limits::UNPACKED_WORKBOOK_BYTES;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(|cause| damaged(file, cause))?;
        let size = match part.size() {
            stated if stated > room => stated,
            _ => std::io::copy(&mut part.take(room + 1), &mut std::io::sink()).map_err(|cause| damaged(file, cause))?,
        };
        room = room.checked_sub(size).ok_or_else(|| {
            Error::too_large(format!(
                "{file}: the workbook unpacks to over the limit of {} MiB",
                limits::UNPACKED_WORKBOOK_BYTES >> 20
            ))
        })?;
    }
    Ok(())
}
