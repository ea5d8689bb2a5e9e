//! The cells of one file, before anything is known about their meaning.

use indexmap::IndexSet;

use super::limits;
use super::yaml::Yaml;
use crate::error::{Error, Result};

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
    text: String,
    ends: Vec<u32>,
    /// Cells that their file marked as numbers, whose decimal mark is a point in any locale.
    typed: Vec<bool>,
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
                        grid.push("", true);
                        grid.spots.push((row.spot.line, row.spot.column));
                    }
                }
            }
            grid.end_row(row.spot.line as usize)?;
        }
        Ok(grid)
    }

    fn push_yaml(&mut self, value: &Yaml) -> Result<()> {
        self.push(value.text()?, true);
        self.spots.push((value.spot.line, value.spot.column));
        Ok(())
    }

    pub fn push(&mut self, cell: &str, typed: bool) {
        self.text.push_str(cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}')));
        self.ends.push(self.text.len() as u32);
        self.typed.push(typed);
    }

    /// Closes a row, and drops it if it is empty.
    pub fn end_row(&mut self, line: usize) -> Result<()> {
        let first = self.first_cell(self.row_ends.len());
        self.within_limits(self.ends.len() - first, self.ends.len())?;
        if self.start(first) == self.text.len() && !(self.headed && self.lines.is_empty()) {
            self.ends.truncate(first);
            self.typed.truncate(first);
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

    pub fn cell(&self, row: usize, column: usize) -> &str {
        self.index(row, column).map_or("", |cell| &self.text[self.start(cell)..self.ends[cell] as usize])
    }

    pub fn cells(&self, row: usize) -> impl Iterator<Item = &str> {
        (0..self.width(row)).map(move |column| self.cell(row, column))
    }

    pub fn is_typed(&self, row: usize, column: usize) -> bool {
        self.index(row, column).is_some_and(|cell| self.typed[cell])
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
        match self.index(row, column).and_then(|cell| self.spots.get(cell)) {
            Some((line, column)) => format!("{}, line {line}, column {column}", self.file),
            None if self.features => self.locate_row(row),
            None => format!("{}, column {}", self.locate_row(row), column + 1),
        }
    }
}
