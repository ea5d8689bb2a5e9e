//! The cells of a sheet, row by row, with a merged cell shown in every place that it covers.

use calamine::Dimensions;
use wasteopt_base::Result;

use crate::formats::grid::{Grid, GridWriter, Origin, Position, Stored};
use crate::formats::spelling::trim;

#[derive(Clone)]
pub struct Cell {
    pub text: String,
    pub stored: Stored,
}

impl Cell {
    const EMPTY: Self = Self { text: String::new(), stored: Stored::Text };
    const MERGED: Self = Self { text: String::new(), stored: Stored::Merged };

    fn is_filled(&self) -> bool {
        !trim(&self.text).is_empty()
    }
}

/// A range of merged cells, with its last row and column.
struct Merge {
    top: u32,
    left: u32,
    bottom: u32,
    right: u32,
}

/// Takes cells in the order of reading, and fills a grid.
pub struct Rows {
    grid: GridWriter,
    /// The sheet's row that `cells` belong to, from 0.
    row: u32,
    cells: Vec<Cell>,
    /// The most cells in any row so far, which is as far as a merged cell need reach.
    widest: usize,
    /// The merges that start further down, the next one last.
    waiting: Vec<Merge>,
    /// Those that have started, with their content.
    started: Vec<(Merge, Cell)>,
    merged_down: Vec<Position>,
}

impl Rows {
    pub fn new(grid: GridWriter, merges: Vec<Dimensions>) -> Self {
        let merge = |Dimensions { start: (top, left), end: (bottom, right) }| Merge { top, left, bottom, right };
        let mut waiting: Vec<Merge> = merges.into_iter().map(merge).collect();
        waiting.sort_by_key(|merge| std::cmp::Reverse((merge.top, merge.left)));
        Self { grid, row: 0, cells: Vec::new(), widest: 0, waiting, started: Vec::new(), merged_down: Vec::new() }
    }

    /// Whether a cell at this place would come after those that its row already has.
    pub fn is_in_order(&self, row: u32, column: u32) -> bool {
        row != self.row || column as usize >= self.cells.len()
    }

    pub fn add(&mut self, row: u32, column: u32, cell: Cell) -> Result<()> {
        if row != self.row {
            self.close_row()?;
            self.row = row;
        }
        self.grid.expect(column as usize, 1)?;
        self.set(column as usize, cell);
        Ok(())
    }

    pub fn finish(mut self, other_sheets: Vec<String>) -> Result<Grid> {
        self.close_row()?;
        Ok(self.grid.finish(Origin::Workbook { merged_down: self.merged_down, other_sheets }))
    }

    fn set(&mut self, column: usize, cell: Cell) {
        if self.cells.len() <= column {
            self.cells.resize(column + 1, Cell::EMPTY);
        }
        self.cells[column] = cell;
    }

    fn close_row(&mut self) -> Result<()> {
        // A row with nothing of its own is only the lower half of a tall one.
        if self.cells.iter().any(Cell::is_filled) {
            self.widest = self.widest.max(self.cells.len());
            self.update_merges();
            self.spread_merged_cells();
            for cell in &self.cells {
                self.grid.push(&cell.text, cell.stored);
            }
            self.grid.end_row(self.row as usize + 1)?;
        }
        self.cells.clear();
        Ok(())
    }

    /// Ends the merges above this row, and starts those that have their content in it.
    fn update_merges(&mut self) {
        self.started.retain(|(merge, _)| merge.bottom >= self.row);
        while let Some(merge) = self.waiting.pop_if(|merge| merge.top <= self.row) {
            if merge.top == self.row
                && let Some(content) = self.cells.get(merge.left as usize)
                && content.is_filled()
            {
                self.started.push((merge, content.clone()));
            }
        }
    }

    fn spread_merged_cells(&mut self) {
        let started = std::mem::take(&mut self.started);
        for (merge, content) in &started {
            let left = merge.left as usize;
            if merge.top < self.row {
                self.set(left, content.clone());
                self.merged_down.push(Position { row: self.grid.rows() as u32, column: merge.left });
            }
            for column in left + 1..self.widest.min(merge.right as usize + 1) {
                self.set(column, Cell::MERGED);
            }
        }
        self.started = started;
    }
}
