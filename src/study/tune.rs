//! Taguchi's method on an algorithm's parameters (Hashemi-Amiri et al. 2023, 5).
//!
//! Each row of an orthogonal array is an experiment, which is run with several seeds. A parameter gets the level whose
//! experiments have the highest mean signal-to-noise ratio. This proves nothing about other values.

use std::sync::Mutex;

use indexmap::IndexMap;
use serde::Serialize;
use wasteopt_base::pareto::{extent, non_dominated};
use wasteopt_base::text::count;
use wasteopt_base::{Error, Result, Stop, parallel};

use super::algorithm::{Algorithm, refuse_all_but_means};
use super::taguchi::{LEVELS, orthogonal_array, signal_to_noise};
use crate::models::contract::Setting;
use crate::score::{maximum_spread, mean_ideal_distance};
use crate::solve::{Instance, LONG_LIMIT, Options, Request, Stopped};

/// The seeds for each experiment. More give a steadier ratio, and each run less time.
const USUAL_REPEATS: usize = 3;
/// The fronts of all runs are held in memory.
const MOST_REPEATS: usize = 1000;
/// The seconds of a run whose share has run out. A limit of 0 would be refused.
const LEAST_SECONDS: f64 = 1e-3;
/// The floor of the spread by which Eq. 57 divides, since a front of one point has none.
const LEAST_SPREAD: f64 = 1e-3;
/// A run without a plan counts as this many times the worst response, so that failing is worse than any plan.
const FAILURE_FACTOR: f64 = 2.0;

/// The options of `wasteopt tune`. Start from [`TuneOptions::default`].
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct TuneOptions {
    /// Three values to try for some parameters. The others have the paper's levels, or some around its setting.
    pub levels: Vec<(String, [f64; 3])>,
    /// Seeds for each experiment, from 1 to 1,000; 3 if absent.
    pub repeats: Option<usize>,
    /// The time limit of all runs together (600 s if absent), the threads, the first seed and the interrupt.
    /// Objectives, limits and all else that changes the question are refused.
    pub solve: Options,
}

/// One row of the orthogonal array of a [`Tuning`].
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct TuningExperiment {
    /// The values that it was run with.
    pub parameters: IndexMap<String, f64>,
    /// One for each seed; `None` where no plan was found.
    pub responses: Vec<Option<f64>>,
    /// In decibels; more is better.
    pub signal_to_noise: f64,
}

/// How one parameter's levels did in a [`Tuning`].
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct TuningEffect {
    /// The values that were tried.
    pub levels: [f64; 3],
    /// The mean over the experiments at each level.
    pub signal_to_noise: [f64; 3],
}

/// The choice of an algorithm's parameters. It serialises as `tune --json` prints it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Tuning {
    /// The algorithm's name.
    pub algorithm: String,
    /// `L9` or `L27`.
    pub array: String,
    /// What is measured of a run: `value`, or `mid / ms` for a front. Less is better.
    pub response: String,
    /// Empty if the runs were stopped before any had a plan, and so are `effects` and `best`.
    pub experiments: Vec<TuningExperiment>,
    /// By parameter.
    pub effects: IndexMap<String, TuningEffect>,
    /// Each parameter at its level with the highest ratio.
    pub best: IndexMap<String, f64>,
    /// What looked odd, and how many runs the time limit cut short.
    pub warnings: Vec<String>,
}

impl Instance {
    /// Chooses the parameters of one of the papers' algorithms by Taguchi's orthogonal arrays.
    ///
    /// ```
    /// use wasteopt::{Instance, TuneOptions};
    ///
    /// let mut options = TuneOptions::default();
    /// options.levels = vec![("population".into(), [10.0, 15.0, 20.0]), ("generations".into(), [2.0, 3.0, 4.0])];
    /// options.repeats = Some(1);
    /// let tuning = Instance::load("instances/station-sizing")?.tune("improved-nsga2", &options)?;
    ///
    /// assert_eq!(tuning.experiments.len(), 9);
    /// assert!([10.0, 15.0, 20.0].contains(&tuning.best["population"]));
    /// # Ok::<(), wasteopt::Error>(())
    /// ```
    pub fn tune(&self, algorithm: &str, options: &TuneOptions) -> Result<Tuning> {
        refuse_all_but_means(&options.solve)?;
        let request = Request::new(self, &options.solve, LONG_LIMIT)?;
        let design = Design::new(Algorithm::find(self, algorithm)?, options)?;
        let runs = design.run_all(&request)?;
        let objectives = self.objectives().len();
        let responses = responses(&runs, objectives);

        let mut warnings = request.warnings;
        let cut_short = runs.iter().filter(|run| !run.is_finished).count();
        if cut_short > 0 {
            let all = runs.len();
            warnings.push(format!("the time limit cut {cut_short} of the {all} runs short, which biases the result"));
        }
        let mut tuning = Tuning {
            algorithm: algorithm.to_owned(),
            array: format!("L{}", design.array.len()),
            response: if objectives == 1 { "value" } else { "mid / ms" }.to_owned(),
            experiments: Vec::new(),
            effects: IndexMap::new(),
            best: IndexMap::new(),
            warnings,
        };
        let Some(worst) = responses.iter().flatten().copied().reduce(f64::max) else {
            if cut_short > 0 {
                return Ok(tuning);
            }
            return Err(Error::input(
                "no run found a plan, so there is nothing to compare; check the instance, or give other --levels",
            ));
        };
        tuning.experiments = design.experiments(&responses, FAILURE_FACTOR * worst);
        for (factor, setting) in design.settings.iter().enumerate() {
            let effect = design.effect(factor, &tuning.experiments);
            tuning.best.insert(setting.name.to_owned(), effect.best_level());
            tuning.effects.insert(setting.name.to_owned(), effect);
        }
        Ok(tuning)
    }
}

