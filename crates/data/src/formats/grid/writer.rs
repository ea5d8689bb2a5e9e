//! Filling a grid cell by cell, within the limits on a table's size.

use wasteopt_base::{Result, limits};

use super::size::Size;
use super::text_cells::{Stored, TextCells};
use super::{Cells, Grid, Origin};
use crate::formats::spelling::trim;

pub struct GridWriter {
    file: String,
    cells: TextCells,
    lines: Vec<u32>,
}

impl GridWriter {
    pub fn new(file: impl Into<String>) -> Self {
        Self { file: file.into(), cells: TextCells::default(), lines: Vec::new() }
    }

    /// Makes room at once, since buffers that double would take up to twice as much.
    pub fn reserve(&mut self, size: Size) {
        let size = Size { cells: size.cells.min(limits::CELLS), rows: size.rows.min(limits::ROWS + 1), ..size };
        self.cells.reserve(&size);
        self.lines.reserve_exact(size.rows);
    }

    /// Refuses a table that will be too large, before memory is spent on it.
    pub fn expect(&self, columns: usize, rows: usize) -> Result<()> {
        Size { columns, cells: columns * rows, ..Size::default() }.check(&self.file)
    }

    /// The number of rows that are closed.
    pub fn rows(&self) -> usize {
        self.lines.len()
    }

    pub fn push(&mut self, cell: &str, stored: Stored) {
        self.cells.push(trim(cell), stored);
    }

    /// Closes a row that is known to be the header, even if it is empty.
    pub fn end_header(&mut self, line: usize) -> Result<()> {
        self.cells.size().check(&self.file)?;
        self.close_row(line);
        Ok(())
    }

    /// Closes a row, and drops it if it is empty.
    pub fn end_row(&mut self, line: usize) -> Result<()> {
        self.cells.size().check(&self.file)?;
        if self.cells.is_open_row_empty() {
            self.cells.drop_open_row();
        } else {
            self.close_row(line);
        }
        Ok(())
    }

    fn close_row(&mut self, line: usize) {
        self.cells.close_row();
        self.lines.push(line as u32);
    }

    pub fn finish(self, origin: Origin) -> Grid {
        Grid { file: self.file, origin, cells: Cells::Text(self.cells), lines: self.lines }
    }
}
