//! CSV and its relatives.

use csv::StringRecord;
use wasteopt_base::{Error, Result, limits};

use crate::formats::grid::{Grid, GridWriter, Origin, Size, Stored};
use crate::formats::spelling::names::IsColumn;

/// Of those that fit equally well, the last is taken.
const DELIMITERS: [u8; 4] = *b"|,;\t";
/// The separator is told from this much of a file's start: enough to get past a title, and quick for any file.
const SAMPLE_ROWS: usize = 40;
const SAMPLE_BYTES: usize = 1 << 18;
/// Separators may stand inside quotes, so a line is refused unread only with this many for each column allowed.
const SEPARATORS_PER_COLUMN: usize = 8;

pub fn read(text: &str, file: &str, is_column: IsColumn) -> Result<Grid> {
    let declared = declared_delimiter(text);
    let delimiter = declared.unwrap_or_else(|| detect_delimiter(text, is_column));
    let mut grid = sized_grid(text, file, delimiter)?;
    let mut reader = reader(text, delimiter);
    let mut record = StringRecord::new();
    let mut start = 0;
    let mut line = 1;
    while reader.read_record(&mut record).map_err(|cause| Error::at(format!("{file}, line {line}"), cause))? {
        let end = reader.position().byte() as usize;
        let written = text[start..end].trim_start_matches('\n');
        let blank_lines = end - start - written.len();
        line += blank_lines;
        if written.trim_end().contains('\n') && written.matches('"').count() % 2 == 1 {
            return Err(Error::at(format!("{file}, line {line}"), "a quotation mark is never closed"));
        }
        let is_declaration = line == 1 && declared.is_some();
        if !is_declaration {
            for (column, cell) in record.iter().enumerate() {
                let stored = if column == 0 && written.starts_with('"') { Stored::Quoted } else { Stored::Text };
                grid.push(unquote(cell), stored);
            }
            grid.end_row(line)?;
        }
        line += count(written, b'\n');
        start = end;
    }
    Ok(grid.finish(Origin::Delimited { delimiter }))
}

/// An empty grid with room for the text's cells.
fn sized_grid(text: &str, file: &str, delimiter: u8) -> Result<GridWriter> {
    let mut grid = GridWriter::new(file);
    if let Some(longest) = text.lines().filter(|line| line.len() > limits::COLUMNS).max_by_key(|line| line.len()) {
        // Refused before the reader indexes every field of an endless line.
        grid.expect(count(longest, delimiter) / SEPARATORS_PER_COLUMN, 1)?;
    }
    let rows = count(text, b'\n') + 1;
    let cells = count(text, delimiter) + rows;
    grid.reserve(Size { rows, cells, text_bytes: (text.len() + 1).saturating_sub(cells), ..Size::default() });
    Ok(grid)
}

fn count(text: &str, wanted: u8) -> usize {
    text.bytes().filter(|&byte| byte == wanted).count()
}

/// Removes quotes that followed a space, and Excel's `="007"` guard.
fn unquote(cell: &str) -> &str {
    let inner = cell.strip_prefix("=\"").or_else(|| cell.strip_prefix(" \""));
    inner.and_then(|rest| rest.trim_end().strip_suffix('"')).filter(|inner| !inner.contains('"')).unwrap_or(cell)
}

fn reader(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes())
}

/// Excel honours a first line such as `sep=;`.
fn declared_delimiter(text: &str) -> Option<u8> {
    text.lines().next()?.trim_matches('"').strip_prefix("sep=")?.bytes().next()
}

/// How well a separator parts the start of a file. The fields are compared in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Fit {
    /// The most expected names in one row.
    names: usize,
    /// The most rows of one width; 0 if the separator parts nothing, or not the header.
    even_rows: usize,
}

impl Fit {
    fn of(rows: &[StringRecord], is_column: IsColumn) -> Self {
        let names = rows.iter().map(|row| count_names(row, is_column)).max().unwrap_or_default();
        let parted = || rows.iter().filter(|row| row.len() > 1);
        if names > 0 && !parted().any(|row| count_names(row, is_column) == names) {
            return Self { names, even_rows: 0 };
        }
        let rows_like = |row: &StringRecord| rows.iter().filter(|other| other.len() == row.len()).count();
        Self { names, even_rows: parted().map(rows_like).max().unwrap_or_default() }
    }
}

fn count_names(row: &StringRecord, is_column: IsColumn) -> usize {
    row.iter().filter(|cell| is_column(unquote(cell))).count()
}

fn detect_delimiter(text: &str, is_column: IsColumn) -> u8 {
    let start = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
    let sample = |delimiter: u8| -> Vec<StringRecord> {
        reader(start, delimiter).into_records().take(SAMPLE_ROWS).flatten().collect()
    };
    // Under a header that only commas part, it does not matter what the cells hold.
    if let [header, rows @ ..] = &sample(b',')[..]
        && count_names(header, is_column) > 1
        && !header.as_slice().bytes().any(|byte| DELIMITERS.contains(&byte))
        && rows.iter().all(|row| row.len() == header.len())
    {
        return b',';
    }
    let fits = DELIMITERS.map(|delimiter| (delimiter, Fit::of(&sample(delimiter), is_column)));
    match fits.into_iter().max_by_key(|&(_, fit)| fit) {
        Some((delimiter, fit)) if fit.even_rows > 0 => delimiter,
        // The table has one column.
        _ => b',',
    }
}
