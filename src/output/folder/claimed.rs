//! Writing a result and all that is made from it.

use std::path::{Path, PathBuf};

use wasteopt_base::{Error, Faults, Result, collect_all, files};

use super::file::{
    BEST, BEST_GEOJSON, COMPARISON, FRONT, GEOJSON, JOURNAL, MOVES, NewFile, REPORT, RESULT, SWEEP, VIEWS,
};
use super::store::Store;
use super::tables::{self, Table};
use crate::front::Front;
use crate::output::checked::{Checked, Refusal};
use crate::output::comparison::Comparison;
use crate::output::page;
use crate::output::premises::Premises;
use crate::output::views::Views;
use crate::solve::{Instance, Solution, Verdict, Written, refuse_if_file};
use crate::study::Sweep;

/// The kind of result that a folder is to take.
#[derive(Clone, Copy)]
pub enum Content {
    Solution,
    /// A given plan, with the best one.
    Bounded,
    Front,
    Sweep,
}

impl Content {
    /// The files that it may come with, as far as that is known before the run.
    fn files(self, instance: &Instance) -> Vec<String> {
        let (own, maps): (&[&str], &[&str]) = match self {
            Self::Solution => (&[], &[GEOJSON]),
            Self::Bounded => (&[BEST, COMPARISON, MOVES], &[GEOJSON, BEST_GEOJSON]),
            Self::Front => (&[FRONT], &[GEOJSON]),
            Self::Sweep => (&[SWEEP], &[]),
        };
        let maps = if instance.is_geographic() { maps } else { &[] };
        let mut names: Vec<String> =
            [&[RESULT, REPORT, VIEWS], own, maps].concat().into_iter().map(str::to_owned).collect();
        if matches!(self, Self::Solution | Self::Bounded) {
            names.extend(tables::plan_files(instance).chain(tables::usual_summary_files()));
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
        // With drives from the cache the streets are not read yet. After the run, that would pass its time limit.
        if !matches!(content, Content::Sweep)
            && let Some(roads) = instance.geography.as_ref().and_then(|geography| geography.roads())
        {
            roads.atlas().ok();
        }
        Ok(Self { path, instance, inputs, store })
    }

    /// One for each file of the earlier result that will stay beside the new one.
    pub fn warnings(&self) -> Vec<String> {
        self.store.leftovers()
    }

    /// What a program is told of the result that is about to be written.
    pub fn written(&self) -> Written {
        Written { file: self.path.join(RESULT), warnings: self.warnings() }
    }

    /// The result comes first among the files.
    fn write(&self, files: &[NewFile]) -> Result<()> {
        let is_input = |name: &str| files::refuse_if_input(&self.path.join(name), &self.inputs).is_err();
        let outcome = self.store.replace(files, is_input);
        if outcome.is_err() && !self.path.join(RESULT).exists() {
            // With no earlier result to keep whole, the one file from which the rest can be made is better than none.
            self.store.replace(&files[..1], is_input).ok();
        }
        outcome
    }

    /// The views of a result's plan. Its GeoJSON is added to the files, under this name.
    fn draw(&self, solution: &Solution, name: &str, files: &mut Vec<NewFile>) -> Views {
        let (views, geojson) = Views::with_geojson(self.instance, solution.plan.iter(), Some(0));
        files.extend(geojson.map(|geojson| NewFile::new(name, geojson)));
        views
    }

    /// The result and its tables. A summary's table that cannot be written is added to `faults`.
    fn files_of(&self, solution: &Solution, faults: &mut Faults) -> Vec<NewFile> {
        let mut files = vec![NewFile::json(RESULT, solution)];
        files.extend(solution.plan.iter().flat_map(|plan| tables::of_plan(self.instance, plan)).map(Table::into_file));
        // A model may have summaries that `claim` did not foresee. A file in the way of one must not cost the result.
        for table in tables::of_summary(&solution.summary) {
            match self.store.objection(&table.file) {
                Some(objection) => faults.add(Error::output(&self.path.join(&table.file), objection)),
                None => files.push(table.into_file()),
            }
        }
        files
    }

    pub fn write_solution(&self, solution: &Solution) -> Result<()> {
        let mut faults = Faults::default();
        let mut files = self.files_of(solution, &mut faults);
        let views = self.draw(solution, GEOJSON, &mut files);
        files.extend([NewFile::json(VIEWS, &views), NewFile::new(REPORT, page::of_solution(solution, &views))]);
        self.write(&files)?;
        faults.finish()
    }

    /// The given plan is the folder's result, so that the folder can stand for that plan.
    pub fn write_verdict(&self, verdict: &Verdict) -> Result<()> {
        match Checked::of(verdict, true)? {
            Checked::Alone(given) => self.write_solution(&given),
            Checked::Beside(both) => self.write_both(*both),
            Checked::Refused(refusal) => self.write_refusal(&refusal),
        }
    }

    fn write_both(&self, [given, best]: [Solution; 2]) -> Result<()> {
        let mut faults = Faults::default();
        let mut files = self.files_of(&given, &mut faults);
        let views = [self.draw(&given, GEOJSON, &mut files), self.draw(&best, BEST_GEOJSON, &mut files)];
        let comparison = Comparison::of(given, best, views.map(Into::into))?;
        files.extend([NewFile::json(BEST, &comparison.after), NewFile::json(COMPARISON, &comparison)]);
        files.extend(files_beside(&comparison));
        self.write(&files)?;
        faults.finish()
    }

    fn write_refusal(&self, refusal: &Refusal) -> Result<()> {
        let mut files = vec![NewFile::json(RESULT, refusal)];
        let views = match &refusal.best_result {
            Some(best) => {
                files.push(NewFile::json(BEST, best));
                self.draw(best, BEST_GEOJSON, &mut files)
            }
            None => Views::of_premises(Premises::of(self.instance)),
        };
        files.extend([NewFile::json(VIEWS, &views), NewFile::new(REPORT, page::of_refusal(refusal, &views))]);
        self.write(&files)
    }

    /// `plan.geojson` shows the balanced plan.
    pub fn write_front(&self, front: &Front) -> Result<()> {
        let plans = front.points.iter().map(|point| &point.plan);
        let (views, geojson) = Views::with_geojson(self.instance, plans, front.highlights.get("balanced").copied());
        let mut files = vec![NewFile::json(RESULT, front), tables::of_front(front).into_file()];
        files.extend(geojson.map(|geojson| NewFile::new(GEOJSON, geojson)));
        files.extend([NewFile::json(VIEWS, &views), NewFile::new(REPORT, page::of_front(front, &views))]);
        self.write(&files)
    }

    pub fn write_sweep(&self, sweep: &Sweep) -> Result<()> {
        let views = Views::of_premises(Premises::of(self.instance));
        self.write(&[
            NewFile::json(RESULT, sweep),
            tables::of_sweep(sweep).into_file(),
            NewFile::json(VIEWS, &views),
            NewFile::new(REPORT, page::of_sweep(sweep, &views)),
        ])
    }
}

/// All that is written with a comparison.
pub fn files_beside(comparison: &Comparison) -> [NewFile; 3] {
    let [first, second] = comparison.views.each_ref().map(|views| Views::clone(views));
    let views = Views { second: Some(Box::new(second)), ..first };
    let page = NewFile::new(REPORT, page::of_comparison(comparison));
    [tables::of_moves(comparison).into_file(), NewFile::json(VIEWS, &views), page]
}
