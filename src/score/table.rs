//! A file's table of points: which columns are objectives, and which rows belong to one run.

use indexmap::IndexMap;
use wasteopt_base::text::{count, list, quoted};
use wasteopt_base::{Error, Remarks, Result, collect_all};
use wasteopt_data::{Column, Heading, PointTable, Sheet, normalise};

use super::rows::{by_number, by_order, is_alike};

/// Columns that tell the runs of an algorithm apart.
const RUN_COLUMNS: [&str; 2] = ["run", "seed"];
/// The other columns of `front.csv`, and of other tools' files, that are no objectives.
const LABEL_COLUMNS: [&str; 6] = ["", "#", "open", "proved", "id", "point"];

const NO_HEADER: &str =
    "expected rows of numbers, alone or under a header that names the objectives; any other line starts with `#`";

pub struct Table {
    sheet: Sheet,
    pub heading: Heading,
    /// The rows of a bare list at which a further run starts.
    breaks: Vec<usize>,
    /// The column that `--runs` names, if this table has it.
    pub runs: Option<Column>,
}

/// The points of one run of an algorithm, with their natural signs.
pub struct Run {
    /// `None` for the only run of its source.
    pub name: Option<String>,
    pub vectors: Vec<Vec<f64>>,
}

fn is_label(header: &str) -> bool {
    let name = normalise(header);
    RUN_COLUMNS.contains(&&*name) || LABEL_COLUMNS.contains(&&*name)
}

impl Table {
    pub fn new(PointTable { sheet, heading, breaks }: PointTable, runs: Option<&str>) -> Result<Self> {
        let mut table = Self { sheet, heading, breaks, runs: None };
        if let Some(name) = runs {
            table.runs = table.sheet.find(name)?;
            if table.runs.is_none() && heading != Heading::Header {
                table.runs = by_number(name, table.sheet.columns());
            }
        }
        Ok(table)
    }

    pub fn has_column(&self, name: &str) -> bool {
        matches!(self.sheet.find(name), Ok(Some(_)))
    }

    pub fn offered(&self) -> Vec<String> {
        self.figures().into_iter().map(|column| self.sheet.name(column)).collect()
    }

    /// The columns that may be objectives.
    fn figures(&self) -> Vec<Column> {
        let is_figure = |&column: &Column| {
            let is_label = self.heading != Heading::Absent && is_label(self.sheet.header(column));
            Some(column) != self.runs && !is_label && self.sheet.has_numbers(column)
        };
        self.sheet.columns().filter(is_figure).collect()
    }

    /// Refuses a table that offers nothing, or whose first row was taken for a header.
    pub fn check_header(&self) -> Result<()> {
        let names = self.offered();
        // A MILP file may number its objectives, and then `front.csv` does.
        let is_data = names.iter().any(|name| name.parse::<f64>().is_ok()) && self.sheet.find("open")?.is_none();
        if names.is_empty() || is_data {
            return Err(Error::at(self.sheet.locate_header(), NO_HEADER));
        }
        Ok(())
    }

    /// Takes a comment for a remark, and not for a header, if it has none of these names.
    pub fn doubt_comment(&mut self, names: &[String], remarks: &mut Remarks) {
        let is_objective = |column: Column| names.iter().any(|name| is_alike(name, self.sheet.header(column)));
        if self.heading == Heading::Comment && !self.sheet.columns().any(is_objective) {
            self.heading = Heading::Absent;
            remarks.warn(format!(
                "{}: this comment does not name the objectives, so the columns are taken as {}, in that order",
                self.sheet.locate_header(),
                list(names.iter().map(|name| quoted(name)))
            ));
        }
    }

    /// Warns of columns that would be objectives, if they were filled or had no units.
    pub fn warn_of_spoilt_columns(&self, remarks: &mut Remarks) {
        let sheet = &self.sheet;
        for column in sheet.columns() {
            if is_label(sheet.header(column)) || sheet.has_numbers(column) || Some(column) == self.runs {
                continue;
            }
            let is_figure =
                |row: usize| sheet.cell(row, column).chars().find(|c| c.is_alphanumeric()).is_none_or(char::is_numeric);
            if (0..sheet.rows()).all(is_figure) {
                remarks.warn(format!(
                    "{}: {} is no objective, as it holds no plain number; fill it without units, \
                     or choose with --objective",
                    sheet.locate_name(column),
                    quoted(sheet.header(column))
                ));
            }
        }
    }

    /// The name of a column that seems to tell runs apart, though nobody asked for that.
    pub fn unused_runs_column(&self, objectives: &[String]) -> Option<&'static str> {
        if self.runs.is_some() {
            return None;
        }
        let sheet = &self.sheet;
        let varies = |column: Column| (1..sheet.rows()).any(|row| sheet.cell(row, column) != sheet.cell(0, column));
        RUN_COLUMNS.into_iter().find(|name| {
            let is_objective = objectives.iter().any(|objective| is_alike(objective, name));
            !is_objective && sheet.find(name).ok().flatten().is_some_and(varies)
        })
    }

    /// The values of the objectives `chosen` among `all`, in one run at least.
    pub fn read(&mut self, chosen: &[String], all: &[String]) -> Result<Vec<Run>> {
        let columns = if self.heading == Heading::Absent {
            self.columns_by_order(chosen, all)?
        } else {
            self.columns_by_name(chosen)?
        };
        let labels: Vec<Column> = self.sheet.columns().filter(|&column| is_label(self.sheet.header(column))).collect();
        self.sheet.mark_as_labels(&labels);
        let mut runs = IndexMap::<String, Vec<Vec<f64>>>::new();
        for (row, vector) in self.sheet.numbers(&columns)?.into_iter().enumerate() {
            runs.entry(self.run_of(row)?).or_default().push(vector);
        }
        if runs.is_empty() || (runs.len() == 1 && self.runs.is_none()) {
            return Ok(vec![Run { name: None, vectors: runs.into_values().flatten().collect() }]);
        }
        Ok(runs.into_iter().map(|(name, vectors)| Run { name: Some(name), vectors }).collect())
    }

    fn run_of(&self, row: usize) -> Result<String> {
        let Some(column) = self.runs else {
            return Ok((self.breaks.partition_point(|&start| start <= row) + 1).to_string());
        };
        if self.sheet.text(row, column)?.is_empty() {
            return Err(self.sheet.error(row, column, "the cell is empty"));
        }
        Ok(self.sheet.cell(row, column).to_owned())
    }

    fn columns_by_name(&self, chosen: &[String]) -> Result<Vec<Column>> {
        let sheet = &self.sheet;
        let missing = |name: &str| {
            if sheet.columns().any(|column| sheet.header(column).parse::<f64>().is_ok()) {
                return Error::at(sheet.locate_header(), NO_HEADER);
            }
            let held = list(sheet.columns().map(|column| quoted(sheet.header(column))));
            Error::at(sheet.locate_header(), format!("there is no column {}; the header has {held}", quoted(name)))
        };
        collect_all(chosen.iter().map(|name| sheet.find(name)?.ok_or_else(|| missing(name))))
    }

    fn columns_by_order(&self, chosen: &[String], all: &[String]) -> Result<Vec<Column>> {
        let figures = self.figures();
        let Some(positions) = by_order(figures.len(), chosen, all) else {
            let problem = format!(
                "it has {} and no header, but the objectives are {}; add a header, or name a column of runs with --runs",
                count(figures.len(), "column"),
                list(chosen.iter().map(|name| quoted(name)))
            );
            return Err(Error::at(self.sheet.locate_header(), problem));
        };
        Ok(positions.into_iter().map(|position| figures[position]).collect())
    }
}
