//! One run of a paper's metaheuristic, for `search` and `tune`. It proves nothing.

use indexmap::IndexMap;
use rand::SeedableRng;
use wasteopt_base::text::{list, quoted, unknown};
use wasteopt_base::{Error, GRACE, Result, Stop};
use wasteopt_solver::run::{Point, Random};
use wasteopt_solver::search::metaheuristics::{Trial, Window};

use crate::models::contract::{Formulation, Setting};
use crate::solve::{Instance, Method, Options, Request, Stopped};

/// An algorithm with several objectives ends this many seconds early, to check and print its hundreds of plans.
const RESERVED_SECONDS: f64 = 1.5;
/// It reserves at least this share of its time, since a long run finds more plans.
const LEAST_RESERVED_SHARE: f64 = 0.05;
/// It reserves at most this share, since a short run must still search.
const MOST_RESERVED_SHARE: f64 = 0.2;

/// The values of an algorithm's parameters.
pub type Parameters = IndexMap<&'static str, f64>;

pub struct Algorithm {
    /// Among its model's.
    position: usize,
    pub settings: &'static [Setting],
}

/// What a run of an algorithm found.
pub struct Outcome {
    /// Checked, and those that matter most first.
    pub points: Vec<Point>,
    /// How many more there was no time for.
    pub left_out: usize,
    /// Why there can be no plan.
    pub reasons: Vec<String>,
    pub stopped: Stopped,
}

/// The papers' algorithms answer one question each, and would pass over any other in silence.
pub fn refuse_all_but_means(options: &Options) -> Result<()> {
    let given = [
        ("objectives", !options.objectives.is_empty()),
        ("weights", !options.weights.is_empty()),
        ("goals", options.goals.is_some()),
        ("at_most", !options.at_most.is_empty()),
        ("at_least", !options.at_least.is_empty()),
        ("open", !options.open.is_empty()),
        ("close", !options.close.is_empty()),
        ("method", options.method != Method::default()),
        ("formulation", options.formulation != Formulation::default()),
        ("gap", options.gap.is_some()),
        ("start", options.start.is_some()),
    ];
    match given.into_iter().find(|&(_, is_given)| is_given) {
        Some((option, _)) => Err(Error::input(format!("the papers' algorithms do not take the option `{option}`"))),
        None => Ok(()),
    }
}

impl Algorithm {
    pub fn find(instance: &Instance, name: &str) -> Result<Self> {
        let known = instance.model.baselines();
        if known.is_empty() {
            return Err(Error::input(
                "no paper's algorithm fits this instance; `search --help` lists what each is for",
            ));
        }
        for (position, &(known_name, settings)) in known.iter().enumerate() {
            if known_name == name {
                return Ok(Self { position, settings });
            }
        }
        let names = list(known.iter().map(|&(name, _)| name));
        Err(Error::input(format!("{} has no algorithm {}; it has {names}", instance.model(), quoted(name))))
    }

    pub fn position_of_setting(&self, name: &str) -> Result<usize> {
        let names = || self.settings.iter().map(|setting| setting.name);
        names().position(|known| known == name).ok_or_else(|| Error::input(unknown("parameter", name, names())))
    }

    /// The published values, with these changes.
    pub fn parameters<'a>(&self, changes: impl IntoIterator<Item = (&'a str, f64)>) -> Result<Parameters> {
        let mut parameters: Parameters = self.settings.iter().map(|setting| (setting.name, setting.default)).collect();
        for (name, value) in changes {
            let setting = &self.settings[self.position_of_setting(name)?];
            parameters[setting.name] =
                setting.kind.admit(value).map_err(|problem| Error::at(format!("--param {name}"), problem))?;
        }
        Ok(parameters)
    }

    /// On a large instance one step may outlast the time of `request`. It is waited for until `whole` is due.
    pub fn run(&self, parameters: &Parameters, request: &Request, whole: &Stop) -> Result<Outcome> {
        let stop = end_of_search(request);
        let window = Window::default();
        let mut trial = Trial {
            settings: parameters.clone(),
            random: Random::seed_from_u64(request.options.seed),
            stop: stop.clone(),
            limit: request.stop.clone(),
            window: window.clone(),
        };
        let model = request.instance.model.clone();
        let task = request.task.clone();
        let position = self.position;
        let returned = whole.with_grace(GRACE).wait_for(move || {
            let is_ruled_out = !model.obstacles(&task, &Default::default()).is_empty();
            let points = if is_ruled_out { Vec::new() } else { model.run_baseline(position, &mut trial) };
            (points, is_ruled_out)
        })?;
        let seen = window.take();
        let (points, is_ruled_out) = returned.unwrap_or_else(|| {
            let fallback = seen.fallback.and_then(|plan| request.instance.model.restore(&plan));
            (fallback.into_iter().collect(), false)
        });
        // The thread could not borrow the user's own words.
        let reasons = if is_ruled_out { request.obstacles(&request.task) } else { Vec::new() };
        Ok(Outcome { points, left_out: seen.left_out, reasons, stopped: request.why_stopped(&stop, false) })
    }
}

fn end_of_search(request: &Request) -> Stop {
    let left = request.stop.seconds_left();
    let reserved = if request.instance.objectives().len() > 1 {
        RESERVED_SECONDS.clamp(LEAST_RESERVED_SHARE * left, MOST_RESERVED_SHARE * left)
    } else {
        0.0
    };
    request.stop.within(left - reserved)
}
