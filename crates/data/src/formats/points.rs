//! Files of objective vectors: JSON, tables, and the bare lists of numbers that optimisers print.

use std::path::Path;

use wasteopt_base::text::count;
use wasteopt_base::{Error, Remarks, Result};

use super::grid::{Grid, Stored};
use super::readers::source::{FileSource, Loaded};
use super::sheet::Sheet;
use super::sheet::part::Part;
use super::spelling::numbers::{Decimal, is_number};

/// How many lines tell a bare list from a table.
const SAMPLE_LINES: usize = 40;
const SEPARATORS: [char; 4] = [';', '|', ',', '\t'];
const SPREADSHEET_ERRORS: [&str; 7] = ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];

pub enum PointFile {
    Json(serde_json::Value),
    Table(PointTable),
}

/// What names a table's columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Heading {
    Header,
    /// A comment with a word for each column, which may be a remark all the same.
    Comment,
    /// Nothing; they are called `f1`, `f2` and so on.
    Absent,
}

pub struct PointTable {
    pub sheet: Sheet,
    pub heading: Heading,
    /// The rows that follow a blank line in a bare list. In a table, blank lines mean nothing.
    pub breaks: Vec<usize>,
}

impl PointFile {
    /// `is_column` recognises the names that a header is expected to hold.
    pub fn open(path: &Path, is_column: &dyn Fn(&str) -> bool, remarks: &mut Remarks) -> Result<Self> {
        let file = path.display().to_string();
        let loaded = FileSource { path: path.to_owned(), ..FileSource::default() }.load(remarks)?;
        if let Loaded::Text(text) = &loaded {
            if text.trim_start().starts_with('{') {
                return serde_json::from_str(text).map(Self::Json).map_err(|cause| Error::at(&file, cause));
            }
            if let Some(layout) = Layout::of(text) {
                return layout.read(text, &file, remarks).map(Self::Table);
            }
        }
        let sheet = Sheet::alone(Part::new(loaded.into_grid(&file, is_column)?, None, is_column)?, remarks)?;
        Ok(Self::Table(PointTable { sheet, heading: Heading::Header, breaks: Vec::new() }))
    }
}

/// A line's index and its trimmed text.
type Line<'a> = (usize, &'a str);

/// How a bare list is laid out.
struct Layout<'a> {
    /// `None` for any run of spaces and tabs.
    separator: Option<char>,
    header: Option<(Heading, Line<'a>)>,
    first_row: Line<'a>,
}

fn is_blank(line: &str) -> bool {
    line.chars().all(|c| c.is_whitespace() || SEPARATORS.contains(&c))
}

/// A spreadsheet's errors start like comments.
fn is_comment(line: &str) -> bool {
    line.starts_with('#') && !SPREADSHEET_ERRORS.iter().any(|error| line.starts_with(error))
}

/// A number, or what stands where one failed.
fn is_value(cell: &str) -> bool {
    cell.is_empty() || is_number(cell) || cell.parse::<f64>().is_ok() || SPREADSHEET_ERRORS.contains(&cell)
}

fn cells(line: &str, separator: Option<char>) -> Vec<&str> {
    let cells: Vec<&str> = match separator {
        Some(separator) => line.trim_end_matches(separator).split(separator).collect(),
        None => line.split_whitespace().collect(),
    };
    cells.into_iter().map(|cell| cell.trim().trim_matches('"')).collect()
}

/// A comma parts cells, unless spaces do and it stands inside their numbers.
fn separator_of(row: &str) -> Option<char> {
    let words = cells(row, None);
    let is_cell =
        |word: &&str| !word.contains(',') || (is_number(word) && !word.starts_with(',') && !word.ends_with(','));
    let is_spaced = words.len() > 1 && words.iter().all(is_cell);
    [';', '|'].into_iter().find(|&separator| row.contains(separator)).or((!is_spaced).then_some(','))
}

