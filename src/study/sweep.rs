//! Every combination of some values, solved on all cores.

use std::path::Path;
use std::sync::Mutex;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::error::{Error, Result};
use crate::input::{FORMAT, Log, Record, hash_text, read_json};
use crate::solve::{Instance, Options, Progress, Request, Solution, Stopped};
use crate::text::count;
use crate::{files, parallel};

/// Loads the instance with further overrides.
type Loader<'a> = dyn Fn(&[(&str, &str)]) -> Result<Instance> + Sync + 'a;

const MOST_RUNS: usize = 100_000;

#[derive(Debug, Serialize, Deserialize)]
pub struct SweepRun {
    pub set: IndexMap<String, Value>,
    #[serde(flatten)]
    pub solution: Solution,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Sweep {
    pub format: u32,
    pub model: String,
    pub name: String,
    /// In the order of the combinations, the last key changing fastest.
    pub runs: Vec<SweepRun>,
    /// How many of the runs came from the folder.
    pub reused: usize,
    pub warnings: Vec<String>,
}

pub struct Study<'a> {
    pub vary: &'a [(String, Vec<String>)],
    pub load: &'a Loader<'a>,
    pub options: &'a Options,
    /// A run that ends at this limit of its own counts as finished.
    pub run_time_limit: Option<f64>,
    /// The part, from 1, and the number of parts.
    pub shard: (usize, usize),
    /// Where finished runs are kept.
    pub folder: Option<&'a Path>,
}

impl Study<'_> {
    fn combination(&self, mut index: usize) -> Vec<(&str, &str)> {
        let mut set = Vec::new();
        for (key, values) in self.vary.iter().rev() {
            set.insert(0, (key.as_str(), values[index % values.len()].as_str()));
            index /= values.len();
        }
        set
    }

    /// The run, and whether it came from the folder.
    fn solve(
        &self,
        index: usize,
        threads: usize,
        seconds: f64,
        warnings: &Mutex<Vec<String>>,
    ) -> Result<(SweepRun, bool)> {
        let (set, started) = (self.combination(index), std::time::Instant::now());
        let instance = (self.load)(&set)?;
        // What a run is named by: all that decides its answer, and nothing that differs between machines.
        let question =
            json!([instance.hash, Options { threads: None, time_limit: self.run_time_limit, ..self.options.clone() }]);
        let file = self
            .folder
            .map(|folder| folder.join("runs").join(format!("{}.json", &hash_text(&question.to_string())[..24])));
        let set = set
            .into_iter()
            .map(|(key, value)| {
                (
                    key.to_owned(),
                    serde_json::from_str(value)
                        .ok()
                        .filter(|value: &Value| value.is_number() || value.is_boolean())
                        .unwrap_or_else(|| value.into()),
                )
            })
            .collect();
        if let Some(solution) = file.as_ref().and_then(|file| read_json(file, &mut Log::default()).ok()) {
            return Ok((SweepRun { set, solution }, true));
        }
        let time_limit = self.run_time_limit.unwrap_or(f64::INFINITY).min(seconds.max(1e-3));
        let solution = instance.solve(&Options {
            threads: Some(threads),
            time_limit: Some(time_limit),
            started: Some(started),
            progress: None,
            ..self.options.clone()
        })?;
        let was_hurried = solution.stopped == Some(Stopped::Time) && Some(time_limit) != self.run_time_limit;
        if let Some(file) = file.filter(|_| !was_hurried && !self.options.interrupt.is_raised()) {
            let fault = files::write(&file, json!(solution).to_string().as_bytes(), &instance.log.files).err();
            parallel::lock(warnings).extend(fault.map(|fault| fault.to_string()));
        }
        Ok((SweepRun { set, solution }, false))
    }

    pub fn run(&self) -> Result<Sweep> {
        let total = self
            .vary
            .iter()
            .try_fold(1_usize, |total, (_, values)| total.checked_mul(values.len()))
            .filter(|&total| total <= MOST_RUNS);
        let total = total.ok_or_else(|| Error::too_large(format!("a sweep is limited to {MOST_RUNS} combinations")))?;
        if let Some((_, (key, _))) = self
            .vary
            .iter()
            .enumerate()
            .find(|(position, (key, _))| self.vary[..*position].iter().any(|other| other.0 == *key))
        {
            return Err(Error::input(format!("--vary names {key} twice")));
        }
        let first = (self.load)(&self.combination(0))?;
        let request = Request::new(&first, self.options, if self.run_time_limit.is_some() { 1e9 } else { 60.0 })?;
        let mine: Vec<usize> = (self.shard.0 - 1..total).step_by(self.shard.1).collect();
        let (done, warnings, failed) =
            (Mutex::new(Vec::new()), Mutex::new(Vec::new()), crate::stop::Interrupt::default());
        parallel::each(mine.len(), request.threads, &request.stop.or(&failed), |turn, share| {
            let seconds = if self.run_time_limit.is_some() { &request.stop } else { share }.seconds_left();
            let outcome = self
                .solve(mine[turn], (request.threads / mine.len()).max(1), seconds, &warnings)
                .inspect_err(|_| failed.raise());
            let mut done = parallel::lock(&done);
            done.push((turn, outcome));
            self.options
                .progress
                .iter()
                .for_each(|show| show(Progress { points: Some(done.len()), ..Progress::default() }));
        });
        let mut done = std::mem::take(&mut *parallel::lock(&done));
        done.sort_by_key(|run| run.0);
        let (runs, reused): (Vec<SweepRun>, Vec<bool>) = done.into_iter().map(|run| run.1).collect::<Result<_>>()?;
        let mut warnings = [request.warnings, parallel::lock(&warnings).drain(..).take(3).collect()].concat();
        if runs.len() < mine.len() {
            warnings.push(format!(
                "{} did not start before the sweep was stopped; with --out, running it again continues",
                count(mine.len() - runs.len(), "run")
            ));
        }
        Ok(Sweep {
            format: FORMAT,
            model: first.model().to_owned(),
            name: first.name.clone(),
            runs,
            reused: reused.into_iter().filter(|&reused| reused).count(),
            warnings,
        })
    }
}

impl Sweep {
    /// One tidy row for each run.
    pub fn table(&self) -> Vec<Record> {
        let names: indexmap::IndexSet<&String> =
            self.runs.iter().flat_map(|run| run.solution.objectives.iter().flat_map(IndexMap::keys)).collect();
        let row = |SweepRun { set, solution }: &SweepRun| {
            let objectives = names
                .iter()
                .map(|&name| (name.clone(), json!(solution.objectives.as_ref().and_then(|values| values.get(name)))));
            let proof = [
                ("gap", json!(solution.gap)),
                ("open", json!(solution.open.join("; "))),
                ("seconds", json!(solution.seconds)),
                ("reason", json!(solution.reasons.first())),
            ];
            set.clone()
                .into_iter()
                .chain([("status".to_owned(), json!(solution.status))])
                .chain(objectives)
                .chain(proof.map(|(name, value)| (name.to_owned(), value)))
                .collect()
        };
        self.runs.iter().map(row).collect()
    }
}
