//! One sheet of an xlsx workbook.

use std::io::{Cursor, Read};

use calamine::{DataRef, Reader, Xlsx, XlsxFormulaMetadata};
use wasteopt_base::{Remarks, Result};

use super::cells::saved;
use super::rows::{Cell, Rows};
use super::sheets::{check_unpacked_size, choose_sheet, damaged};
use crate::formats::grid::{Grid, GridWriter, Stored};

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

pub fn read(bytes: &[u8], file: &str, sheet: Option<&str>, remarks: &mut Remarks) -> Result<Grid> {
    check_unpacked_size(bytes, file)?;
    let unreadable = |cause| damaged(file, cause);
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?;
    let (name, other_sheets) = choose_sheet(workbook.sheets_metadata(), sheet, file, remarks)?;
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