impl<'a> Layout<'a> {
    /// `None` for a table with an ordinary header.
    fn of(text: &'a str) -> Option<Self> {
        let lines = || text.lines().map(str::trim).enumerate().filter(|(_, line)| !is_blank(line));
        let body: Vec<Line> = lines().filter(|(_, line)| !is_comment(line)).take(SAMPLE_LINES).collect();
        let first_row = *body.first()?;
        let separator = separator_of(first_row.1);
        let first = cells(first_row.1, separator);
        let has_number = |cells: &[&str]| cells.iter().any(|cell| is_number(cell));

        let comments = lines().take_while(|(index, _)| *index < first_row.0);
        let comments: Vec<Line> =
            comments.map(|(index, line)| (index, line.trim_start_matches('#').trim_start_matches(' '))).collect();
        // A table may call its first column `#`.
        if comments.last().is_some_and(|(_, line)| line.starts_with(SEPARATORS) && !line.starts_with('\t')) {
            return None;
        }
        let names_columns = |(_, comment): &&Line| {
            let names = Self::names(comment, separator);
            names.len() == first.len() && !has_number(&names)
        };
        if let Some(&comment) = comments.iter().rfind(names_columns).filter(|_| has_number(&first)) {
            return Some(Self { separator, header: Some((Heading::Comment, comment)), first_row });
        }
        // One number above a header is a title.
        let is_title = first.len() == 1 && body.get(1).is_some_and(|(_, line)| !is_number(line));
        if first.iter().all(|cell| is_value(cell)) && !is_title {
            return Some(Self { separator, header: None, first_row });
        }
        body.windows(2).enumerate().find_map(|(position, pair)| {
            let (header, first_row) = (pair[0], pair[1]);
            let names = cells(header.1, None);
            let is_row = |(_, line): &Line| {
                *line == header.1 || (separator_of(line).is_none() && has_number(&cells(line, None)))
            };
            let is_header =
                !header.1.contains(SEPARATORS) && !has_number(&names) && names.len() == cells(first_row.1, None).len();
            let layout = Self { separator: None, header: Some((Heading::Header, header)), first_row };
            (is_header && body[position + 1..].iter().all(is_row)).then_some(layout)
        })
    }

    /// NumPy writes a header as it was typed, whatever parts the numbers.
    fn names(line: &str, separator: Option<char>) -> Vec<&str> {
        let line = line.trim();
        cells(line, separator.into_iter().chain(SEPARATORS).find(|&separator| line.contains(separator)))
    }

    fn read(&self, text: &str, file: &str, remarks: &mut Remarks) -> Result<PointTable> {
        let width = cells(self.first_row.1, self.separator).len();
        let mut grid = Grid::new(file);
        grid.headed = true;
        match self.header {
            Some((_, (_, line))) => {
                Self::names(line, self.separator).iter().for_each(|name| grid.push(name, Stored::Text))
            }
            None => (1..=width).for_each(|column| grid.push(&format!("f{column}"), Stored::Text)),
        }
        grid.end_row(self.header.map_or(self.first_row.0, |(_, (index, _))| index) + 1)?;

        let mut breaks = Vec::new();
        let mut after_blank = false;
        let mut last_comment = None;
        let mut decimal = Decimal::Point;
        for (index, line) in text.lines().map(str::trim).enumerate().skip(self.first_row.0) {
            if is_blank(line) {
                after_blank = true;
                continue;
            }
            if is_comment(line) || self.header.is_some_and(|(_, (_, header))| header == line) {
                last_comment = Some(index);
                continue;
            }
            let comment = last_comment.take();
            if std::mem::take(&mut after_blank) {
                breaks.push(grid.rows() - 1);
            } else if let Some(comment) = comment {
                remarks.warn(format!(
                    "{file}, line {}: this line does not start a new run; a blank line does",
                    comment + 1
                ));
            }
            let cells = cells(line, self.separator);
            if cells.len() != width {
                let problem = format!("this row has {}, and the first has {width}", count(cells.len(), "value"));
                return Err(Error::at(format!("{file}, line {}", index + 1), problem));
            }
            for cell in cells {
                // Programs print no thousands separators.
                if cell.contains(',') && is_number(cell) {
                    decimal = Decimal::Comma;
                }
                grid.push(cell, Stored::Text);
            }
            grid.end_row(index + 1)?;
        }
        let sheet = Sheet::alone(Part::new(grid, Some(decimal), &|_| false)?, remarks)?;
        Ok(PointTable { sheet, heading: self.header.map_or(Heading::Absent, |(heading, _)| heading), breaks })
    }
}
