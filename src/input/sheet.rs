//! A grid with its header found, its rows filtered and its `join` applied.

use std::path::Path;

use super::Log;
use super::grid::Grid;
use super::ids::{Id, IdIndex};
use super::numbers::{self, Decimal, Evidence};
use super::source::{FILE_KEYS, FileSource};
use super::yaml::{Content, Yaml};
use crate::error::{Error, Faults, Result, collect_all};
use crate::text::{list, quoted, unknown};

/// How far down a header is looked for.
const TITLE_ROWS: usize = 30;

/// A header as it is compared: any case, and spaces or hyphens for underscores.
pub fn normalise(name: &str) -> String {
    let lower = name.to_lowercase();
    lower
        .split(|c: char| c.is_whitespace() || c == '-' || c == '_')
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join("_")
}

#[derive(Debug)]
struct Part {
    grid: Grid,
    header: usize,
    /// The grid's row for each row of the sheet.
    rows: Vec<u32>,
    decimal: Option<Decimal>,
}

/// A column of the file itself (part 0) or of the joined one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Column {
    part: usize,
    index: usize,
}

#[derive(Debug)]
pub struct Sheet {
    parts: Vec<Part>,
}

impl Part {
    fn new(grid: Grid, decimal: Option<Decimal>, is_column: &dyn Fn(&str) -> bool) -> Result<Self> {
        if grid.rows() == 0 {
            return Err(Error::at(format!("{}, line 1", grid.file), "the table is empty"));
        }
        let top = 0..if grid.headed { 1 } else { grid.rows().min(TITLE_ROWS) };
        let names = |row: usize| grid.cells(row).filter(|cell| is_column(cell)).count();
        let filled = |row: usize| grid.cells(row).filter(|cell| !cell.is_empty()).count();
        // With no name to go by, a title is a row with fewer cells than the table.
        let widest = top.clone().map(filled).max().unwrap_or_default();
        // A matrix leaves its corner empty.
        let header = top
            .rev()
            .max_by_key(|&row| (names(row), filled(row) + usize::from(grid.cell(row, 0).is_empty()) > widest / 2))
            .unwrap_or_default();
        // Files pasted together repeat their header, and some end in a comment.
        let is_data = |&row: &usize| {
            grid.headed
                || !(grid.cells(row).eq(grid.cells(header))
                    || (grid.cell(row, 0).starts_with("# ") && filled(row) == 1))
        };
        let rows = (header + 1..grid.rows()).filter(is_data).map(|row| row as u32).collect();
        Ok(Self { grid, header, rows, decimal })
    }

    fn open(source: &FileSource, is_column: &dyn Fn(&str) -> bool, log: &mut Log) -> Result<Self> {
        let part = Self::new(source.read(is_column, log)?, source.decimal, is_column)?;
        part.check_widths(log)?;
        Ok(part)
    }

    /// A row of another width has its cells under the wrong names.
    fn check_widths(&self, log: &mut Log) -> Result<()> {
        let (grid, mut faults) = (&self.grid, Faults::default());
        if grid.delimiter.is_none() {
            return Ok(());
        }
        let width = grid.width(self.header);
        let named = (0..width).rfind(|&column| !grid.cell(self.header, column).is_empty()).map_or(0, |last| last + 1);
        let rows = || self.rows.iter().map(|&row| row as usize);
        for row in rows() {
            if let Some(extra) = (width..grid.width(row)).find(|&column| !grid.cell(row, column).is_empty()) {
                let problem =
                    "this row has more cells than the header; put quotes around a cell that holds the separator";
                faults.add(Error::at(grid.locate(row, extra), problem));
            }
        }
        if let Some(short) = rows().find(|&row| grid.width(row) < named) {
            log.warn(format!(
                "{}: this row has fewer cells than the header; the last ones count as empty",
                grid.locate_row(short)
            ));
        }
        faults.finish()
    }

    /// The mark that most of the telling cells in these columns use, in all rows of the file.
    fn vote(&self, columns: impl Iterator<Item = usize> + Clone) -> Option<Decimal> {
        const ENOUGH: usize = 1000;
        let cells =
            (self.header + 1..self.grid.rows()).flat_map(|row| columns.clone().map(move |column| (row, column)));
        let untyped = cells.filter(|&(row, column)| !self.grid.is_typed(row, column));
        let marks = untyped.filter_map(|(row, column)| match numbers::evidence(self.grid.cell(row, column)) {
            Evidence::For(mark) => Some(mark),
            _ => None,
        });
        let marks: Vec<Decimal> = marks.take(ENOUGH).collect();
        let commas = marks.iter().filter(|&&mark| mark == Decimal::Comma).count();
        (!marks.is_empty()).then_some(if 2 * commas > marks.len() { Decimal::Comma } else { Decimal::Point })
    }
}

impl Sheet {
    /// A file by itself. `is_column` recognises the names that its header is expected to hold.
    pub fn open(path: &Path, is_column: &dyn Fn(&str) -> bool, log: &mut Log) -> Result<Self> {
        Self::of(&FileSource { path: path.to_owned(), ..FileSource::default() }, is_column, log)
    }

