//! One file of points: a result or a table, and the objectives that it offers.

use std::path::Path;

use indexmap::IndexMap;
use serde_json::Value;
use wasteopt_base::text::{count, list, quoted};
use wasteopt_base::{Error, Remarks, Result, collect_all};
use wasteopt_data::{Column, Heading, PointFile, PointTable, normalise};

/// Columns that tell the runs of an algorithm apart.
const RUN_COLUMNS: [&str; 2] = ["run", "seed"];
/// The other columns of `front.csv`, and of other tools' files, that are no objectives.
const LABEL_COLUMNS: [&str; 6] = ["", "#", "open", "proved", "id", "point"];

const NO_HEADER: &str =
    "expected rows of numbers, alone or under a header that names the objectives; any other line starts with `#`";

pub struct Source {
    pub file: String,
    content: PointFile,
    /// The column that `--runs` names, if this file has it.
    runs: Option<Column>,
}

/// The points of one run, with their natural signs, and the run's name if the file has several.
pub type Run = (Option<String>, Vec<Vec<f64>>);

pub fn is_alike(a: &str, b: &str) -> bool {
    normalise(a) == normalise(b)
}

fn is_label(header: &str) -> bool {
    let name = normalise(header);
    RUN_COLUMNS.contains(&&*name) || LABEL_COLUMNS.contains(&&*name)
}

/// The item that a text such as `2` counts to.
pub fn by_number<T>(text: &str, items: impl IntoIterator<Item = T>) -> Option<T> {
    items.into_iter().nth(text.parse::<usize>().ok()?.checked_sub(1)?)
}

impl Source {
    /// `expected` names help to find a table's header.
    pub fn open(path: &Path, expected: &[String], runs: Option<&str>, remarks: &mut Remarks) -> Result<Self> {
        let path = if path.is_dir() { &path.join("result.json") } else { path };
        let is_column = |cell: &str| expected.iter().any(|name| is_alike(name, cell));
        let content = PointFile::open(path, &is_column, remarks)?;
        let runs = match (&content, runs) {
            (PointFile::Json(result), _) if result.get("points").is_none() && result.get("objectives").is_none() => {
                return Err(Error::at(path.display(), "this is not the result of a front or of a solve"));
            }
            (PointFile::Table(PointTable { sheet, heading, .. }), Some(name)) => {
                sheet.find(name)?.or_else(|| by_number(name, sheet.columns()).filter(|_| *heading != Heading::Header))
            }
            _ => None,
        };
        Ok(Self { file: path.display().to_string(), content, runs })
    }

    fn heading(&self) -> Heading {
        match &self.content {
            PointFile::Json(_) => Heading::Header,
            PointFile::Table(table) => table.heading,
        }
    }

    pub fn is_named(&self) -> bool {
        self.heading() != Heading::Absent
    }

    pub fn has_header(&self) -> bool {
        self.heading() == Heading::Header
    }

    pub fn has_column(&self, name: &str) -> bool {
        matches!(&self.content, PointFile::Table(table) if matches!(table.sheet.find(name), Ok(Some(_))))
    }

    pub fn has_runs_column(&self) -> bool {
        self.runs.is_some()
    }

    /// A column's number may be meant for the fronts alone, as it is if that leaves a reference an objective short.
    pub fn doubt_runs_column(&mut self, front: &Self) {
        if !self.has_header() && self.offered().len() + 1 == front.offered().len() {
            self.runs = None;
        }
    }

    /// What a result states under this key; null for a table.
    pub fn stated(&self, key: &str) -> &Value {
        match &self.content {
            PointFile::Json(result) => &result[key],
            PointFile::Table(_) => &Value::Null,
        }
    }

    /// The objectives that it seems to hold, in its own order.
    pub fn offered(&self) -> Vec<String> {
        match &self.content {
            PointFile::Json(result) => {
                let named = result.get("senses").unwrap_or(&result["objectives"]).as_object();
                named.into_iter().flatten().map(|(name, _)| name.clone()).collect()
            }
            PointFile::Table(table) => self.figures(table).into_iter().map(|column| table.sheet.name(column)).collect(),
        }
    }

    /// The columns that may be objectives.
    fn figures(&self, PointTable { sheet, heading, .. }: &PointTable) -> Vec<Column> {
        let is_objective = |column: Column| *heading == Heading::Absent || !is_label(sheet.header(column));
        sheet
            .columns()
            .filter(|&column| Some(column) != self.runs && is_objective(column) && sheet.has_numbers(column))
            .collect()
    }

    /// Refuses a reference that offers nothing, or whose first row was taken for a header.
    pub fn check_header(&self) -> Result<()> {
        let names = self.offered();
        match &self.content {
            PointFile::Json(_) if names.is_empty() => {
                Err(Error::at(&self.file, "this is not the result of a front or of a solve"))
            }
            PointFile::Table(PointTable { sheet, .. }) => {
                // A MILP file may number its objectives, and then `front.csv` does.
                let is_data = names.iter().any(|name| name.parse::<f64>().is_ok()) && sheet.find("open")?.is_none();
                if names.is_empty() || is_data {
                    return Err(Error::at(sheet.locate_header(), NO_HEADER));
                }
                Ok(())
            }
            PointFile::Json(_) => Ok(()),
        }
    }

