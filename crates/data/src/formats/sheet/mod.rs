//! The cells of a table by row and named column, from one file or from two that were joined.

mod numeric;
pub mod part;

use std::path::Path;

use wasteopt_base::text::{list, quoted, unknown};
use wasteopt_base::{Error, Remarks, Result};

use self::part::Part;
use super::grid::{Grid, Origin, Stored};
use super::readers::source::FileSource;
use super::shapes::Area;
use super::spelling::guard::unguard;
use super::spelling::names::{IsColumn, normalise};
use super::yaml::Yaml;

/// A column of the file itself (part 0) or of the joined one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Column {
    part: usize,
    pub(crate) index: usize,
}

/// Rows count from 0, and are only those that hold data and were kept.
#[derive(Debug)]
pub struct Sheet {
    parts: Vec<Part>,
    /// Whether an instance file names it, where keys such as `decimal:` can be given.
    pub(crate) takes_keys: bool,
}

/// Making a sheet, and choosing its rows.
impl Sheet {
    /// A file by itself.
    pub fn open(path: &Path, is_column: IsColumn, remarks: &mut Remarks) -> Result<Self> {
        let grid = FileSource::at(path).read(is_column, remarks)?;
        Self::alone(Part::new(grid, None, is_column)?, remarks)
    }

    /// Rows that no key of an instance file shapes, so that all are judged at once.
    pub(crate) fn alone(part: Part, remarks: &mut Remarks) -> Result<Self> {
        part.check_widths(|_| true, remarks)?;
        Ok(Self { parts: vec![part], takes_keys: false })
    }

    /// A file that an instance names. No row is judged yet.
    pub(crate) fn of(source: &FileSource, is_column: IsColumn, remarks: &mut Remarks) -> Result<Self> {
        let part = Part::new(source.read(is_column, remarks)?, source.decimal, is_column)?;
        Ok(Self { parts: vec![part], takes_keys: true })
    }

    /// The table's own file, as opposed to a joined one.
    pub(crate) fn own_part(&self) -> &Part {
        &self.parts[0]
    }

    /// Makes the first row the header.
    pub(crate) fn lower_header(&mut self) {
        let part = &mut self.parts[0];
        part.header = part.rows.remove(0) as usize;
    }

    /// Keeps the rows whose flag is set.
    pub(crate) fn retain(&mut self, keep: &[bool]) {
        for part in &mut self.parts {
            let mut flags = keep.iter();
            part.rows.retain(|_| flags.next() == Some(&true));
        }
    }

    /// Adds the columns of `other`, in which each row has its partner. A row without one is dropped.
    pub(crate) fn join(&mut self, other: Self, partners: &[Option<usize>]) {
        self.retain(&partners.iter().map(Option::is_some).collect::<Vec<_>>());
        for mut part in other.parts {
            part.rows = partners.iter().flatten().map(|&partner| part.rows[partner]).collect();
            self.parts.push(part);
        }
    }

    /// Frees the cells once they are converted. Headers and places remain, for messages.
    pub(crate) fn forget_cells(&mut self) {
        for part in &mut self.parts {
            part.grid.forget_below(part.header);
        }
    }
}

/// Columns and cells.
impl Sheet {
    pub fn rows(&self) -> usize {
        self.own_part().rows.len()
    }