    pub(super) fn of(source: &FileSource, is_column: &dyn Fn(&str) -> bool, log: &mut Log) -> Result<Self> {
        Ok(Self { parts: vec![Part::open(source, is_column, log)?] })
    }

    /// A table as the instance file describes it.
    pub(super) fn described(
        node: &Yaml,
        folder: &Path,
        is_column: &dyn Fn(&str) -> bool,
        log: &mut Log,
    ) -> Result<Self> {
        if let Content::List(rows) = &node.content {
            return Ok(Self { parts: vec![Part::new(Grid::inline(node, rows)?, None, is_column)?] });
        }
        let mut sheet = Self::of(&FileSource::parse(node, "file", folder)?, is_column, log)?;
        let conditions = node.section("where")?;
        // Rows are dropped before the join where possible, as they need no partner.
        let is_own = |name: &Yaml| name.text().is_ok_and(|name| sheet.find(name).is_ok_and(|found| found.is_some()));
        let (own, joined): (Vec<_>, Vec<_>) = conditions.iter().partition(|(name, _)| is_own(name));
        own.into_iter().try_for_each(|(name, value)| sheet.keep_matching(name, value))?;
        if let Some(join) = node.get("join") {
            sheet.join(join, folder, is_column, log)?;
        }
        joined.into_iter().try_for_each(|(name, value)| sheet.keep_matching(name, value))?;
        Ok(sheet)
    }

    fn keep_matching(&mut self, name: &Yaml, wanted: &Yaml) -> Result<()> {
        let column = self.named_by(name)?;
        let values = match &wanted.content {
            Content::List(values) => values.iter().map(Yaml::text).collect::<Result<Vec<_>>>()?,
            _ => vec![wanted.text()?],
        };
        let keep: Vec<bool> = (0..self.rows()).map(|row| values.contains(&self.cell(row, column))).collect();
        if !keep.contains(&true) {
            let seen: indexmap::IndexSet<&str> = (0..self.rows()).map(|row| self.cell(row, column)).collect();
            return Err(wanted.error(format!(
                "no row of {} has this value; the column holds {}",
                self.file(),
                list(seen.into_iter().map(quoted))
            )));
        }
        self.retain(&keep);
        Ok(())
    }

    pub(super) fn retain(&mut self, keep: &[bool]) {
        for part in &mut self.parts {
            let mut flags = keep.iter();
            part.rows.retain(|_| flags.next() == Some(&true));
        }
    }

    fn join(&mut self, join: &Yaml, folder: &Path, is_column: &dyn Fn(&str) -> bool, log: &mut Log) -> Result<()> {
        join.expect_keys("key", &[&FILE_KEYS[..], &["key", "other_key"]].concat())?;
        let key = join.get("key").ok_or_else(|| join.error("`key:` is missing"))?;
        let mut other = Self::of(&FileSource::parse(join, "file", folder)?, is_column, log)?;
        let (own_key, other_key) = (self.named_by(key)?, other.named_by(join.get("other_key").unwrap_or(key))?);
        self.drop_total_without_partner(own_key, log);
        let keys: Vec<Id> = (0..other.rows()).map(|row| other.cell(row, other_key).into()).collect();
        let index = IdIndex::new(&keys);
        let mut repeats = vec![None; keys.len()];
        for (row, key) in keys.iter().enumerate() {
            if let Some(first) = index.get(key).filter(|&first| first != row) {
                repeats[first] = Some(row);
            }
        }
        let (mut faults, mut partners) = (Faults::default(), Vec::new());
        for row in 0..self.rows() {
            let key = self.cell(row, own_key);
            let partner = index.get(key).or_else(|| {
                let warning = || format!("keys of {} and {} that differ only in leading zeros, case, spacing or how an accent is encoded were matched", self.file(), other.file());
                index.get_loosely(key).inspect(|_| log.warn(warning()))
            });
            match partner.filter(|_| !key.is_empty()).map(|partner| (partner, repeats[partner])) {
                Some((partner, None)) => partners.push(other.parts[0].rows[partner]),
                Some((_, Some(repeat))) => faults.add(other.error(
                    repeat,
                    other_key,
                    format!("the key {} is repeated, so the join is ambiguous", quoted(key)),
                )),
                None => {
                    faults.add(self.error(row, own_key, format!("{} has no partner in {}", quoted(key), other.file())))
                }
            }
        }
        faults.finish()?;
        other.parts[0].rows = partners;
        self.parts.append(&mut other.parts);
        Ok(())
    }

    fn drop_total_without_partner(&mut self, key: Column, log: &mut Log) {
        let all: Vec<Column> = self.columns().filter(|&column| column != key).collect();
        super::plausibility::drop_total_row(self, key, &all, log);
    }