    /// Takes a comment for a remark, and not for a header, if it has none of these names.
    pub fn doubt_comment(&mut self, names: &[String], remarks: &mut Remarks) {
        if let PointFile::Table(table) = &mut self.content
            && table.heading == Heading::Comment
            && !table.sheet.columns().any(|column| names.iter().any(|name| is_alike(name, table.sheet.header(column))))
        {
            table.heading = Heading::Absent;
            remarks.warn(format!(
                "{}: this comment does not name the objectives, so the columns are taken as {}, in that order",
                table.sheet.locate_header(),
                list(names.iter().map(|name| quoted(name)))
            ));
        }
    }

    /// Warns of columns that would be objectives, if they were filled or had no units.
    pub fn warn_of_spoilt_columns(&self, remarks: &mut Remarks) {
        let PointFile::Table(PointTable { sheet, .. }) = &self.content else { return };
        for column in sheet.columns().filter(|&column| !is_label(sheet.header(column)) && !sheet.has_numbers(column)) {
            let is_figure =
                |row: usize| sheet.cell(row, column).chars().find(|c| c.is_alphanumeric()).is_none_or(char::is_numeric);
            if Some(column) != self.runs && (0..sheet.rows()).all(is_figure) {
                remarks.warn(format!(
                    "{}: {} is no objective, as it holds no plain number; fill it without units, \
                     or choose with --objective",
                    sheet.locate_name(column),
                    quoted(sheet.header(column))
                ));
            }
        }
    }

    /// Warns if a column seems to tell runs apart, and nobody asked for that.
    pub fn warn_of_pooled_runs(&self, objectives: &[String], remarks: &mut Remarks) {
        let PointFile::Table(PointTable { sheet, .. }) = &self.content else { return };
        for name in RUN_COLUMNS.into_iter().filter(|name| !objectives.iter().any(|objective| is_alike(objective, name)))
        {
            if let (None, Ok(Some(column))) = (self.runs, sheet.find(name))
                && (1..sheet.rows()).any(|row| sheet.cell(row, column) != sheet.cell(0, column))
            {
                remarks.warn(format!(
                    "{}: its runs are scored as one front; to score each, add `--runs {name}`",
                    self.file
                ));
                return;
            }
        }
    }

    /// The values of the objectives `chosen` among `all`, run by run.
    pub fn read(&mut self, chosen: &[String], all: &[String]) -> Result<Vec<Run>> {
        let columns = match &self.content {
            PointFile::Json(result) => {
                return Ok(vec![(None, points_of(result, chosen).map_err(|cause| Error::at(&self.file, cause))?)]);
            }
            PointFile::Table(table) => self.columns_of(table, chosen, all)?,
        };
        let PointFile::Table(PointTable { sheet, breaks, .. }) = &mut self.content else { return Ok(Vec::new()) };
        let labels = sheet.columns().filter(|&column| is_label(sheet.header(column)));
        sheet.mark_as_labels(&labels.collect::<Vec<_>>());
        let mut runs = IndexMap::<String, Vec<Vec<f64>>>::new();
        for (row, vector) in sheet.numbers(&columns)?.into_iter().enumerate() {
            let name = match self.runs {
                Some(column) if sheet.text(row, column)?.is_empty() => {
                    return Err(sheet.error(row, column, "the cell is empty"));
                }
                Some(column) => sheet.cell(row, column).to_owned(),
                None => (breaks.partition_point(|&start| start <= row) + 1).to_string(),
            };
            runs.entry(name).or_default().push(vector);
        }
        if runs.is_empty() || (runs.len() == 1 && self.runs.is_none()) {
            return Ok(vec![(None, runs.into_values().flatten().collect())]);
        }
        Ok(runs.into_iter().map(|(name, vectors)| (Some(name), vectors)).collect())
    }

    /// By name, or without names by order.
    fn columns_of(&self, table: &PointTable, chosen: &[String], all: &[String]) -> Result<Vec<Column>> {
        let sheet = &table.sheet;
        let figures = self.figures(table);
        let positions: Option<Vec<usize>> =
            chosen.iter().map(|name| all.iter().position(|known| known == name)).collect();
        match positions {
            _ if table.heading != Heading::Absent => {
                let missing = |name: &str| {
                    if sheet.columns().any(|column| sheet.header(column).parse::<f64>().is_ok()) {
                        return Error::at(sheet.locate_header(), NO_HEADER);
                    }
                    let held = list(sheet.columns().map(|column| quoted(sheet.header(column))));
                    Error::at(
                        sheet.locate_header(),
                        format!("there is no column {}; the header has {held}", quoted(name)),
                    )
                };
                collect_all(chosen.iter().map(|name| sheet.find(name)?.ok_or_else(|| missing(name))))
            }
            Some(positions) if figures.len() == all.len() => Ok(positions.into_iter().map(|at| figures[at]).collect()),
            _ if figures.len() == chosen.len() => Ok(figures),
            _ => Err(Error::at(
                sheet.locate_header(),
                format!(
                    "it has {} and no header, but the objectives are {}; add a header, \
                     or name a column of runs with --runs",
                    count(figures.len(), "column"),
                    list(chosen.iter().map(|name| quoted(name)))
                ),
            )),
        }
    }
}

/// These objectives' values in a JSON object.
pub fn vector_of(values: &Value, names: &[String]) -> Result<Vec<f64>, String> {
    names.iter().map(|name| values[name].as_f64().ok_or_else(|| format!("a point has no {}", quoted(name)))).collect()
}

fn points_of(result: &Value, names: &[String]) -> Result<Vec<Vec<f64>>, String> {
    let holders = result["points"].as_array().map_or(std::slice::from_ref(result), Vec::as_slice);
    let points = holders.iter().map(|holder| &holder["objectives"]).filter(|values| !values.is_null());
    points.map(|values| vector_of(values, names)).collect()
}
