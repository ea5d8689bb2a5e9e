//! Every combination of some values, solved on all cores.

use std::path::Path;
use std::sync::Mutex;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use wasteopt_base::text::count;
use wasteopt_base::{Error, Result, parallel};
use wasteopt_data::{FORMAT, Record};

use super::saved_run::{Saved, SavedRun};
use crate::solve::{Instance, Options, Progress, Request, Solution, Stopped, USUAL_LIMIT};

/// Keys and values, as for `--set`.
pub type Changes = Vec<(String, String)>;

/// Loads the instance with further overrides. `None` if the sweep was stopped first.
type Loader<'a> = dyn Fn(Changes) -> Result<Option<Instance>> + Sync + 'a;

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
    /// Why a finished run could not be kept in the folder.
    #[serde(skip)]
    pub unsaved: Option<Error>,
}

pub struct Study<'a> {
    pub vary: &'a [(String, Vec<String>)],
    /// The instance of the first combination.
    pub first: &'a Instance,
    pub load: &'a Loader<'a>,
    pub options: &'a Options,
    /// A run that ends at this limit of its own counts as finished.
    pub run_time_limit: Option<f64>,
    /// The part, from 1, and the number of parts.
    pub shard: (usize, usize),
    /// Where finished runs are kept.
    pub folder: Option<&'a Path>,
}

/// A run, and how it went with the folder.
struct Done {
    run: SweepRun,
    origin: Origin,
    unsaved: Option<Error>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    Solved,
    Reused,
    /// The folder had it, but its proof could not be trusted.
    SolvedAgain,
}

/// A value of `--vary` as a number or a flag, if it is one.
fn typed(value: String) -> Value {
    let parsed = serde_json::from_str(&value).ok();
    parsed.filter(|parsed: &Value| parsed.is_number() || parsed.is_boolean()).unwrap_or_else(|| value.into())
}

impl Study<'_> {
    fn combination(&self, mut index: usize) -> Changes {
        let mut set = Vec::new();
        for (key, values) in self.vary.iter().rev() {
            set.insert(0, (key.clone(), values[index % values.len()].clone()));
            index /= values.len();
        }
        set
    }

    /// `None` if the sweep was stopped before the run's instance was loaded.
    fn solve(&self, index: usize, threads: usize, seconds: f64) -> Result<Option<Done>> {
        let started = std::time::Instant::now();
        let changes = self.combination(index);
        let Some(instance) = (self.load)(changes.clone())? else { return Ok(None) };
        let set = changes.into_iter().map(|(key, value)| (key, typed(value))).collect();
        // What a run is named by: all that decides its answer, and nothing that differs between machines.
        let question = json!([
            instance.hash(),
            Options { threads: None, time_limit: self.run_time_limit, ..self.options.clone() }
        ]);
        let file = self.folder.map(|folder| SavedRun::new(folder, question));
        let (origin, saved_plan) = match file.as_ref().and_then(SavedRun::read) {
            Some(Saved::Trusted(solution)) => {
                let run = SweepRun { set, solution: *solution };
                return Ok(Some(Done { run, origin: Origin::Reused, unsaved: None }));
            }
            Some(Saved::Untrusted { plan }) => (Origin::SolvedAgain, instance.model.restore(&plan).map(|_| plan)),
            None => (Origin::Solved, None),
        };
        let time_limit = self.run_time_limit.unwrap_or(f64::INFINITY).min(seconds.max(1e-3));
        let solution = instance.solve(&Options {
            threads: Some(threads),
            time_limit: Some(time_limit),
            started: Some(started),
            progress: None,
            start: saved_plan.or_else(|| self.options.start.clone()),
            ..self.options.clone()
        })?;
        let was_hurried = solution.stopped == Some(Stopped::Time) && Some(time_limit) != self.run_time_limit;
        let is_finished = !was_hurried && !self.options.interrupt.is_raised();
        let unsaved =
            file.filter(|_| is_finished).and_then(|file| file.write(&solution, &instance.remarks.files).err());
        Ok(Some(Done { run: SweepRun { set, solution }, origin, unsaved }))
    }

    /// `None` if it was stopped before any run began.
    pub fn run(&self) -> Result<Option<Sweep>> {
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
        let request =
            Request::new(self.first, self.options, if self.run_time_limit.is_some() { 1e9 } else { USUAL_LIMIT })?;
        let mine: Vec<usize> = (self.shard.0 - 1..total).step_by(self.shard.1).collect();
        let done = Mutex::new(Vec::new());
        let failed = wasteopt_base::Interrupt::default();
        parallel::each(mine.len(), request.threads, &request.stop.or(&failed), |turn, share| {
            let seconds = if self.run_time_limit.is_some() { &request.stop } else { share }.seconds_left();
            let outcome =
                self.solve(mine[turn], (request.threads / mine.len()).max(1), seconds).inspect_err(|_| failed.raise());
            let mut done = parallel::lock(&done);
            done.push((turn, outcome));
            self.options
                .progress
                .iter()
                .for_each(|show| show(Progress { points: Some(done.len()), ..Progress::default() }));
        });
        let mut done = std::mem::take(&mut *parallel::lock(&done));
        done.sort_by_key(|run| run.0);
        let done: Vec<Done> = done.into_iter().filter_map(|run| run.1.transpose()).collect::<Result<_>>()?;
        if done.is_empty() && !mine.is_empty() {
            return Ok(None);
        }
        Ok(Some(self.gather(done, mine.len(), request.warnings)))
    }

    fn gather(&self, done: Vec<Done>, planned: usize, mut warnings: Vec<String>) -> Sweep {
        let with_origin = |origin: Origin| done.iter().filter(|done| done.origin == origin).count();
        let solved_again = with_origin(Origin::SolvedAgain);
        if solved_again > 0 {
            warnings.push(format!(
                "the folder holds proofs from an earlier release or of another question, which may be wrong; \
                 {} had to be proved again, starting from the saved plans",
                count(solved_again, "run")
            ));
        }
        let faults: Vec<&Error> = done.iter().filter_map(|done| done.unsaved.as_ref()).collect();
        if let Some(first) = faults.first() {
            warnings.push(format!("{} could not be saved: {first}", count(faults.len(), "finished run")));
        }
        if done.len() < planned {
            warnings.push(format!(
                "{} did not start before the sweep was stopped; with --out, running it again continues",
                count(planned - done.len(), "run")
            ));
        }
        Sweep {
            format: FORMAT,
            model: self.first.model().to_owned(),
            name: self.first.name.clone(),
            reused: with_origin(Origin::Reused),
            warnings,
            unsaved: faults.first().map(|&fault| fault.clone()),
            runs: done.into_iter().map(|done| done.run).collect(),
        }
    }
}

impl Sweep {
    pub fn objectives(&self) -> indexmap::IndexSet<&String> {
        self.runs.iter().flat_map(|run| run.solution.objectives.iter().flat_map(IndexMap::keys)).collect()
    }

    /// One tidy row for each run.
    pub fn table(&self) -> Vec<Record> {
        let names = self.objectives();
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
