//! The cells of a table by row and named column, from one file or from two that were joined.

pub mod part;

use std::path::Path;

use wasteopt_base::text::{list, printable, quoted, unknown};
use wasteopt_base::{Error, Remarks, Result, collect_all};

use self::part::Part;
use super::csv_writer::unguard;
use super::grid::{Grid, Stored};
use super::readers::source::FileSource;
use super::spelling::numbers::{self, Decimal, Evidence};
use super::yaml::Yaml;
use crate::tables::schema::Kind;

/// A header as it is compared: any case, and spaces or hyphens for underscores.
pub fn normalise(name: &str) -> String {
    let lower = unguard(name).to_lowercase();
    lower
        .split(|c: char| c.is_whitespace() || c == '-' || c == '_')
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join("_")
}

/// A column of the file itself (part 0) or of the joined one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Column {
    pub(crate) part: usize,
    pub(crate) index: usize,
}

#[derive(Debug)]
pub struct Sheet {
    pub(crate) parts: Vec<Part>,
    /// Whether an instance file names it, where keys such as `decimal:` can be given.
    pub(crate) takes_keys: bool,
}

impl Sheet {
    /// A file by itself. `is_column` recognises the names that its header is expected to hold.
    pub fn open(path: &Path, is_column: &dyn Fn(&str) -> bool, remarks: &mut Remarks) -> Result<Self> {
        let grid = FileSource { path: path.to_owned(), ..FileSource::default() }.read(is_column, remarks)?;
        Self::alone(Part::new(grid, None, is_column)?, remarks)
    }

    pub(crate) fn alone(part: Part, remarks: &mut Remarks) -> Result<Self> {
        part.check_widths(|_| true, remarks)?;
        Ok(Self { parts: vec![part], takes_keys: false })
    }

    /// A file that an instance names. No row is judged yet.
    pub(crate) fn of(source: &FileSource, is_column: &dyn Fn(&str) -> bool, remarks: &mut Remarks) -> Result<Self> {
        let part = Part::new(source.read(is_column, remarks)?, source.decimal, is_column)?;
        Ok(Self { parts: vec![part], takes_keys: true })
    }

    /// Rows written in the instance file.
    pub(crate) fn inline(table: &Yaml, rows: &[Yaml]) -> Result<Self> {
        Ok(Self { parts: vec![Part::new(Grid::inline(table, rows)?, None, &|_| false)?], takes_keys: false })
    }

    pub(crate) fn retain(&mut self, keep: &[bool]) {
        for part in &mut self.parts {
            let mut flags = keep.iter();
            part.rows.retain(|_| flags.next() == Some(&true));
        }
    }

    /// Frees the cells once they are converted. Headers and places remain, for messages.
    pub(crate) fn forget_cells(&mut self) {
        for part in &mut self.parts {
            part.grid.forget_below(part.header);
        }
    }

    pub fn file(&self) -> &str {
        &self.parts[0].grid.file
    }

    /// The file that a column is in, unless its cells stand in the instance file.
    pub(crate) fn file_of(&self, column: Column) -> Option<&str> {
        let grid = &self.parts[column.part].grid;
        (!grid.is_inline()).then_some(&grid.file)
    }

    pub fn rows(&self) -> usize {
        self.parts[0].rows.len()
    }

