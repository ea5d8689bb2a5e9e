//! One file of a table: which row is its header, which rows are data, and what its decimal mark is.

use wasteopt_base::{Error, Faults, Remarks, Result};

use crate::formats::grid::{Grid, Stored};
use crate::formats::spelling::FENCE;
use crate::formats::spelling::names::IsColumn;
use crate::formats::spelling::numbers::{self, Decimal, Evidence};

/// How far down a header is looked for: past any title, and not so far that data passes for one.
const TITLE_ROWS: usize = 30;
/// This many cells settle the decimal mark, so that a large file is not parsed twice.
const ENOUGH_VOTES: usize = 1000;

#[derive(Debug)]
pub struct Part {
    pub grid: Grid,
    /// The grid's row that names the columns.
    pub header: usize,
    /// The grid's row for each row of the sheet.
    pub rows: Vec<u32>,
    pub decimal: Option<Decimal>,
    /// The columns that hold names, however much they look like numbers.
    pub labels: Vec<usize>,
}

impl Part {
    pub fn new(grid: Grid, decimal: Option<Decimal>, is_column: IsColumn) -> Result<Self> {
        if grid.rows() == 0 {
            return Err(Error::at(format!("{}, line 1", grid.file), "the table is empty"));
        }
        let header = if grid.is_free_form() { find_header(&grid, is_column) } else { 0 };
        let mut rows: Vec<u32> = (header as u32 + 1..grid.rows() as u32).collect();
        if grid.is_free_form() {
            rows.retain(|&row| is_data(&grid, header, row as usize));
            if (0..header).any(|row| grid.cell(row, 0).starts_with(FENCE)) {
                rows.pop_if(|row| grid.cell(*row as usize, 0) == FENCE && count_filled(&grid, *row as usize) == 1);
            }
        } else {
            rows.retain(|&row| !grid.is_empty_row(row as usize));
        }
        Ok(Self { grid, header, rows, decimal, labels: Vec::new() })
    }

    /// A row of another width has its cells under the wrong names. Only the grid's rows that `matter` are judged.
    pub fn check_widths(&self, matters: impl Fn(usize) -> bool, remarks: &mut Remarks) -> Result<()> {
        let grid = &self.grid;
        if grid.delimiter().is_none() {
            return Ok(());
        }
        let width = grid.width(self.header);
        let named = (0..width).rfind(|&column| !grid.cell(self.header, column).is_empty()).map_or(0, |last| last + 1);
        let uneven = || self.grid_rows().filter(|&row| grid.width(row) != width && matters(row));
        let mut faults = Faults::default();
        for row in uneven() {
            if let Some(extra) = (width..grid.width(row)).find(|&column| !grid.cell(row, column).is_empty()) {
                let problem =
                    "this row has more cells than the header; put quotes around a cell that holds the separator";
                faults.add(Error::at(grid.locate(row, extra), problem));
            }
        }
        if let Some(short) = uneven().find(|&row| grid.width(row) < named) {
            let problem = "this row has fewer cells than the header; the last ones count as empty";
            remarks.warn(format!("{}: {problem}", grid.locate_row(short)));
        }
        faults.finish()
    }

    /// Decides the decimal mark: from the cells in use, else from the other rows, else from the other columns.
    pub fn settle_decimal(&mut self, numeric: &[usize], degrees: &[usize]) {
        if self.decimal.is_some() || self.grid.is_inline() {
            return;
        }
        let all_rows = || self.header + 1..self.grid.rows();
        // No latitude is in the thousands, so its mark is a decimal mark.
        let in_degrees = || {
            let mark = self.untyped(self.grid_rows(), degrees).find_map(|cell| cell.matches(['.', ',']).next());
            mark.map(|mark| if mark == "," { Decimal::Comma } else { Decimal::Point })
        };
        // Between commas a point needs no witness, and an id such as `1,5` must not speak against it.
        let is_witness = |column: &usize| self.grid.delimiter() != Some(b',') || !self.labels.contains(column);
        let witnesses: Vec<usize> = (0..self.grid.width(self.header)).filter(is_witness).collect();
        self.decimal = vote(self.untyped(self.grid_rows(), numeric))
            .or_else(|| vote(self.untyped(all_rows(), numeric)))
            .or_else(in_degrees)
            .or_else(|| vote(self.untyped(all_rows(), &witnesses)));
    }

    fn grid_rows(&self) -> impl Iterator<Item = usize> {
        self.rows.iter().map(|&row| row as usize)
    }

    /// The cells whose decimal mark depends on who saved them.
    fn untyped(&self, rows: impl Iterator<Item = usize>, columns: &[usize]) -> impl Iterator<Item = &str> {
        let cells = rows.flat_map(move |row| columns.iter().map(move |&column| (row, column)));
        let untyped = cells.filter(|&(row, column)| self.grid.stored(row, column) != Stored::Typed);
        untyped.map(|(row, column)| self.grid.cell(row, column))
    }
}

fn count_filled(grid: &Grid, row: usize) -> usize {
    grid.own_cells(row).filter(|cell| !cell.is_empty()).count()
}

/// The first row with the most expected names. With no name to go by, a title is a row much narrower than the table.
fn find_header(grid: &Grid, is_column: IsColumn) -> usize {
    let top = 0..grid.rows().min(TITLE_ROWS);
    let widest = top.clone().map(|row| count_filled(grid, row)).max().unwrap_or_default();
    let merit = |&row: &usize| {
        let names = grid.own_cells(row).filter(|cell| is_column(cell)).count();
        // A matrix leaves its corner empty.
        let corner = usize::from(grid.cell(row, 0).is_empty());
        let is_wide = count_filled(grid, row) + corner > widest / 2;
        (names, is_wide)
    };
    top.rev().max_by_key(merit).unwrap_or_default()
}

/// Files pasted together repeat their header, and some end in a comment. Quotation marks make either data.
fn is_data(grid: &Grid, header: usize, row: usize) -> bool {
    let is_literal = || grid.stored(row, 0) == Stored::Quoted && grid.stored(header, 0) != Stored::Quoted;
    let repeats_header = grid.own_cells(row).eq(grid.own_cells(header)) && !is_literal();
    let is_comment = grid.cell(row, 0).starts_with("# ")
        && count_filled(grid, row) == 1
        && !(is_literal() && grid.width(header) == 1);
    !repeats_header && !is_comment
}

/// The mark that most of the telling cells use.
fn vote<'a>(cells: impl Iterator<Item = &'a str>) -> Option<Decimal> {
    let marks = cells.filter_map(|cell| match numbers::evidence(cell) {
        Evidence::For(mark) => Some(mark),
        _ => None,
    });
    let marks: Vec<Decimal> = marks.take(ENOUGH_VOTES).collect();
    if marks.is_empty() {
        return None;
    }
    let commas = marks.iter().filter(|&&mark| mark == Decimal::Comma).count();
    Some(if 2 * commas > marks.len() { Decimal::Comma } else { Decimal::Point })
}
