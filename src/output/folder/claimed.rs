//! Writing a result and all that is made from it.

use std::path::{Path, PathBuf};

use serde::Serialize;
use serde_json::Value;
use wasteopt_base::{Error, Faults, Result, collect_all, files};

use super::file::{FRONT, GEOJSON, JOURNAL, NewFile, REPORT, RESULT, SWEEP, VIEWS};
use super::store::Store;
use super::tables::{self, Table};
use crate::front::Front;
use crate::output::views::Views;
use crate::output::ways::Ways;
use crate::output::{geojson, report};
use crate::solve::{Instance, Solution, Written, refuse_if_file};
use crate::study::Sweep;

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
            if instance.is_geographic() {
                names.push(GEOJSON.to_owned());
            }
        }
        names
    }
}

/// A folder that is locked for one result of an instance, until the value is dropped.
pub struct Folder<'a> {
    path: &'a Path,
    instance: &'a Instance,
    /// The files that were read, which are never replaced.
    inputs: Vec<PathBuf>,
    store: Store,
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
        collect_all(names.iter().map(|name| store.refuse_if_lost(name)))?;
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

    /// What a program is told of the result that is about to be written.
    pub fn written(&self) -> Written {
        Written { file: self.path.join(RESULT), warnings: self.warnings() }
    }

    fn write(&self, result: &impl Serialize, others: impl IntoIterator<Item = NewFile>) -> Result<()> {
        let result = NewFile::new(RESULT, serde_json::to_vec(result).map_err(Error::internal)?);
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
        if !self.instance.is_geographic() {
            return None;
        }
        let plan = self.instance.model.parse(plan).ok()?;
        let drawings = [self.instance.model.drawing(&*plan)];
        Some(NewFile::new(GEOJSON, geojson::write(&drawings[0], Ways::of(self.instance, &drawings).as_ref())))
    }

    fn page(views: &Views, html: String) -> [NewFile; 2] {
        [NewFile::new(VIEWS, serde_json::to_vec(views).unwrap_or_default()), NewFile::new(REPORT, html)]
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
        let balanced = front.highlights.get("balanced").and_then(|&position| front.points.get(position));
        let mut files = vec![tables::of_front(front).into_file()];
        files.extend(balanced.and_then(|point| self.map_of(&point.plan)));
        files.extend(Self::page(&views, report::of_front(front, &views)));
        self.write(front, files)
    }

    pub fn write_sweep(&self, sweep: &Sweep) -> Result<()> {
        let page = NewFile::new(REPORT, report::of_sweep(sweep));
        self.write(sweep, [tables::of_sweep(sweep).into_file(), page])
    }
}
