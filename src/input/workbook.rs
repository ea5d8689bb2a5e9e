//! One sheet of an xlsx workbook.

use std::io::{Cursor, Read};

use calamine::{DataRef, Reader, Xlsx};

use super::grid::Grid;
use super::limits;
use crate::error::{Error, Result};
use crate::text::unknown;

pub fn read(bytes: &[u8], file: &str, sheet: Option<&str>) -> Result<Grid> {
    check_unpacked_size(bytes, file)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(|cause| damaged(file, cause))?;
    let names = workbook.sheet_names();
    let name = match sheet {
        None => names.first().ok_or_else(|| damaged(file, "it has no sheet"))?,
        Some(wanted) => (names.iter().find(|name| name.trim().to_lowercase() == wanted.to_lowercase()))
            .ok_or_else(|| Error::at(file, unknown("sheet", wanted, names.iter().map(String::as_str))))?,
    };
    let mut grid = Grid::new(format!("{file}, sheet {name}"));
    // Cell by cell, because one stray cell far down would make a dense range huge.
    let mut cells = workbook.worksheet_cells_reader(name).map_err(|cause| damaged(file, cause))?;
    let (mut row, mut filled) = (0, 0);
    while let Some(cell) = cells.next_cell().map_err(|cause| damaged(file, cause))? {
        let (text, typed) = match cell.get_value() {
            DataRef::Empty => continue,
            DataRef::Int(number) => (number.to_string(), true),
            DataRef::Float(number) => (number.to_string(), true),
            DataRef::SharedString(text) => ((*text).to_owned(), false),
            DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => (text.clone(), false),
            DataRef::Bool(flag) => (flag.to_string(), false),
            DataRef::DateTime(moment) => (date(moment), false),
            DataRef::Error(error) => (error.to_string(), false),
        };
        let (cell_row, column) = (cell.get_position().0 as usize, cell.get_position().1 as usize);
        if cell_row != row {
            grid.end_row(row + 1)?;
            (row, filled) = (cell_row, 0);
        }
        if column < filled {
            return Err(damaged(file, "its cells are out of order"));
        }
        grid.within_limits(column, 0)?;
        (filled..column).for_each(|_| grid.push("", false));
        grid.push(&text, typed);
        filled = column + 1;
    }
    grid.end_row(row + 1)?;
    Ok(grid)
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
