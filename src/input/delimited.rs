//! CSV and its relatives.

use super::grid::Grid;
use crate::error::{Error, Result};

const DELIMITERS: [u8; 4] = *b"|,;\t";

/// `is_column` recognises the names that the header is expected to hold.
pub fn read(text: &str, file: &str, is_column: &dyn Fn(&str) -> bool) -> Result<Grid> {
    // Excel honours a first line such as `sep=;`.
    let first_line = text.lines().next().unwrap_or_default().trim_matches('"');
    let declared = first_line.strip_prefix("sep=").and_then(|rest| rest.bytes().next());
    let delimiter = declared.unwrap_or_else(|| detect(text, is_column));
    let mut grid = Grid::new(file);
    grid.delimiter = Some(delimiter);
    let (mut reader, mut record) = (reader(text, delimiter), csv::StringRecord::new());
    let (mut start, mut line) = (0, 1);
    if let Some(widest) = text.lines().filter(|line| line.len() > super::limits::COLUMNS).max_by_key(|line| line.len())
    {
        // Refused before the reader indexes every field of an endless line.
        grid.within_limits(widest.bytes().filter(|&byte| byte == delimiter).count() / 8, 0)?;
    }
    while reader.read_record(&mut record).map_err(|cause| Error::at(format!("{file}, line {line}"), cause))? {
        let end = reader.position().byte() as usize;
        let raw = &text[start..end];
        let body = raw.trim_start_matches('\n');
        line += raw.len() - body.len();
        if body.trim_end().contains('\n') && body.matches('"').count() % 2 == 1 {
            return Err(Error::at(format!("{file}, line {line}"), "a quotation mark is never closed"));
        }
        let is_note = grid.rows() == 0 && line == 1 && declared.is_some();
        if !is_note {
            record.iter().for_each(|cell| grid.push(unwrap(cell), false));
            grid.end_row(line)?;
        }
        line += body.bytes().filter(|&byte| byte == b'\n').count();
        start = end;
    }
    Ok(grid)
}

/// Removes quotes that followed a space, and Excel's `="007"` guard.
fn unwrap(cell: &str) -> &str {
    let inner = cell.strip_prefix("=\"").or_else(|| cell.strip_prefix(" \""));
    inner.and_then(|rest| rest.trim_end().strip_suffix('"')).filter(|inner| !inner.contains('"')).unwrap_or(cell)
}

fn reader(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes())
}

/// The separator that reveals the most expected names, then the most rows of one width.
fn detect(text: &str, is_column: &dyn Fn(&str) -> bool) -> u8 {
    let start = &text[..text.floor_char_boundary(1 << 18)];
    let merit = |&delimiter: &u8| {
        let rows: Vec<csv::StringRecord> = reader(start, delimiter).into_records().take(40).flatten().collect();
        let names = rows.iter().map(|row| row.iter().filter(|cell| is_column(unwrap(cell))).count()).max();
        let rows_like = |row: &csv::StringRecord| rows.iter().filter(|other| other.len() == row.len()).count();
        (names, rows.iter().filter(|row| row.len() > 1).map(rows_like).max())
    };
    let best = DELIMITERS.into_iter().max_by_key(merit).unwrap_or(b',');
    if start.as_bytes().contains(&best) { best } else { b',' }
}
