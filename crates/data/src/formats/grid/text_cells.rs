//! The cells of a file. They share one buffer, as a matrix has millions.

use super::size::Size;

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

/// Cells are numbered row by row. Those after the last row's end make up the open row.
#[derive(Debug, Default)]
pub struct TextCells {
    text: String,
    /// Where each cell ends in `text`.
    ends: Vec<u32>,
    stored: Vec<Stored>,
    /// How many cells there are up to the end of each row.
    row_ends: Vec<u32>,
}

impl TextCells {
    pub fn reserve(&mut self, size: &Size) {
        self.text.reserve_exact(size.text_bytes);
        self.ends.reserve_exact(size.cells);
        self.stored.reserve_exact(size.cells);
        self.row_ends.reserve_exact(size.rows);
    }

    pub fn push(&mut self, cell: &str, stored: Stored) {
        self.text.push_str(cell);
        self.ends.push(self.text.len() as u32);
        self.stored.push(stored);
    }

    /// With the open row, which is counted in place of the header.
    pub fn size(&self) -> Size {
        let columns = self.ends.len() - self.first_cell(self.rows());
        Size { columns, rows: self.rows(), cells: self.ends.len(), text_bytes: self.text.len() }
    }

    pub fn is_open_row_empty(&self) -> bool {
        self.start(self.first_cell(self.rows())) == self.text.len()
    }

    pub fn close_row(&mut self) {
        self.row_ends.push(self.ends.len() as u32);
    }

    pub fn drop_open_row(&mut self) {
        let first = self.first_cell(self.rows());
        self.text.truncate(self.start(first));
        self.ends.truncate(first);
        self.stored.truncate(first);
    }

    pub fn forget_below(&mut self, row: usize) {
        let cells = self.first_cell(row + 1);
        self.text = self.text[..self.start(cells)].to_owned();
        self.ends = self.ends[..cells].to_vec();
        self.stored = self.stored[..cells].to_vec();
        self.row_ends = self.row_ends[..=row].to_vec();
    }

    pub fn rows(&self) -> usize {
        self.row_ends.len()
    }

    pub fn width(&self, row: usize) -> usize {
        self.row_ends[row] as usize - self.first_cell(row)
    }

    /// The text of the cell at this very place.
    pub fn own(&self, row: usize, column: usize) -> &str {
        self.text_of(self.own_cell(row, column))
    }

    /// The text that shows at this place, which may be a merged cell's from further left.
    pub fn shown(&self, row: usize, column: usize) -> &str {
        self.text_of(self.shown_cell(row, column))
    }

    pub fn stored(&self, row: usize, column: usize) -> Stored {
        self.shown_cell(row, column).map_or(Stored::Text, |cell| self.stored[cell])
    }

    fn first_cell(&self, row: usize) -> usize {
        if row == 0 { 0 } else { self.row_ends[row - 1] as usize }
    }

    fn start(&self, cell: usize) -> usize {
        if cell == 0 { 0 } else { self.ends[cell - 1] as usize }
    }

    fn own_cell(&self, row: usize, column: usize) -> Option<usize> {
        let cell = self.first_cell(row) + column;
        (cell < self.row_ends[row] as usize).then_some(cell)
    }

    fn shown_cell(&self, row: usize, column: usize) -> Option<usize> {
        let mut cell = self.own_cell(row, column)?;
        while self.stored[cell] == Stored::Merged {
            cell = cell.checked_sub(1)?;
        }
        Some(cell)
    }

    fn text_of(&self, cell: Option<usize>) -> &str {
        cell.map_or("", |cell| &self.text[self.start(cell)..self.ends[cell] as usize])
    }
}
