//! The folder of `--out`.

use std::path::{Path, PathBuf};

use serde::Serialize;
use serde_json::{Value, json};

use super::report::{self, Views};
use crate::error::{Error, Result};
use crate::files;
use crate::front::Front;
use crate::input::{Record, to_csv};
use crate::solve::{Instance, Solution};
use crate::study::sweep::Sweep;

pub const RESULT: &str = "result.json";
pub const REPORT: &str = "report.html";
/// What the report needs besides the result, so that it can be made again without the instance.
pub const VIEWS: &str = "views.json";
pub const JOURNAL: &str = "progress.jsonl";
const GEOJSON: &str = "plan.geojson";
const FRONT: &str = "front.csv";
const SWEEP: &str = "sweep.csv";

pub struct Folder<'a> {
    path: &'a Path,
    instance: &'a Instance,
    inputs: Vec<PathBuf>,
}

impl<'a> Folder<'a> {
    /// Refuses, before any work is done, a folder in which an output would replace an input.
    pub fn new(path: &'a Path, instance: &'a Instance, more_inputs: &[PathBuf]) -> Result<Self> {
        if path.exists() && !path.is_dir() {
            return Err(Error::at(path.display(), "--out needs a folder, and this is a file"));
        }
        let folder = Self { path, instance, inputs: [&instance.log.files, more_inputs].concat() };
        folder
            .own_names()
            .chain([RESULT, REPORT, JOURNAL].map(str::to_owned))
            .try_for_each(|name| files::refuse_if_input(&path.join(name), &folder.inputs))?;
        Ok(folder)
    }

    /// The files that depend on what kind of result is written.
    fn own_names(&self) -> impl Iterator<Item = String> + use<> {
        let tables = self.instance.model.plan_tables().iter().map(|spec| format!("{}.csv", spec.name));
        tables.chain([GEOJSON, FRONT, SWEEP, VIEWS].map(str::to_owned))
    }

    /// Writes the result first, as the rest can be made from it, and removes what an earlier result left.
    fn write(&self, result: &impl Serialize, files: Vec<(String, Vec<u8>)>) -> Result<()> {
        let had_result = self.path.join(RESULT).exists();
        files::write(&self.path.join(RESULT), &serde_json::to_vec(result).map_err(Error::internal)?, &self.inputs)?;
        let present = std::fs::read_dir(self.path)
            .into_iter()
            .flatten()
            .flatten()
            .filter_map(|entry| entry.file_name().into_string().ok());
        let summaries = present.filter(|name| name.starts_with("summary-") && name.ends_with(".csv"));
        for stale in self
            .own_names()
            .chain(summaries)
            .filter(|name| had_result && files.iter().all(|file| file.0 != *name))
            .map(|name| self.path.join(name))
        {
            if stale.exists() && files::refuse_if_input(&stale, &self.inputs).is_ok() {
                std::fs::remove_file(&stale).map_err(|cause| Error::output(&stale, cause))?;
            }
        }
        files.iter().try_for_each(|(name, bytes)| files::write(&self.path.join(name), bytes, &self.inputs))
    }

    fn map_of(&self, plan: &Value) -> Option<(String, Vec<u8>)> {
        let plan = self.instance.model.parse(plan).ok().filter(|_| self.instance.is_geographic())?;
        Some((GEOJSON.to_owned(), super::geojson::write(&self.instance.model.drawing(&*plan)).into_bytes()))
    }

    fn tables_of(&self, plan: &Value) -> impl Iterator<Item = (String, Vec<u8>)> {
        self.instance
            .plan_tables(plan)
            .into_iter()
            .map(|(name, columns, rows)| (format!("{name}.csv"), to_csv(&columns, &rows)))
    }

    fn page(views: &Views, html: String) -> [(String, Vec<u8>); 2] {
        [(VIEWS.to_owned(), serde_json::to_vec(views).unwrap_or_default()), (REPORT.to_owned(), html.into_bytes())]
    }

    pub fn write_solution(&self, solution: &Solution) -> Result<()> {
        let views = Views::of(self.instance, solution.plan.iter());
        let summaries = solution.summary.iter().filter_map(|(name, content)| {
            let rows: Vec<Record> = match content {
                Value::Object(figures) => figures
                    .iter()
                    .map(|(part, value)| {
                        Record::from_iter([("part".into(), json!(part)), ("value".into(), value.clone())])
                    })
                    .collect(),
                rows => rows.as_array()?.iter().map(|row| row.as_object().cloned()).collect::<Option<_>>()?,
            };
            Some((format!("summary-{name}.csv"), to_csv(&[], &rows)))
        });
        let of_plan = solution.plan.iter().flat_map(|plan| self.tables_of(plan).chain(self.map_of(plan)));
        self.write(
            solution,
            of_plan.chain(summaries).chain(Self::page(&views, report::of_solution(solution, &views))).collect(),
        )
    }

    /// `plan.geojson` shows the balanced plan.
    pub fn write_front(&self, front: &Front) -> Result<()> {
        let views = Views::of(self.instance, front.points.iter().map(|point| &point.plan));
        let rows: Vec<Record> = front
            .points
            .iter()
            .map(|point| {
                point
                    .objectives
                    .iter()
                    .map(|(name, value)| (name.clone(), json!(value)))
                    .chain([("open".into(), point.open.join("; ").into())])
                    .collect()
            })
            .collect();
        let table = (FRONT.to_owned(), to_csv(&front.senses.keys().map(String::as_str).collect::<Vec<_>>(), &rows));
        let map = front.highlights.get("balanced").and_then(|&position| self.map_of(&front.points[position].plan));
        self.write(
            front,
            [table].into_iter().chain(map).chain(Self::page(&views, report::of_front(front, &views))).collect(),
        )
    }

    pub fn write_sweep(&self, sweep: &Sweep) -> Result<()> {
        self.write(
            sweep,
            vec![
                (SWEEP.to_owned(), to_csv(&[], &sweep.table())),
                (REPORT.to_owned(), report::of_sweep(sweep).into_bytes()),
            ],
        )
    }
}
