//! One file of a table: which row is its header, which rows are data, and what its decimal mark is.

use wasteopt_base::{Error, Faults, Remarks, Result};

use crate::formats::grid::{Grid, Stored};
use crate::formats::spelling::numbers::{self, Decimal, Evidence};

/// How far down a header is looked for.
const TITLE_ROWS: usize = 30;

#[derive(Debug)]
pub struct Part {
    pub grid: Grid,
    pub header: usize,
    /// The grid's row for each row of the sheet.
    pub rows: Vec<u32>,
    pub decimal: Option<Decimal>,
    /// The columns that hold names, however much they look like numbers.
    pub labels: Vec<usize>,
}

impl Part {
    pub fn new(grid: Grid, decimal: Option<Decimal>, is_column: &dyn Fn(&str) -> bool) -> Result<Self> {
        if grid.rows() == 0 {
            return Err(Error::at(format!("{}, line 1", grid.file), "the table is empty"));
        }
        let top = 0..if grid.headed { 1 } else { grid.rows().min(TITLE_ROWS) };
        let names = |row: usize| grid.own_cells(row).filter(|cell| is_column(cell)).count();
        let filled = |row: usize| grid.own_cells(row).filter(|cell| !cell.is_empty()).count();
        // With no name to go by, a title is a row with fewer cells than the table.
        let widest = top.clone().map(filled).max().unwrap_or_default();
        // A matrix leaves its corner empty.
        let header = top
            .rev()
            .max_by_key(|&row| (names(row), filled(row) + usize::from(grid.cell(row, 0).is_empty()) > widest / 2))
            .unwrap_or_default();

        // Files pasted together repeat their header, and some end in a comment. Quotation marks make either data.
        let is_literal = |row: usize| grid.stored(row, 0) == Stored::Quoted && grid.stored(header, 0) != Stored::Quoted;
        let repeats_header = |row: usize| grid.own_cells(row).eq(grid.own_cells(header)) && !is_literal(row);
        let is_comment = |row: usize| {
            grid.cell(row, 0).starts_with("# ") && filled(row) == 1 && !(is_literal(row) && grid.width(header) == 1)
        };
        let mut rows: Vec<u32> = (header as u32 + 1..grid.rows() as u32).collect();
        if !grid.headed {
            rows.retain(|&row| !repeats_header(row as usize) && !is_comment(row as usize));
        }
        Ok(Self { grid, header, rows, decimal, labels: Vec::new() })
    }

    /// A row of another width has its cells under the wrong names. Only the grid's rows that `matter` are judged.
    pub fn check_widths(&self, matters: impl Fn(usize) -> bool, remarks: &mut Remarks) -> Result<()> {
        let grid = &self.grid;
        if grid.delimiter.is_none() {
            return Ok(());
        }
        let width = grid.width(self.header);
        let named = (0..width).rfind(|&column| !grid.cell(self.header, column).is_empty()).map_or(0, |last| last + 1);
        let uneven =
            || self.rows.iter().map(|&row| row as usize).filter(|&row| grid.width(row) != width && matters(row));
        let mut faults = Faults::default();
        for row in uneven() {
            if let Some(extra) = (width..grid.width(row)).find(|&column| !grid.cell(row, column).is_empty()) {
                let problem =
                    "this row has more cells than the header; put quotes around a cell that holds the separator";
                faults.add(Error::at(grid.locate(row, extra), problem));
            }
        }
        if let Some(short) = uneven().find(|&row| grid.width(row) < named) {
            remarks.warn(format!(
                "{}: this row has fewer cells than the header; the last ones count as empty",
                grid.locate_row(short)
            ));
        }
        faults.finish()
    }

    /// Decides the decimal mark: from the cells in use, else from the other rows, else from the other columns.
    pub fn settle_decimal(&mut self, numeric: &[usize], degrees: &[usize]) {
        let kept = || self.rows.iter().map(|&row| row as usize);
        let all = || self.header + 1..self.grid.rows();
        // No latitude is in the thousands, so its mark is a decimal mark.
        let in_degrees = || {
            let mark = self.untyped(kept(), degrees).find_map(|cell| cell.matches(['.', ',']).next());
            mark.map(|mark| if mark == "," { Decimal::Comma } else { Decimal::Point })
        };
        // Between commas a point needs no witness, and an id such as `1,5` must not speak against it.
        let is_witness = |column: &usize| self.grid.delimiter != Some(b',') || !self.labels.contains(column);
        let others: Vec<usize> = (0..self.grid.width(self.header)).filter(is_witness).collect();
        self.decimal = (self.decimal)
            .or_else(|| vote(self.untyped(kept(), numeric)))
            .or_else(|| vote(self.untyped(all(), numeric)))
            .or_else(in_degrees)
            .or_else(|| vote(self.untyped(all(), &others)));
    }

    fn untyped(&self, rows: impl Iterator<Item = usize>, columns: &[usize]) -> impl Iterator<Item = &str> {
        let cells = rows.flat_map(move |row| columns.iter().map(move |&column| (row, column)));
        let untyped = cells.filter(|&(row, column)| self.grid.stored(row, column) != Stored::Typed);
        untyped.map(|(row, column)| self.grid.cell(row, column))
    }
}

/// The mark that most of the telling cells use.
fn vote<'a>(cells: impl Iterator<Item = &'a str>) -> Option<Decimal> {
    const ENOUGH: usize = 1000;
    let marks = cells.filter_map(|cell| match numbers::evidence(cell) {
        Evidence::For(mark) => Some(mark),
        _ => None,
    });
    let marks: Vec<Decimal> = marks.take(ENOUGH).collect();
    let commas = marks.iter().filter(|&&mark| mark == Decimal::Comma).count();
    (!marks.is_empty()).then_some(if 2 * commas > marks.len() { Decimal::Comma } else { Decimal::Point })
}
