//! One sheet of an xlsx workbook.

use std::io::{Cursor, Read};

use calamine::{DataRef, Dimensions, Reader, Sheet, SheetType, SheetVisible, Xlsx, XlsxFormulaMetadata};
use wasteopt_base::text::quoted;
use wasteopt_base::{Error, Remarks, Result, limits};

use crate::formats::grid::{Grid, Stored, trim};

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;
type Cell = (String, Stored);

const EMPTY: Cell = (String::new(), Stored::Text);

pub fn read(bytes: &[u8], file: &str, sheet: Option<&str>, remarks: &mut Remarks) -> Result<Grid> {
    check_unpacked_size(bytes, file)?;
    let unreadable = |cause| damaged(file, cause);
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?;
    let name = choose_sheet(workbook.sheets_metadata(), sheet, file, remarks)?;
    let has_stand_ins = asks_to_be_calculated(bytes) && formulas_are_blank(&mut workbook, &name).map_err(unreadable)?;
    let merges = workbook.merge_cells_by_sheet_name(&name).map_err(unreadable)?;
    let mut rows = Rows::new(Grid::new(format!("{file}, sheet {name}")), merges);
    if sheet.is_none() {
        rows.grid.other_sheets = workbook.sheet_names().into_iter().filter(|other| *other != name).collect();
    }

    // Cell by cell, because one stray cell far down would make a dense range huge.
    let mut cells = workbook.worksheet_cells_reader(&name).map_err(unreadable)?;
    while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(unreadable)? {
        let content = match (cell.formula, cell.value) {
            (Some(formula), DataRef::Empty) => unsaved(formula),
            (Some(formula), value) if has_stand_ins && is_blank(&value) => unsaved(formula),
            (_, DataRef::Empty) => continue,
            (_, value) => content(value),
        };
        let (row, column) = cell.pos;
        if row != rows.row {
            rows.close()?;
            rows.row = row;
        }
        if (column as usize) < rows.cells.len() {
            return Err(damaged(file, "its cells are out of order"));
        }
        rows.grid.within_limits(column as usize, 0)?;
        rows.set(column as usize, content);
    }
    rows.close()?;
    Ok(rows.grid)
}

/// The sheet that is named, or else the first that a reader of the workbook sees.
fn choose_sheet(sheets: &[Sheet], wanted: Option<&str>, file: &str, remarks: &mut Remarks) -> Result<String> {
    let is_visible = |sheet: &Sheet| sheet.visible == SheetVisible::Visible;
    if let Some(wanted) = wanted {
        if let Some(sheet) = sheets.iter().find(|sheet| sheet.name.trim().to_lowercase() == wanted.to_lowercase()) {
            return Ok(sheet.name.clone());
        }
        let label = |sheet: &Sheet| quoted(&sheet.name) + if is_visible(sheet) { "" } else { " (hidden)" };
        let names: Vec<String> = sheets.iter().map(label).collect();
        return Err(Error::at(
            file,
            format!("unknown sheet {}; the workbook has {}", quoted(wanted), names.join(", ")),
        ));
    }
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
    match formula {
        XlsxFormulaMetadata::Normal { formula } | XlsxFormulaMetadata::Shared { formula, .. } => {
            (format!("={formula}"), Stored::Formula)
        }
        _ => ("=…".to_owned(), Stored::Formula),
    }
}

fn content(value: DataRef) -> Cell {
    match value {
        DataRef::Empty => EMPTY,
        DataRef::Int(number) => (number.to_string(), Stored::Typed),
        DataRef::Float(number) => (number.to_string(), Stored::Typed),
        DataRef::SharedString(text) => (text.to_owned(), Stored::Text),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => (text, Stored::Text),
        DataRef::Bool(flag) => (flag.to_string(), Stored::Text),
        DataRef::DateTime(moment) => (date(&moment), Stored::Text),
        DataRef::Error(error) => (error.to_string(), Stored::Text),
    }
}

/// Fills a grid row by row, and shows a merged cell in every place that it covers.
struct Rows {
    grid: Grid,
    row: u32,
    cells: Vec<Cell>,
    /// The most cells in any row so far, which is as far as a merged cell need reach.
    widest: usize,
    /// Merged ranges that start further down, the next one last.
    waiting: Vec<Dimensions>,
    /// Those that have started, with their content.
    started: Vec<(Dimensions, Cell)>,
}

impl Rows {
    fn new(grid: Grid, mut merges: Vec<Dimensions>) -> Self {
        merges.sort_by_key(|range| std::cmp::Reverse(range.start));
        Self { grid, row: 0, cells: Vec::new(), widest: 0, waiting: merges, started: Vec::new() }
    }

    fn set(&mut self, column: usize, cell: Cell) {
        if self.cells.len() <= column {
            self.cells.resize(column + 1, EMPTY);
        }
        self.cells[column] = cell;
    }

    fn close(&mut self) -> Result<()> {
        // A row with nothing of its own is only the lower half of a tall one.
        if self.cells.iter().any(|(text, _)| !trim(text).is_empty()) {
            self.widest = self.widest.max(self.cells.len());
            self.spread_merged_cells();
            for (text, stored) in &self.cells {
                self.grid.push(text, *stored);
            }
            self.grid.end_row(self.row as usize + 1)?;
        }
        self.cells.clear();
        Ok(())
    }

    fn spread_merged_cells(&mut self) {
        let mut started = std::mem::take(&mut self.started);
        started.retain(|(range, _)| range.end.0 >= self.row);
        while let Some(range) = self.waiting.pop_if(|range| range.start.0 <= self.row) {
            let first = self.cells.get(range.start.1 as usize).filter(|(text, _)| !trim(text).is_empty());
            if let Some(first) = first.filter(|_| range.start.0 == self.row) {
                started.push((range, first.clone()));
            }
        }
        for (range, content) in &started {
            let left = range.start.1 as usize;
            if range.start.0 < self.row {
                self.set(left, content.clone());
                self.grid.merged_down.push((self.grid.rows() as u32, range.start.1));
            }
            for column in left + 1..self.widest.min(range.end.1 as usize + 1) {
                self.set(column, (String::new(), Stored::Merged));
            }
        }
        self.started = started;
    }
}

/// A date is shown as one, so that a number that Excel turned into a date is refused and not misread.
fn date(moment: &calamine::ExcelDateTime) -> String {
    let (year, month, day, hour, minute, ..) = moment.to_ymd_hms_milli();
    if moment.as_f64() < 1.0 { format!("{hour:02}:{minute:02}") } else { format!("{year}-{month:02}-{day:02}") }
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