/// The runs that are to be made. They are numbered through all experiments with one seed, and then with the next.
struct Design {
    algorithm: Algorithm,
    /// The factors, with the levels that the user chose.
    settings: Vec<Setting>,
    array: Vec<Vec<usize>>,
    repeats: usize,
}

/// What one run found. The default is that of a run that never started.
#[derive(Clone, Default)]
struct TuningRun {
    /// The mirrored objectives of the plans that no other dominates.
    front: Vec<Vec<f64>>,
    is_finished: bool,
}

impl Design {
    fn new(algorithm: Algorithm, options: &TuneOptions) -> Result<Self> {
        let repeats = options.repeats.unwrap_or(USUAL_REPEATS);
        if !(1..=MOST_REPEATS).contains(&repeats) {
            return Err(Error::input(format!("--repeats must be from 1 to {MOST_REPEATS}")));
        }
        let mut settings = algorithm.settings.to_vec();
        for (name, levels) in &options.levels {
            settings[algorithm.position_of_setting(name)?].levels = *levels;
        }
        let design = Self { algorithm, array: orthogonal_array(settings.len()), settings, repeats };
        // A bad level is refused now, not after all other runs.
        for experiment in 0..design.array.len() {
            design.algorithm.parameters(design.values(experiment))?;
        }
        Ok(design)
    }

    fn values(&self, experiment: usize) -> impl Iterator<Item = (&'static str, f64)> {
        let levels = self.settings.iter().zip(&self.array[experiment]);
        levels.map(|(setting, &level)| (setting.name, setting.levels[level]))
    }

    fn run_all(&self, request: &Request) -> Result<Vec<TuningRun>> {
        let total = self.array.len() * self.repeats;
        let runs = Mutex::new(vec![Ok(TuningRun::default()); total]);
        parallel::each(total, request.threads, &request.stop, |turn, share| {
            let run = self.run(turn, request, share);
            parallel::lock(&runs)[turn] = run;
        });
        parallel::lock(&runs).drain(..).collect()
    }

    fn run(&self, turn: usize, whole: &Request, share: &Stop) -> Result<TuningRun> {
        let experiment = turn % self.array.len();
        let repeat = turn / self.array.len();
        let options = Options {
            seed: whole.options.seed.wrapping_add(repeat as u64),
            time_limit: Some(share.seconds_left().max(LEAST_SECONDS)),
            started: None,
            ..whole.options.clone()
        };
        let request = Request::new(whole.instance, &options, LONG_LIMIT)?;
        let parameters = self.algorithm.parameters(self.values(experiment))?;
        let outcome = self.algorithm.run(&parameters, &request, &whole.stop)?;
        let vectors = outcome.points.into_iter().map(|point| point.objectives).collect();
        let run = TuningRun {
            front: non_dominated(vectors, Vec::as_slice),
            is_finished: outcome.stopped == Stopped::Heuristic,
        };
        log::info!(
            "run {} of {} ({}, seed {}) took {:.3} s: {}{}",
            turn + 1,
            self.array.len() * self.repeats,
            parameters.iter().map(|(name, value)| format!("{name}={value}")).collect::<Vec<_>>().join(", "),
            options.seed,
            request.started.elapsed().as_secs_f64(),
            count(run.front.len(), "plan"),
            if run.is_finished { "" } else { ", cut short" }
        );
        Ok(run)
    }

    /// `responses` are those of all runs, and `of_failure` stands for a missing one.
    fn experiments(&self, responses: &[Option<f64>], of_failure: f64) -> Vec<TuningExperiment> {
        let experiment = |row: usize| {
            let own: Vec<Option<f64>> = responses.iter().skip(row).step_by(self.array.len()).copied().collect();
            TuningExperiment {
                parameters: self.values(row).map(|(name, value)| (name.to_owned(), value)).collect(),
                signal_to_noise: signal_to_noise(own.iter().map(|response| response.unwrap_or(of_failure))),
                responses: own,
            }
        };
        (0..self.array.len()).map(experiment).collect()
    }

    fn effect(&self, factor: usize, experiments: &[TuningExperiment]) -> TuningEffect {
        let mean_at = |level: usize| {
            let at_level = self.array.iter().zip(experiments).filter(|(row, _)| row[factor] == level);
            let sum: f64 = at_level.map(|(_, experiment)| experiment.signal_to_noise).sum();
            sum * LEVELS as f64 / self.array.len() as f64
        };
        TuningEffect { levels: self.settings[factor].levels, signal_to_noise: std::array::from_fn(mean_at) }
    }
}

/// Each run's value or, for fronts, Eq. 57: convergence over variety, against the ranges of all runs together.
fn responses(runs: &[TuningRun], objectives: usize) -> Vec<Option<f64>> {
    let ranges = extent(objectives, runs.iter().flat_map(|run| &run.front).map(Vec::as_slice));
    let response = |run: &TuningRun| {
        let best = run.front.first()?;
        if objectives == 1 {
            return Some(best[0]);
        }
        Some(mean_ideal_distance(&run.front, &ranges) / maximum_spread(&run.front, &ranges).max(LEAST_SPREAD))
    };
    runs.iter().map(response).collect()
}

impl TuningEffect {
    /// Of equally good levels, the first.
    fn best_level(&self) -> f64 {
        let ratios = &self.signal_to_noise;
        let best = (0..LEVELS).rev().max_by(|&a, &b| ratios[a].total_cmp(&ratios[b]));
        self.levels[best.unwrap_or(0)]
    }
}