    pub fn file(&self) -> &str {
        &self.parts[0].grid.file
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
        part.grid.cell(part.header, column.index)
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
        if alike.iter().any(|&column| self.header(column) == name && column.part == alike[0].part) {
            alike.retain(|&column| self.header(column) == name);
        }
        match alike[..] {
            [first, second, ..] if first.part == second.part => {
                Err(Error::at(self.locate_name(second), format!("two columns are named {}", quoted(name))))
            }
            _ => Ok(alike.first().copied()),
        }
    }

    /// The column that the instance file names here.
    pub(super) fn named_by(&self, node: &Yaml) -> Result<Column> {
        let name = node.text()?;
        let headers = || self.columns().map(|column| self.header(column)).filter(|header| !header.is_empty());
        self.find(name)?
            .ok_or_else(|| node.error(format!("in {}: {}", self.locate_header(), unknown("column", name, headers()))))
    }

    pub fn cell(&self, row: usize, column: Column) -> &str {
        let part = &self.parts[column.part];
        part.grid.cell(part.rows[row] as usize, column.index)
    }

    pub fn locate_row(&self, row: usize) -> String {
        self.parts[0].grid.locate_row(self.parts[0].rows[row] as usize)
    }

    pub fn error(&self, row: usize, column: Column, message: impl std::fmt::Display) -> Error {
        let part = &self.parts[column.part];
        let place = part.grid.locate(part.rows[row] as usize, column.index);
        Error::at(format!("{place} ({})", crate::text::printable(self.header(column))), message)
    }

    /// Decides each file's decimal mark: from the columns in use, else from the others.
    pub fn settle_decimals(&mut self, numeric: &[Column], degrees: &[Column]) {
        for (position, part) in self.parts.iter_mut().enumerate() {
            let own = |columns: &[Column]| {
                columns.iter().filter(|column| column.part == position).map(|column| column.index).collect::<Vec<_>>()
            };
            // No latitude is in the thousands, so its mark is a decimal mark.
            let in_degrees = || {
                let (columns, grid) = (own(degrees), &part.grid);
                let cells = part.rows.iter().flat_map(|&row| columns.iter().map(move |&column| (row as usize, column)));
                let marked = cells
                    .filter(|&(row, column)| !grid.is_typed(row, column))
                    .find_map(|(row, column)| grid.cell(row, column).matches(['.', ',']).next());
                marked.map(|mark| if mark == "," { Decimal::Comma } else { Decimal::Point })
            };
            let elsewhere = || part.vote(0..part.grid.width(part.header));
            part.decimal =
                part.decimal.or_else(|| part.vote(own(numeric).into_iter())).or_else(in_degrees).or_else(elsewhere);
        }
    }

    /// The names of the columns that have a number in some row.
    pub fn numeric_headers(&self) -> Vec<String> {
        let is_number = |text: &str| {
            [Decimal::Point, Decimal::Comma].into_iter().any(|decimal| numbers::parse(text, decimal).is_some())
        };
        self.columns()
            .filter(|&column| (0..self.rows()).any(|row| is_number(self.cell(row, column))))
            .map(|column| self.header(column).to_owned())
            .collect()
    }

    /// These columns, row by row; no cell may be empty.
    pub fn numbers(&mut self, columns: &[Column]) -> Result<Vec<Vec<f64>>> {
        self.settle_decimals(columns, &[]);
        let number = |row: usize, column: Column| {
            self.number(row, column)?.ok_or_else(|| self.error(row, column, "the cell is empty"))
        };
        collect_all((0..self.rows()).map(|row| columns.iter().map(|&column| number(row, column)).collect()))
    }

    /// The number in a cell, `None` if the cell is empty.
    pub fn number(&self, row: usize, column: Column) -> Result<Option<f64>> {
        let (part, text) = (&self.parts[column.part], self.cell(row, column));
        if text.is_empty() {
            return Ok(None);
        }
        let refuse = |problem: &str| Err(self.error(row, column, format!("{} {problem}", quoted(text))));
        let typed = part.grid.is_typed(part.rows[row] as usize, column.index);
        // Whoever separates with commas writes decimal points, unless the file shows otherwise.
        let implied = (part.grid.delimiter == Some(b',') && !text.contains(',')).then_some(Decimal::Point);
        let decimal = match if typed && !text.contains(',') { Some(Decimal::Point) } else { part.decimal.or(implied) } {
            Some(decimal) => decimal,
            None if numbers::evidence(text) == Evidence::Ambiguous => {
                return refuse(
                    "could have a decimal mark or a thousands separator; set `decimal: \".\"` or `decimal: \",\"` on this table",
                );
            }
            None => Decimal::Point,
        };
        match numbers::parse(text, decimal) {
            Some(value) => Ok(Some(value)),
            None if numbers::evidence(text) != Evidence::Nothing => {
                refuse("has another decimal mark than this file's other numbers, or than its `decimal:`")
            }
            None if text == "-" => refuse("is not a number; say what a dash stands for with `defaults:`"),
            None if !text.contains(char::is_numeric) => {
                refuse("is not a number; if it stands for an empty cell, list it under `empty:`")
            }
            None => refuse("is not a number"),
        }
    }
}
