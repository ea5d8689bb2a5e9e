//! The cells of one table, before anything is known about their meaning.

mod record_cells;
mod size;
mod text_cells;
mod writer;

use std::sync::Arc;

use wasteopt_base::text::{printable, quoted};

use self::record_cells::RecordCells;
pub use self::size::Size;
pub use self::text_cells::Stored;
use self::text_cells::TextCells;
pub use self::writer::GridWriter;
use super::records::{DRAFT_NAME, Records};
use super::shapes::Area;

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
    Features {
        /// The coordinate system that the file names.
        crs: Option<String>,
        /// By feature.
        areas: Vec<Option<Area>>,
    },
    /// A bare list of numbers, as optimisers print them.
    BareList,
    /// Rows in the instance file.
    Inline {
        /// The line and the column in that file of each cell, row by row.
        spots: Vec<Position>,
    },
    /// Rows that a program handed over, which are counted instead of lines.
    Draft {
        /// "instance, table `sources`"
        table: String,
    },
}

/// A place in a grid or in a text. It is small, as there may be one for each cell.
#[derive(Clone, Copy, Debug)]
pub struct Position {
    pub row: u32,
    pub column: u32,
}

#[derive(Debug)]
enum Cells {
    Text(TextCells),
    Records(RecordCells),
}

/// Rows of cells. The header is one of them.
#[derive(Debug)]
pub struct Grid {
    pub file: String,
    pub origin: Origin,
    cells: Cells,
    /// The line or the feature that each row of a file is; 0 for a header that stands nowhere.
    lines: Vec<u32>,
}

impl Grid {
    /// `table` names it in messages.
    pub fn of_draft(table: String, records: Arc<Records>) -> Self {
        let cells = Cells::Records(RecordCells::new(records));
        Self { file: DRAFT_NAME.to_owned(), origin: Origin::Draft { table }, cells, lines: Vec::new() }
    }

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
        matches!(self.origin, Origin::Inline { .. } | Origin::Draft { .. })
    }

    pub fn rows(&self) -> usize {
        match &self.cells {
            Cells::Text(cells) => cells.rows(),
            Cells::Records(cells) => cells.rows(),
        }
    }

    pub fn width(&self, row: usize) -> usize {
        match &self.cells {
            Cells::Text(cells) => cells.width(row),
            Cells::Records(cells) => cells.width(),
        }
    }

    /// The text that shows at this place; empty beyond the row's end.
    pub fn cell(&self, row: usize, column: usize) -> &str {
        match &self.cells {
            Cells::Text(cells) => cells.shown(row, column),
            Cells::Records(cells) => cells.text(row, column),
        }
    }

    /// Empty where a merged cell reaches in from the left, so that a title or a name counts once.
    pub fn own_cell(&self, row: usize, column: usize) -> &str {
        match &self.cells {
            Cells::Text(cells) => cells.own(row, column),
            Cells::Records(cells) => cells.text(row, column),
        }
    }

    pub fn own_cells(&self, row: usize) -> impl Iterator<Item = &str> {
        (0..self.width(row)).map(move |column| self.own_cell(row, column))
    }

    pub fn stored(&self, row: usize, column: usize) -> Stored {
        match &self.cells {
            Cells::Text(cells) => cells.stored(row, column),
            Cells::Records(_) => Stored::Typed,
        }
    }

    /// The number at this place, if it was given as one and needs no parsing.
    pub fn given_number(&self, row: usize, column: usize) -> Option<f64> {
        match &self.cells {
            Cells::Text(_) => None,
            Cells::Records(cells) => cells.number(row, column),
        }
    }

    /// The polygons of a row's feature.
    pub fn area(&self, row: usize) -> Option<Area> {
        let Origin::Features { areas, .. } = &self.origin else { return None };
        areas.get((*self.lines.get(row)? as usize).checked_sub(1)?)?.clone()
    }

    /// Only a draft has empty rows, which keep the count of the others. A file's are dropped as it is read.
    pub fn is_empty_row(&self, row: usize) -> bool {
        match &self.cells {
            Cells::Text(_) => false,
            Cells::Records(cells) => cells.is_blank(row),
        }
    }

    /// Frees the cells below the header. They can still be located, but no longer read.
    pub fn forget_below(&mut self, header: usize) {
        if let Origin::Features { areas, .. } = &mut self.origin {
            *areas = Vec::new();
        }
        match &mut self.cells {
            Cells::Text(cells) => cells.forget_below(header),
            Cells::Records(cells) => cells.forget_rows(),
        }
    }

    /// "sources.csv, line 5"
    pub fn locate_row(&self, row: usize) -> String {
        match (&self.origin, self.lines.get(row)) {
            (Origin::Draft { table }, _) if row == 0 => table.clone(),
            (Origin::Draft { table }, _) => format!("{table}, row {row}"),
            (_, Some(0) | None) => self.file.clone(),
            (Origin::Features { .. }, Some(feature)) => format!("{}, feature {feature}", self.file),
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
            Origin::Draft { .. } => format!("{}, column {}", self.locate_row(row), quoted(self.cell(0, column))),
            Origin::Features { .. } => self.locate_row(row),
            _ => format!("{}, column {}", self.locate_row(row), column + 1),
        }
    }

    /// "sources.csv, line 5, column 4 (waste)", for a column of this name.
    pub fn locate_named(&self, row: usize, column: usize, name: &str) -> String {
        match self.origin {
            Origin::Draft { .. } => self.locate(row, column),
            _ if name.is_empty() => self.locate(row, column),
            _ => format!("{} ({})", self.locate(row, column), printable(name)),
        }
    }
}