    pub fn columns(&self) -> impl Iterator<Item = Column> + '_ {
        let of_part =
            |(part, of): (usize, &Part)| (0..of.grid.width(of.header)).map(move |index| Column { part, index });
        self.parts.iter().enumerate().flat_map(of_part)
    }

    pub fn header(&self, column: Column) -> &str {
        let part = &self.parts[column.part];
        part.grid.own_cell(part.header, column.index)
    }

    /// The header without the apostrophe that kept it from running as a formula.
    pub fn name(&self, column: Column) -> String {
        unguard(self.header(column)).into_owned()
    }

    pub fn locate_header(&self) -> String {
        self.parts[0].grid.locate_row(self.parts[0].header)
    }

    pub fn locate_name(&self, column: Column) -> String {
        let part = &self.parts[column.part];
        part.grid.locate(part.header, column.index)
    }

    /// The column of this name; the file's own comes before the joined file's.
    pub fn find(&self, name: &str) -> Result<Option<Column>> {
        let wanted = normalise(name);
        let mut alike: Vec<Column> =
            self.columns().filter(|&column| normalise(self.header(column)) == wanted).collect();
        if alike.iter().any(|&column| self.name(column) == name && column.part == alike[0].part) {
            alike.retain(|&column| self.name(column) == name);
        }
        match alike[..] {
            [first, second, ..] if first.part == second.part => {
                Err(Error::at(self.locate_name(second), format!("two columns are named {}", quoted(name))))
            }
            _ => Ok(alike.first().copied()),
        }
    }

    pub(crate) fn headers(&self) -> impl Iterator<Item = &str> {
        self.columns().map(|column| self.header(column)).filter(|header| !header.is_empty())
    }

    /// Ends a message about a missing column, which may be on another sheet.
    pub(crate) fn point_to_other_sheets(&self) -> String {
        match &self.parts[0].grid.other_sheets[..] {
            others if others.is_empty() || !self.takes_keys => String::new(),
            others => format!(
                "; the workbook also has {}, which `sheet:` chooses",
                list(others.iter().map(|name| quoted(name)))
            ),
        }
    }

    /// The column that the instance file names here.
    pub(crate) fn named_by(&self, node: &Yaml) -> Result<Column> {
        let name = node.text()?;
        let missing = || {
            node.error(format!(
                "in {}: {}{}",
                self.locate_header(),
                unknown("column", name, self.headers()),
                self.point_to_other_sheets()
            ))
        };
        self.find(name)?.ok_or_else(missing)
    }

    fn place(&self, row: usize, column: Column) -> (&Grid, usize) {
        let part = &self.parts[column.part];
        (&part.grid, part.rows[row] as usize)
    }

    pub fn cell(&self, row: usize, column: Column) -> &str {
        let (grid, row) = self.place(row, column);
        grid.cell(row, column.index)
    }

    /// The cells of a column that hold something of their own.
    pub(crate) fn filled_cells(&self, column: Column) -> impl Iterator<Item = &str> {
        let part = &self.parts[column.part];
        part.rows.iter().map(move |&row| part.grid.own_cell(row as usize, column.index)).filter(|cell| !cell.is_empty())
    }

    pub(crate) fn is_unsaved_formula(&self, row: usize, column: Column) -> bool {
        let (grid, row) = self.place(row, column);
        grid.stored(row, column.index) == Stored::Formula
    }

    /// A cell whose content matters, so that it must be known.
    pub fn text(&self, row: usize, column: Column) -> Result<&str> {
        let text = self.cell(row, column);
        if self.is_unsaved_formula(row, column) {
            let cure = "open the workbook in a spreadsheet, have it recalculated and save it, or paste the values";
            return Err(self.error(row, column, format!("the formula {} has no stored value; {cure}", quoted(text))));
        }
        Ok(text)
    }

    pub fn locate_row(&self, row: usize) -> String {
        self.parts[0].grid.locate_row(self.parts[0].rows[row] as usize)
    }

    pub fn error(&self, row: usize, column: Column, message: impl std::fmt::Display) -> Error {
        let (grid, row) = self.place(row, column);
        Error::at(format!("{} ({})", grid.locate(row, column.index), printable(self.header(column))), message)
    }

    pub(crate) fn empty_cell(&self, row: usize, column: Column) -> Error {
        if self.parts[column.part].grid.features && matches!(self.header(column), "lon" | "lat") {
            return self.error(row, column, "it has no geometry");
        }
        self.error(row, column, "the cell is empty")
    }

    /// A number that is merged over several rows may be meant for each of them, or for all together.
    pub(crate) fn warn_of_merged_numbers(&self, numeric: &[Column], remarks: &mut Remarks) {
        for &column in numeric {
            let part = &self.parts[column.part];
            let mut merged = part.grid.merged_down.iter().filter(|&&(_, index)| index as usize == column.index);
            let in_use = |row: &u32| column.part > 0 || part.rows.binary_search(row).is_ok();
            if let Some(&(row, _)) = merged.find(|(row, _)| *row as usize > part.header && in_use(row)) {
                remarks.warn(format!(
                    "{}: a merged cell counts in full for each of its rows; if they share it, give each its part",
                    part.grid.locate(row as usize, column.index)
                ));
            }
        }
    }

    /// Says that these columns hold names, which tell nothing of the decimal mark.
    pub fn mark_as_labels(&mut self, columns: &[Column]) {
        for column in columns {
            self.parts[column.part].labels.push(column.index);
        }
    }

    /// Decides each file's decimal mark.
    pub fn settle_decimals(&mut self, numeric: &[Column], degrees: &[Column]) {
        for (position, part) in self.parts.iter_mut().enumerate() {
            let own = |columns: &[Column]| {
                columns.iter().filter(|column| column.part == position).map(|column| column.index).collect::<Vec<_>>()
            };
            part.settle_decimal(&own(numeric), &own(degrees));
        }
    }

    /// Whether some row has a number here, or a formula that may stand for one.
    pub fn has_numbers(&self, column: Column) -> bool {
        (0..self.rows()).any(|row| numbers::is_number(self.cell(row, column)) || self.is_unsaved_formula(row, column))
    }

    /// These columns, row by row; no cell may be empty.
    pub fn numbers(&mut self, columns: &[Column]) -> Result<Vec<Vec<f64>>> {
        self.settle_decimals(columns, &[]);
        let number = |row: usize, column: Column| self.number(row, column)?.ok_or_else(|| self.empty_cell(row, column));
        collect_all((0..self.rows()).map(|row| columns.iter().map(|&column| number(row, column)).collect()))
    }

    /// The number in a cell, `None` if the cell is empty.
    pub fn number(&self, row: usize, column: Column) -> Result<Option<f64>> {
        let text = self.text(row, column)?;
        if text.is_empty() {
            return Ok(None);
        }
        let refuse = |problem: &str| Err(self.error(row, column, format!("{} {problem}", quoted(text))));
        let (grid, grid_row) = self.place(row, column);
        let typed = grid.stored(grid_row, column.index) == Stored::Typed && !text.contains(',');
        // Whoever separates with commas writes decimal points, unless the file shows otherwise.
        let implied = (grid.delimiter == Some(b',') && !text.contains(',')).then_some(Decimal::Point);
        let decimal = match if typed { Some(Decimal::Point) } else { self.parts[column.part].decimal.or(implied) } {
            Some(decimal) => decimal,
            None if numbers::evidence(text) == Evidence::Ambiguous => {
                let cure = if self.takes_keys {
                    "set `decimal: \".\"` or `decimal: \",\"` on this table"
                } else {
                    "write it without the separator, or with a fourth decimal"
                };
                return refuse(&format!("could have a decimal mark or a thousands separator; {cure}"));
            }
            None => Decimal::Point,
        };
        match numbers::parse(text, decimal) {
            Some(value) => Kind::Number.admit(value).map(Some).map_err(|problem| self.error(row, column, problem)),
            None if numbers::evidence(text) != Evidence::Nothing => {
                refuse("has another decimal mark than this file's other numbers, or than its `decimal:`")
            }
            None if self.takes_keys && !text.contains(char::is_numeric) => {
                refuse("is not a number; if it stands for an empty cell, list it under `empty:`")
            }
            None => refuse("is not a number"),
        }
    }
}
