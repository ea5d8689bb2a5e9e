//! One source of points: a result, a table or rows of numbers, and the objectives that it offers.

use serde_json::Value;
use wasteopt_base::text::quoted;
use wasteopt_base::{Error, Remarks, Result};
use wasteopt_data::{Heading, PointFile};

use super::points::{Given, Points};
use super::rows::{Rows, is_alike};
use super::table::{Run, Table};

const NO_RESULT: &str = "this is not the result of a front or of a solve";

pub struct Source {
    /// What scores and errors call it.
    pub name: String,
    content: Content,
}

enum Content {
    Result(Value),
    Table(Box<Table>),
    Rows(Rows),
}

/// What helps to read a file.
pub struct Hints<'a> {
    /// Names by which a table's header can be found.
    pub expected: &'a [String],
    /// The text of `--runs`.
    pub runs: Option<&'a str>,
}

impl Source {
    /// `unnamed` is its name if it has none and is no file.
    pub fn open(points: &Points, unnamed: &str, hints: &Hints, remarks: &mut Remarks) -> Result<Self> {
        let name = |otherwise: &str| points.name.as_deref().unwrap_or(otherwise).to_owned();
        match &points.given {
            Given::Result(result) => Ok(Self { name: name(unnamed), content: Content::Result(result.clone()) }),
            Given::Rows(rows) => {
                rows.validate(&name(unnamed))?;
                Ok(Self { name: name(unnamed), content: Content::Rows(rows.clone()) })
            }
            Given::File(path) => {
                let path = if path.is_dir() { &path.join("result.json") } else { path };
                let is_column = |cell: &str| hints.expected.iter().any(|name| is_alike(name, cell));
                let content = match PointFile::open(path, &is_column, remarks)? {
                    PointFile::Json(result) if result.get("points").is_none() && result.get("objectives").is_none() => {
                        return Err(Error::at(path.display(), NO_RESULT));
                    }
                    PointFile::Json(result) => Content::Result(result),
                    PointFile::Table(table) => Content::Table(Box::new(Table::new(table, hints.runs)?)),
                };
                Ok(Self { name: name(&path.display().to_string()), content })
            }
        }
    }

    fn table(&self) -> Option<&Table> {
        if let Content::Table(table) = &self.content { Some(table) } else { None }
    }

    fn heading(&self) -> Heading {
        match &self.content {
            Content::Table(table) => table.heading,
            Content::Rows(rows) if !rows.is_named() => Heading::Absent,
            Content::Rows(_) | Content::Result(_) => Heading::Header,
        }
    }

    /// Whether its columns have names, if only in a comment.
    pub fn is_named(&self) -> bool {
        self.heading() != Heading::Absent
    }

    /// Whether its columns have names beyond doubt.
    pub fn has_header(&self) -> bool {
        self.heading() == Heading::Header
    }

    pub fn has_column(&self, name: &str) -> bool {
        self.table().is_some_and(|table| table.has_column(name))
    }

    pub fn has_runs_column(&self) -> bool {
        self.table().is_some_and(|table| table.runs.is_some())
    }

    /// What a result states under this key; null for any other source.
    pub fn stated(&self, key: &str) -> &Value {
        if let Content::Result(result) = &self.content { &result[key] } else { &Value::Null }
    }

    /// The objectives that it seems to hold, in its own order.
    pub fn offered(&self) -> Vec<String> {
        match &self.content {
            Content::Result(result) => {
                let named = result.get("senses").unwrap_or(&result["objectives"]).as_object();
                named.into_iter().flatten().map(|(name, _)| name.clone()).collect()
            }
            Content::Table(table) => table.offered(),
            Content::Rows(rows) => rows.offered(),
        }
    }

    /// Refuses a reference that offers nothing, or whose first row was taken for a header.
    pub fn check_header(&self) -> Result<()> {
        match &self.content {
            Content::Table(table) => table.check_header(),
            _ if !self.offered().is_empty() => Ok(()),
            Content::Result(_) => Err(Error::at(&self.name, NO_RESULT)),
            Content::Rows(_) => Err(Error::at(&self.name, "the reference has no points")),
        }
    }

    /// A column's number may be meant for the fronts alone, as it is if that leaves a reference an objective short.
    pub fn doubt_runs_column(&mut self, front: &Self) {
        let is_one_short = !self.has_header() && self.offered().len() + 1 == front.offered().len();
        if is_one_short && let Content::Table(table) = &mut self.content {
            table.runs = None;
        }
    }

    pub fn doubt_comment(&mut self, names: &[String], remarks: &mut Remarks) {
        if let Content::Table(table) = &mut self.content {
            table.doubt_comment(names, remarks);
        }
    }

    pub fn warn_of_spoilt_columns(&self, remarks: &mut Remarks) {
        if let Some(table) = self.table() {
            table.warn_of_spoilt_columns(remarks);
        }
    }

    pub fn warn_of_pooled_runs(&self, objectives: &[String], remarks: &mut Remarks) {
        if let Some(column) = self.table().and_then(|table| table.unused_runs_column(objectives)) {
            let name = &self.name;
            remarks.warn(format!("{name}: its runs are scored as one front; to score each, add `--runs {column}`"));
        }
    }

    /// The values of the objectives `chosen` among `all`, in one run at least.
    pub fn read(&mut self, chosen: &[String], all: &[String]) -> Result<Vec<Run>> {
        let vectors = match &mut self.content {
            Content::Table(table) => return table.read(chosen, all),
            Content::Result(result) => points_of(result, chosen),
            Content::Rows(rows) => rows.read(chosen, all),
        };
        Ok(vec![Run { name: None, vectors: vectors.map_err(|cause| Error::at(&self.name, cause))? }])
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