    pub fn columns(&self) -> impl Iterator<Item = Column> + '_ {
        let widths = self.parts.iter().map(|part| part.grid.width(part.header));
        widths.enumerate().flat_map(|(part, width)| (0..width).map(move |index| Column { part, index }))
    }

    pub fn header(&self, column: Column) -> &str {
        let part = &self.parts[column.part];
        part.grid.own_cell(part.header, column.index)
    }

    /// The headers that are not empty.
    pub(crate) fn headers(&self) -> impl Iterator<Item = &str> {
        self.columns().map(|column| self.header(column)).filter(|header| !header.is_empty())
    }

    /// The header without the apostrophe that kept it from running as a formula.
    pub fn name(&self, column: Column) -> String {
        unguard(self.header(column)).into_owned()
    }

    /// The column of this name. The file's own comes before the joined file's, and an exact spelling before another.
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

    /// The column that the instance file names here.
    pub(crate) fn named_by(&self, node: &Yaml) -> Result<Column> {
        let name = node.text()?;
        self.find(name)?.ok_or_else(|| {
            let problem = unknown("column", name, self.headers());
            node.error(format!("in {}: {problem}{}", self.locate_header(), self.point_to_other_sheets()))
        })
    }

    /// The grid that holds a cell, and the cell's row in it.
    fn in_grid(&self, row: usize, column: Column) -> (&Grid, usize) {
        let part = &self.parts[column.part];
        (&part.grid, part.rows[row] as usize)
    }

    pub fn cell(&self, row: usize, column: Column) -> &str {
        let (grid, row) = self.in_grid(row, column);
        grid.cell(row, column.index)
    }

    /// Empty where a merged cell reaches in from the left.
    pub(crate) fn own_cell(&self, row: usize, column: Column) -> &str {
        let (grid, row) = self.in_grid(row, column);
        grid.own_cell(row, column.index)
    }

    /// The cells of a column that hold something of their own.
    pub(crate) fn filled_cells(&self, column: Column) -> impl Iterator<Item = &str> {
        (0..self.rows()).map(move |row| self.own_cell(row, column)).filter(|cell| !cell.is_empty())
    }

    /// Whether a column holds a coordinate of a GIS file's shapes.
    pub(crate) fn is_geometry(&self, column: Column) -> bool {
        matches!(self.parts[column.part].grid.origin, Origin::Features { .. })
            && matches!(self.header(column), "lon" | "lat")
    }

    /// The coordinate system that the file names for such a column.
    pub(crate) fn crs_of(&self, column: Column) -> Option<&str> {
        match &self.parts[column.part].grid.origin {
            Origin::Features { crs, .. } if self.is_geometry(column) => crs.as_deref(),
            _ => None,
        }
    }

    /// By row: the polygons whose centres such a column holds. Empty for any other column.
    pub(crate) fn areas(&self, column: Column) -> Vec<Option<Area>> {
        let area = |row: usize| {
            let (grid, row) = self.in_grid(row, column);
            grid.area(row)
        };
        if self.is_geometry(column) { (0..self.rows()).map(area).collect() } else { Vec::new() }
    }

    pub(crate) fn is_unsaved_formula(&self, row: usize, column: Column) -> bool {
        let (grid, row) = self.in_grid(row, column);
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
}

/// Places, for messages.
impl Sheet {
    pub fn file(&self) -> &str {
        &self.own_part().grid.file
    }

    /// The file that a column is in, unless its cells stand in the instance.
    pub(crate) fn file_of(&self, column: Column) -> Option<&str> {
        let grid = &self.parts[column.part].grid;
        (!grid.is_inline()).then_some(&grid.file)
    }

    pub fn locate_header(&self) -> String {
        let part = self.own_part();
        part.grid.locate_row(part.header)
    }

    pub fn locate_name(&self, column: Column) -> String {
        let part = &self.parts[column.part];
        part.grid.locate(part.header, column.index)
    }

    pub fn locate_row(&self, row: usize) -> String {
        let part = self.own_part();
        part.grid.locate_row(part.rows[row] as usize)
    }

    /// "sources.csv, line 5, column 4 (waste): …"
    pub fn error(&self, row: usize, column: Column, message: impl std::fmt::Display) -> Error {
        let (grid, row) = self.in_grid(row, column);
        Error::at(grid.locate_named(row, column.index, self.header(column)), message)
    }

    pub(crate) fn empty_cell(&self, row: usize, column: Column) -> Error {
        self.error(row, column, if self.is_geometry(column) { "it has no geometry" } else { "the cell is empty" })
    }

    /// Ends a message about a missing column, which may be on another sheet. Empty if there is none to choose.
    pub(crate) fn point_to_other_sheets(&self) -> String {
        match &self.own_part().grid.origin {
            Origin::Workbook { other_sheets, .. } if self.takes_keys && !other_sheets.is_empty() => {
                let names = list(other_sheets.iter().map(|name| quoted(name)));
                format!("; the workbook also has {names}, which `sheet:` chooses")
            }
            _ => String::new(),
        }
    }
}
