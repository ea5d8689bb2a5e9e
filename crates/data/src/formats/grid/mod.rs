//! The cells of one table, before anything is known about their meaning.

mod size;
mod text_cells;
mod writer;

pub use self::size::Size;
pub use self::text_cells::Stored;
use self::text_cells::TextCells;
pub use self::writer::GridWriter;

/// Where a grid comes from, with what only that format knows.
#[derive(Debug)]
pub enum Origin {
    Delimited {
        delimiter: u8,
    },
    Workbook {
        /// The cells that repeat the one above, with which they are merged.
        merged_down: Vec<Position>,
        /// The other sheets, if the first was read for want of a name.
        other_sheets: Vec<String>,
    },
    /// The features of a GIS file, which are counted instead of lines.
    Features,
    /// A bare list of numbers, as optimisers print them.
    BareList,
    /// Rows in the instance file.
    Inline {
        /// The line and the column in that file of each cell, row by row.
        spots: Vec<Position>,
    },
}

/// A place in a grid or in a text. It is small, as there may be one for each cell.
#[derive(Clone, Copy, Debug)]
pub struct Position {
    pub row: u32,
    pub column: u32,
}

/// Rows of cells without the empty rows. The header is one of them.
#[derive(Debug)]
pub struct Grid {
    pub file: String,
    pub origin: Origin,
    cells: TextCells,
    /// The line or the feature that each row is; 0 for a header that stands nowhere.
    lines: Vec<u32>,
}

impl Grid {
    /// The separator, if this was delimited text.
    pub fn delimiter(&self) -> Option<u8> {
        match self.origin {
            Origin::Delimited { delimiter } => Some(delimiter),
            _ => None,
        }
    }

    /// Whether people lay this format out freely, so that titles, comments and repeated headers may stand in it.
    pub fn is_free_form(&self) -> bool {
        matches!(self.origin, Origin::Delimited { .. } | Origin::Workbook { .. })
    }

    /// Whether the rows stand in the instance, and not in a file of their own.
    pub fn is_inline(&self) -> bool {
        matches!(self.origin, Origin::Inline { .. })
    }

    pub fn rows(&self) -> usize {
        self.cells.rows()
    }

    pub fn width(&self, row: usize) -> usize {
        self.cells.width(row)
    }

    /// The text that shows at this place; empty beyond the row's end.
    pub fn cell(&self, row: usize, column: usize) -> &str {
        self.cells.shown(row, column)
    }

    /// Empty where a merged cell reaches in from the left, so that a title or a name counts once.
    pub fn own_cell(&self, row: usize, column: usize) -> &str {
        self.cells.own(row, column)
    }

    pub fn own_cells(&self, row: usize) -> impl Iterator<Item = &str> {
        (0..self.width(row)).map(move |column| self.own_cell(row, column))
    }

    pub fn stored(&self, row: usize, column: usize) -> Stored {
        self.cells.stored(row, column)
    }

    /// Frees the cells below this row. They can still be located, but no longer read.
    pub fn forget_below(&mut self, row: usize) {
        self.cells.forget_below(row);
    }

    /// "sources.csv, line 5"
    pub fn locate_row(&self, row: usize) -> String {
        match (&self.origin, self.lines.get(row)) {
            (_, Some(0) | None) => self.file.clone(),
            (Origin::Features, Some(feature)) => format!("{}, feature {feature}", self.file),
            (_, Some(line)) => format!("{}, line {line}", self.file),
        }
    }

    /// "sources.csv, line 5, column 4"
    pub fn locate(&self, row: usize, column: usize) -> String {
        match &self.origin {
            Origin::Inline { spots } => {
                let spot = spots[row * self.width(0) + column];
                format!("{}, line {}, column {}", self.file, spot.row, spot.column)
            }
            Origin::Features => self.locate_row(row),
            _ => format!("{}, column {}", self.locate_row(row), column + 1),
        }
    }
}
