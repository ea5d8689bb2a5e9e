//! Every combination of some values, solved on all cores.

use std::path::PathBuf;
use std::sync::Mutex;
use std::time::Instant;

use serde_json::{Value, json};
use wasteopt_base::text::{count, number, percent, printable};
use wasteopt_base::{Error, Interrupt, Result, Stop, parallel};
use wasteopt_data::FORMAT;

use super::combinations::{Changes, Combinations};
use super::saved_run::{Saved, SavedRun};
use super::sweep_result::{Sweep, SweepRun};
use crate::solve::{Instance, Options, Origin, Progress, Request, Solution, Stopped, USUAL_LIMIT, refuse_if_file};

/// The seconds that stand for no limit on the whole, where each run has its own.
const NO_LIMIT: f64 = 1e9;
/// The seconds of a run whose share has run out. A limit of 0 would be refused.
const LEAST_SECONDS: f64 = 1e-3;

/// The options of `wasteopt sweep`. Start from [`SweepOptions::default`].
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct SweepOptions {
    /// Parameters or `table.column`s, each with its values as for `--set`, such as `0.8`, `120%` or `none`.
    pub vary: Vec<(String, Vec<String>)>,
    /// What each run is asked. Its time limit and threads are shared among all runs.
    pub solve: Options,
    /// Seconds for each run, in place of a share. The whole then has no time limit unless one is given.
    pub run_time_limit: Option<f64>,
    /// Solve only part I of N, from 1.
    pub shard: Option<(usize, usize)>,
    /// A folder under which finished runs are kept, and from which they are taken the next time.
    pub folder: Option<PathBuf>,
}

impl SweepOptions {
    /// The time limit of the whole if none is given.
    pub(crate) fn default_limit(&self) -> f64 {
        if self.run_time_limit.is_some() { NO_LIMIT } else { USUAL_LIMIT }
    }

    /// When reading an instance is given up. With the grace, a small one loads under any limit.
    fn end_of_loading(&self) -> Stop {
        self.solve.end_of_loading(self.default_limit())
    }

    fn validate(&self) -> Result<Combinations<'_>> {
        if self.shard.is_some_and(|(part, parts)| !(1..=parts).contains(&part)) {
            return Err(Error::input("--shard must be I/N with I from 1 to N"));
        }
        if self.run_time_limit.is_some_and(|limit| limit.is_nan() || limit <= 0.0) {
            return Err(Error::input("--run-time-limit must be above 0"));
        }
        Combinations::new(&self.vary)
    }
}

impl Instance {
    /// Solves every combination of some values. An infeasible combination is a run like any other.
    ///
    /// Each run reads the instance's files or its draft again, and applies its values after the instance's own
    /// overrides. Runs that did not start before the time limit or an interrupt are left out, with a warning.
    ///
    /// ```
    /// use wasteopt::{Instance, SweepOptions};
    ///
    /// let mut options = SweepOptions::default();
    /// options.vary = vec![("fixed_cost".into(), vec!["50%".into(), "200%".into()])];
    /// let sweep = Instance::load("instances/station-placement")?.sweep(&options)?;
    ///
    /// assert_eq!(sweep.runs[1].set["fixed_cost"], "200%");
    /// assert!(sweep.runs[0].solution.value.unwrap() < sweep.runs[1].solution.value.unwrap());
    /// # Ok::<(), wasteopt::Error>(())
    /// ```
    pub fn sweep(&self, options: &SweepOptions) -> Result<Sweep> {
        let mut options = options.clone();
        options.solve.started.get_or_insert_with(Instant::now);
        if let Some(first) = first_of_sweep(&self.origin, &options)?
            && let Some(sweep) = run_sweep(&self.origin, &first, &options)?
        {
            return Ok(sweep);
        }
        let planned = indices_of_shard(&options.validate()?, options.shard).len();
        Ok(gather(self, Vec::new(), planned, self.warnings().to_vec()))
    }
}

/// `None` if the sweep was stopped first.
fn load(origin: &Origin, changes: &Changes, stop: &Stop) -> Result<Option<Instance>> {
    let origin = origin.with(changes);
    stop.wait_for(move || origin.load())?.transpose()
}

/// The instance of the first combination. Every other value is tried too, so that a typing error does not show hours
/// later. `None` if the sweep was stopped first.
pub fn first_of_sweep(origin: &Origin, options: &SweepOptions) -> Result<Option<Instance>> {
    let combinations = options.validate()?;
    let stop = options.end_of_loading();
    // It is held meanwhile, so that the others share its roads.
    let first = load(origin, &combinations.at(0), &stop)?;
    for changes in combinations.neighbours_of_first() {
        if load(origin, &changes, &stop)?.is_none() || stop.is_due() {
            return Ok(None);
        }
    }
    Ok(first)
}

