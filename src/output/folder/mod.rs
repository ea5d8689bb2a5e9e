//! The folder of `--out`.

mod store;
mod tables;
mod unlisted;

use std::path::{Path, PathBuf};

use serde::Serialize;
use serde_json::Value;
use wasteopt_base::{Error, Faults, Result, collect_all, files};

use self::store::{NewFile, Store};
use self::tables::{FRONT, SWEEP, Table};
use super::report::{self, Views};
use crate::front::Front;
use crate::solve::{Instance, Solution};
use crate::study::sweep::Sweep;

pub const RESULT: &str = "result.json";
const REPORT: &str = "report.html";
/// What the report needs besides the result, so that it can be made again without the instance.
pub const VIEWS: &str = "views.json";
pub const JOURNAL: &str = "progress.jsonl";
const GEOJSON: &str = "plan.geojson";

/// The kind of result that a folder is to take.
#[derive(Clone, Copy)]
pub enum Content {
    Solution,
    Front,
    Sweep,
}

impl Content {
    /// The files that it may come with, as far as that is known before the run.
    fn files(self, instance: &Instance) -> Vec<String> {
        let mut names = vec![RESULT.to_owned(), REPORT.to_owned()];
        match self {
            Self::Solution => names.extend(tables::plan_files(instance).chain(tables::usual_summary_files())),
            Self::Front => names.push(FRONT.to_owned()),
            Self::Sweep => names.push(SWEEP.to_owned()),
        }
        if !matches!(self, Self::Sweep) {
            names.push(VIEWS.to_owned());
            names.extend(instance.is_geographic().then(|| GEOJSON.to_owned()));
        }
        names
    }
}

pub struct Folder<'a> {
    path: &'a Path,
    instance: &'a Instance,
    inputs: Vec<PathBuf>,
    store: Store,
}

pub fn refuse_if_file(path: &Path) -> Result<()> {
    if path.exists() && !path.is_dir() {
        return Err(Error::at(path.display(), "--out needs a folder, and this is a file"));
    }
    Ok(())
}

fn refuse_if_lost(store: &Store, folder: &Path, name: &str) -> Result<()> {
    store.objection(name).map_or(Ok(()), |objection| Err(Error::at(folder.join(name).display(), objection)))
}

/// Writes the page of a folder's result again, and returns its path.
pub fn write_report(folder: &Path) -> Result<PathBuf> {
    if !folder.is_dir() {
        return Err(Error::at(folder.display(), format!("expected a folder that holds {RESULT}")));
    }
    let store = Store::claim(folder, None)?;
    let page = report::of_folder(folder)?;
    refuse_if_lost(&store, folder, REPORT)?;
    store.replace(&[(REPORT.to_owned(), page.into_bytes())], |_| true)?;
    Ok(folder.join(REPORT))
}

impl<'a> Folder<'a> {
    /// Refuses, before any work is done, a folder that another run is using or in which a file would be lost.
    pub fn claim(path: &'a Path, content: Content, instance: &'a Instance, more_inputs: &[PathBuf]) -> Result<Self> {
        refuse_if_file(path)?;
        let inputs = [&instance.remarks.files, more_inputs].concat();
        let names = content.files(instance);
        // Whatever the content, tables with the names of a plan's would later be read as this folder's plan.
        for name in tables::plan_files(instance).chain(names.iter().cloned()).chain([JOURNAL.to_owned()]) {
            files::refuse_if_input(&path.join(name), &inputs)?;
        }
        let store = Store::claim(path, Some(instance))?;
        collect_all(names.iter().map(|name| refuse_if_lost(&store, path, name)))?;
        Ok(Self { path, instance, inputs, store })
    }

    /// One for each file of the earlier result that will stay beside the new one.
    pub fn warnings(&self) -> Vec<String> {
        let warning = |path: PathBuf| {
            format!(
                "{} belongs to an earlier result, and is kept because it was changed; move it, so that it is not taken for part of this one",
                path.display()
            )
        };
        self.store.edited().into_iter().map(warning).collect()
    }

    fn write(&self, result: &impl Serialize, others: impl IntoIterator<Item = NewFile>) -> Result<()> {
        let result = (RESULT.to_owned(), serde_json::to_vec(result).map_err(Error::internal)?);
        let files: Vec<NewFile> = [result].into_iter().chain(others).collect();
        let is_input = |name: &str| files::refuse_if_input(&self.path.join(name), &self.inputs).is_err();
        let outcome = self.store.replace(&files, is_input);
        if outcome.is_err() && !self.path.join(RESULT).exists() {
            // With no earlier result to keep whole, the one file from which the rest can be made is better than none.
            self.store.replace(&files[..1], is_input).ok();
        }
        outcome
    }

    fn map_of(&self, plan: &Value) -> Option<NewFile> {
        let plan = self.instance.model.parse(plan).ok().filter(|_| self.instance.is_geographic())?;
        Some((GEOJSON.to_owned(), super::geojson::write(&self.instance.model.drawing(&*plan)).into_bytes()))
    }

    fn page(views: &Views, html: String) -> [NewFile; 2] {
        [(VIEWS.to_owned(), serde_json::to_vec(views).unwrap_or_default()), (REPORT.to_owned(), html.into_bytes())]
    }

    pub fn write_solution(&self, solution: &Solution) -> Result<()> {
        let mut files = Vec::new();
        if let Some(plan) = &solution.plan {
            files.extend(tables::of_plan(self.instance, plan).into_iter().map(Table::into_file));
            files.extend(self.map_of(plan));
        }
        // A model may have summaries that `claim` did not foresee. A file in the way of one must not cost the result.
        let mut faults = Faults::default();
        for table in tables::of_summary(&solution.summary) {
            match self.store.objection(&table.file) {
                Some(objection) => faults.add(Error::output(&self.path.join(&table.file), objection)),
                None => files.push(table.into_file()),
            }
        }
        let views = Views::of(self.instance, solution.plan.iter());
        files.extend(Self::page(&views, report::of_solution(solution, &views)));
        self.write(solution, files)?;
        faults.finish()
    }

    /// `plan.geojson` shows the balanced plan.
    pub fn write_front(&self, front: &Front) -> Result<()> {
        let views = Views::of(self.instance, front.points.iter().map(|point| &point.plan));
        let table = tables::of_front(front).into_file();
        let map = front.highlights.get("balanced").and_then(|&position| self.map_of(&front.points[position].plan));
        self.write(front, [table].into_iter().chain(map).chain(Self::page(&views, report::of_front(front, &views))))
    }

    pub fn write_sweep(&self, sweep: &Sweep) -> Result<()> {
        let page = (REPORT.to_owned(), report::of_sweep(sweep).into_bytes());
        self.write(sweep, [tables::of_sweep(sweep).into_file(), page])
    }
}
