//! CSV and its relatives.

use wasteopt_base::{Error, Result};

use crate::formats::grid::{Grid, Stored};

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
    if let Some(widest) =
        text.lines().filter(|line| line.len() > wasteopt_base::limits::COLUMNS).max_by_key(|line| line.len())
    {
        // Refused before the reader indexes every field of an endless line.
        grid.within_limits(widest.bytes().filter(|&byte| byte == delimiter).count() / 8, 0)?;
    }
    let count = |wanted: u8| text.bytes().filter(|&byte| byte == wanted).count();
    let rows = count(b'\n') + 1;
    let cells = count(delimiter) + rows;
    grid.reserve(text.len() + 1 - cells, cells, rows);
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
            for (column, cell) in record.iter().enumerate() {
                grid.push(
                    unwrap(cell),
                    if column == 0 && body.starts_with('"') { Stored::Quoted } else { Stored::Text },
                );
            }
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
    const SAMPLE_BYTES: usize = 1 << 18;
    const SAMPLE_ROWS: usize = 40;
    let start = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
    let sample = |delimiter: u8| -> Vec<csv::StringRecord> {
        reader(start, delimiter).into_records().take(SAMPLE_ROWS).flatten().collect()
    };
    let names = |row: &csv::StringRecord| row.iter().filter(|cell| is_column(unwrap(cell))).count();

    // Under a header that only commas part, it does not matter what the cells hold.
    if let [header, rows @ ..] = &sample(b',')[..]
        && names(header) > 1
        && !header.as_slice().bytes().any(|byte| DELIMITERS.contains(&byte))
        && rows.iter().all(|row| row.len() == header.len())
    {
        return b',';
    }
    let merit = |delimiter: u8| {
        let rows = sample(delimiter);
        let most_names = rows.iter().map(names).max().unwrap_or_default();
        let parts_header = most_names == 0 || rows.iter().any(|row| names(row) == most_names && row.len() > 1);
        let rows_like = |row: &csv::StringRecord| rows.iter().filter(|other| other.len() == row.len()).count();
        let even_rows = rows.iter().filter(|row| parts_header && row.len() > 1).map(rows_like).max();
        (most_names, even_rows, delimiter)
    };
    match DELIMITERS.map(merit).into_iter().max_by_key(|&(names, even_rows, _)| (names, even_rows)) {
        Some((_, Some(_), delimiter)) => delimiter,
        // The table has one column.
        _ => b',',
    }
}