/// `first` is from [`first_of_sweep`]. `None` if the sweep was stopped before any run began.
pub fn run_sweep(origin: &Origin, first: &Instance, options: &SweepOptions) -> Result<Option<Sweep>> {
    let combinations = options.validate()?;
    if let Some(folder) = &options.folder {
        refuse_if_file(folder)?;
    }
    let request = Request::new(first, &options.solve, options.default_limit())?;
    let indices = indices_of_shard(&combinations, options.shard);
    let runner = Runner {
        origin,
        options,
        threads: (request.threads / indices.len().max(1)).max(1),
        end_of_loading: options.end_of_loading(),
    };
    let outcomes = Mutex::new(Vec::new());
    let failed = Interrupt::default();
    parallel::each(indices.len(), request.threads, &request.stop.or(&failed), |turn, share| {
        let stop = if options.run_time_limit.is_some() { &request.stop } else { share };
        let changes = combinations.at(indices[turn]);
        let outcome = runner.run(&changes, stop.seconds_left());
        match &outcome {
            Ok(Some(done)) => log::info!("run {} of {} {}", turn + 1, indices.len(), done.describe(&changes)),
            Ok(None) => {}
            Err(_) => failed.raise(),
        }
        let mut outcomes = parallel::lock(&outcomes);
        outcomes.push((turn, outcome));
        if let Some(show) = &options.solve.progress {
            show(Progress { points: Some(outcomes.len()), ..Progress::default() });
        }
    });
    let mut outcomes = std::mem::take(&mut *parallel::lock(&outcomes));
    outcomes.sort_by_key(|&(turn, _)| turn);
    let done: Vec<Done> = outcomes.into_iter().filter_map(|(_, outcome)| outcome.transpose()).collect::<Result<_>>()?;
    if done.is_empty() && !indices.is_empty() {
        return Ok(None);
    }
    Ok(Some(gather(first, done, indices.len(), request.warnings)))
}

/// Shards take the combinations in turn, so that each gets its part of the hard ones.
fn indices_of_shard(combinations: &Combinations, shard: Option<(usize, usize)>) -> Vec<usize> {
    let (part, parts) = shard.unwrap_or((1, 1));
    (part - 1..combinations.count).step_by(parts).collect()
}

/// What all runs of a sweep share.
struct Runner<'a> {
    origin: &'a Origin,
    options: &'a SweepOptions,
    /// For each run.
    threads: usize,
    end_of_loading: Stop,
}

/// A run, and how it went with the folder.
struct Done {
    run: SweepRun,
    how: How,
    unsaved: Option<Error>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum How {
    Solved,
    Reused,
    /// The folder had it, but its proof could not be trusted.
    SolvedAgain,
}

impl Runner<'_> {
    /// `None` if the sweep was stopped before the run's instance was loaded.
    fn run(&self, changes: &Changes, seconds: f64) -> Result<Option<Done>> {
        let started = Instant::now();
        let SweepOptions { solve: asked, run_time_limit, .. } = self.options;
        let Some(instance) = load(self.origin, changes, &self.end_of_loading)? else { return Ok(None) };
        let set = changes.iter().map(|(key, value)| (key.clone(), typed(value))).collect();
        let file = self.file_of(&instance);
        let (how, saved_plan) = match file.as_ref().and_then(SavedRun::read) {
            Some(Saved::Trusted(solution)) => {
                let run = SweepRun { set, solution: *solution };
                return Ok(Some(Done { run, how: How::Reused, unsaved: None }));
            }
            Some(Saved::Untrusted { plan }) => (How::SolvedAgain, instance.model.restore(&plan).map(|_| plan)),
            None => (How::Solved, None),
        };
        let time_limit = run_time_limit.unwrap_or(f64::INFINITY).min(seconds.max(LEAST_SECONDS));
        let solution = instance.solve(&Options {
            threads: Some(self.threads),
            time_limit: Some(time_limit),
            started: Some(started),
            progress: None,
            start: saved_plan.or_else(|| asked.start.clone()),
            ..asked.clone()
        })?;
        // A run that ends at a limit of its own is finished. One whose share ran out may get more the next time.
        let was_hurried = solution.stopped == Some(Stopped::Time) && Some(time_limit) != *run_time_limit;
        let is_finished = !was_hurried && !asked.interrupt.is_raised();
        let unsaved = match file {
            Some(file) if is_finished => file.write(&solution, &instance.remarks.files).err(),
            _ => None,
        };
        Ok(Some(Done { run: SweepRun { set, solution }, how, unsaved }))
    }

    /// A run is named by all that decides its answer, and by nothing that differs between machines.
    fn file_of(&self, instance: &Instance) -> Option<SavedRun> {
        let folder = self.options.folder.as_ref()?;
        let asked = Options { threads: None, time_limit: self.options.run_time_limit, ..self.options.solve.clone() };
        Some(SavedRun::new(folder, json!([instance.hash(), asked])))
    }
}

/// A value of `--vary` as a number or a flag, if it is one.
fn typed(value: &str) -> Value {
    let parsed = serde_json::from_str(value).ok();
    parsed.filter(|parsed: &Value| parsed.is_number() || parsed.is_boolean()).unwrap_or_else(|| value.into())
}

impl Done {
    /// "(min_load=0.6) took 0.120 s: cost 1,200, gap 0%", for the log.
    fn describe(&self, changes: &Changes) -> String {
        let Solution { objective, value, gap, status, seconds, .. } = &self.run.solution;
        let values: Vec<String> = changes.iter().map(|(key, value)| format!("{key}={value}")).collect();
        let how =
            if self.how == How::Reused { "is from the folder".to_owned() } else { format!("took {seconds:.3} s") };
        let found = match (value, gap) {
            (Some(value), Some(gap)) => format!("{objective} {}, gap {}", number(*value), percent(*gap)),
            (Some(value), None) => format!("{objective} {}, no bound", number(*value)),
            (None, _) => format!("{status:?}").to_lowercase(),
        };
        printable(&format!("({}) {how}: {found}", values.join(", ")))
    }
}

fn gather(instance: &Instance, done: Vec<Done>, planned: usize, mut warnings: Vec<String>) -> Sweep {
    let how_many = |how: How| done.iter().filter(|done| done.how == how).count();
    let solved_again = how_many(How::SolvedAgain);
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
        model: instance.model().to_owned(),
        name: instance.name.clone(),
        reused: how_many(How::Reused),
        warnings,
        unsaved: faults.first().map(|&fault| fault.clone()),
        runs: done.into_iter().map(|done| done.run).collect(),
    }
}
