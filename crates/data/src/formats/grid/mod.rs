//! The cells of one file, before anything is known about their meaning.

use indexmap::IndexSet;
use wasteopt_base::{Error, Result, limits};

use super::yaml::Yaml;

/// How a file holds a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stored {
    Text,
    /// Text in quotation marks. Known only for a row's first cell.
    Quoted,
    /// In a format whose decimal mark is a point in any locale.
    Typed,
    /// A formula whose value was never saved.
    Formula,
    /// Merged with the cell to its left.
    Merged,
}

/// All cells share one buffer: a matrix has millions.
#[derive(Debug, Default)]
pub struct Grid {
    pub file: String,
    /// The separator, if this was delimited text.
    pub delimiter: Option<u8>,
    /// Whether rows are GeoJSON features, which are counted instead of lines.
    pub features: bool,
    /// Whether the first row is known to be the header.
    pub headed: bool,
    /// Row and column of the cells that repeat the one above, with which they are merged.
    pub merged_down: Vec<(u32, u32)>,
    /// The other sheets of a workbook whose first was read for want of a name.
    pub other_sheets: Vec<String>,
    text: String,
    ends: Vec<u32>,
    stored: Vec<Stored>,
    row_ends: Vec<u32>,
    lines: Vec<u32>,
    /// Line and column of each cell of an inline table.
    spots: Vec<(u32, u32)>,
}

impl Grid {
    pub fn new(file: impl Into<String>) -> Self {
        Self { file: file.into(), ..Self::default() }
    }

    /// Rows written in the instance file.
    pub fn inline(table: &Yaml, rows: &[Yaml]) -> Result<Self> {
        let mut grid = Self { headed: true, ..Self::new(&*table.spot.file) };
        let mut header = IndexSet::new();
        for row in rows {
            for (key, _) in row.entries()? {
                if header.insert(key.text()?) {
                    grid.push_yaml(key)?;
                }
            }
        }
        grid.end_row(table.spot.line as usize)?;
        grid.within_limits(header.len(), header.len() * rows.len())?;
        for row in rows {
            let mut values = vec![None; header.len()];
            for (key, value) in row.entries()? {
                values[header.get_index_of(key.text()?).unwrap_or_default()] = Some(value);
            }
            for value in values {
                match value {
                    Some(value) => grid.push_yaml(value)?,
                    None => {
                        grid.push("", Stored::Typed);
                        grid.spots.push((row.spot.line, row.spot.column));
                    }
                }
            }
            grid.end_row(row.spot.line as usize)?;
        }
        Ok(grid)
    }

    fn push_yaml(&mut self, value: &Yaml) -> Result<()> {
        self.push(value.text()?, Stored::Typed);
        self.spots.push((value.spot.line, value.spot.column));
        Ok(())
    }

    /// Makes room at once, since buffers that double would take up to twice as much.
    pub fn reserve(&mut self, bytes: usize, cells: usize, rows: usize) {
        let cells = cells.min(limits::CELLS);
        let rows = rows.min(limits::ROWS + 1);
        self.text.reserve_exact(bytes);
        self.ends.reserve_exact(cells);
        self.stored.reserve_exact(cells);
        self.row_ends.reserve_exact(rows);
        self.lines.reserve_exact(rows);
    }

    pub fn push(&mut self, cell: &str, stored: Stored) {
        self.text.push_str(trim(cell));
        self.ends.push(self.text.len() as u32);
        self.stored.push(stored);
    }

    /// Closes a row, and drops it if it is empty.
    pub fn end_row(&mut self, line: usize) -> Result<()> {
        let first = self.first_cell(self.row_ends.len());
        self.within_limits(self.ends.len() - first, self.ends.len())?;
        if self.start(first) == self.text.len() && !(self.headed && self.lines.is_empty()) {
            self.ends.truncate(first);
            self.stored.truncate(first);
            self.spots.truncate(first);
        } else {
            self.row_ends.push(self.ends.len() as u32);
            self.lines.push(line as u32);
        }
        Ok(())
    }

    pub fn within_limits(&self, columns: usize, cells: usize) -> Result<()> {
        let sizes = [
            (columns, limits::COLUMNS, "columns"),
            (self.rows(), limits::ROWS, "rows"),
            (cells, limits::CELLS, "cells"),
            (self.text.len(), limits::FILE_BYTES as usize, "bytes of text"),
        ];
        match sizes.iter().find(|(size, limit, _)| size > limit) {
            Some((_, limit, what)) => {
                Err(Error::too_large(format!("{}: the table is over the limit of {limit} {what}", self.file)))
            }
            None => Ok(()),
        }
    }

    fn first_cell(&self, row: usize) -> usize {
        row.checked_sub(1).map_or(0, |before| self.row_ends[before] as usize)
    }

    fn start(&self, cell: usize) -> usize {
        cell.checked_sub(1).map_or(0, |before| self.ends[before] as usize)
    }

    pub fn rows(&self) -> usize {
        self.row_ends.len()
    }

    pub fn width(&self, row: usize) -> usize {
        self.row_ends[row] as usize - self.first_cell(row)
    }

    fn index(&self, row: usize, column: usize) -> Option<usize> {
        (column < self.width(row)).then(|| self.first_cell(row) + column)
    }

    /// The cell whose value shows at this place.
    fn shown(&self, row: usize, column: usize) -> Option<usize> {
        (0..=self.index(row, column)?).rfind(|&cell| self.stored[cell] != Stored::Merged)
    }

    fn text_of(&self, cell: Option<usize>) -> &str {
        cell.map_or("", |cell| &self.text[self.start(cell)..self.ends[cell] as usize])
    }

    pub fn cell(&self, row: usize, column: usize) -> &str {
        self.text_of(self.shown(row, column))
    }

    /// Empty where a merged cell reaches in from the left, so that a title or a name counts once.
    pub fn own_cell(&self, row: usize, column: usize) -> &str {
        self.text_of(self.index(row, column))
    }

    pub fn own_cells(&self, row: usize) -> impl Iterator<Item = &str> {
        (0..self.width(row)).map(move |column| self.own_cell(row, column))
    }

    pub fn stored(&self, row: usize, column: usize) -> Stored {
        self.shown(row, column).map_or(Stored::Text, |cell| self.stored[cell])
    }

    pub fn is_inline(&self) -> bool {
        !self.spots.is_empty()
    }

    /// Frees the cells below this row. They can still be located, but no longer read.
    pub fn forget_below(&mut self, row: usize) {
        if self.is_inline() {
            return;
        }
        let cells = self.first_cell(row + 1);
        self.text = self.text[..self.start(cells)].to_owned();
        self.ends = self.ends[..cells].to_vec();
        self.stored = self.stored[..cells].to_vec();
        self.row_ends = self.row_ends[..=row].to_vec();
    }

    /// "sources.csv, line 5"
    pub fn locate_row(&self, row: usize) -> String {
        match self.lines.get(row) {
            Some(0) | None => self.file.clone(),
            Some(line) => format!("{}, {} {line}", self.file, if self.features { "feature" } else { "line" }),
        }
    }

    /// "sources.csv, line 5, column 4"
    pub fn locate(&self, row: usize, column: usize) -> String {
        let cell = if self.is_inline() { self.index(row, column) } else { None };
        match cell.and_then(|cell| self.spots.get(cell)) {
            Some((line, column)) => format!("{}, line {line}, column {column}", self.file),
            None if self.features => self.locate_row(row),
            None => format!("{}, column {}", self.locate_row(row), column + 1),
        }
    }
}

/// A cell without the spaces and invisible marks around it.
pub fn trim(cell: &str) -> &str {
    cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'))
}
