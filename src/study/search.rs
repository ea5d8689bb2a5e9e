//! One run of a paper's metaheuristic.

use std::time::Instant;

use indexmap::IndexMap;
use rand::SeedableRng;
use serde_json::json;
use wasteopt_base::text::{count, list, quoted, unknown};
use wasteopt_base::{Error, GRACE, Result, Stop};
use wasteopt_solver::run::{Point, Random};
use wasteopt_solver::search::metaheuristics::{Trial, Window};

use crate::front::{Front, Traced};
use crate::models::contract::Setting;
use crate::solve::{Instance, Options, Request, Solution, Status, Stopped, USUAL_LIMIT};

/// An algorithm with several objectives ends this many seconds early, to check and print its hundreds of plans.
const RESERVED_SECONDS: f64 = 1.5;
/// The least and the most of the time that is reserved: a long run finds more plans, and a short one must still search.
const RESERVED_SHARES: (f64, f64) = (0.05, 0.2);
/// Saving a plan takes about this many times as long as printing it, as it is drawn, summed up and written twice more.
const SAVING_EFFORT: f64 = 5.0;
/// The plans that are timed. The quickest counts, since another process may hold up any one.
const TIMED_PLANS: usize = 3;

/// What a run of an algorithm found.
pub(super) struct Outcome {
    /// Checked, and those that matter most first.
    pub points: Vec<Point>,
    /// How many more there was no time for.
    left_out: usize,
    /// Why there can be no plan.
    reasons: Vec<String>,
    pub stopped: Stopped,
    settings: IndexMap<&'static str, f64>,
}

/// How many of these plans can be printed, and saved if `is_saved`, within the time limit. One at least.
fn affordable(points: &[Point], request: &Request, is_saved: bool) -> usize {
    let seconds_to_print = |point: &Point| {
        let started = Instant::now();
        std::hint::black_box(point.plan.to_json().to_string());
        started.elapsed().as_secs_f64()
    };
    let printing = points.iter().take(TIMED_PLANS).map(seconds_to_print).fold(f64::INFINITY, f64::min);
    let each = printing * if is_saved { 1.0 + SAVING_EFFORT } else { 1.0 };
    let left =
        if request.options.interrupt.is_raised() { GRACE } else { request.stop.with_grace(GRACE).seconds_left() };
    ((left / each) as usize).max(1).min(points.len())
}

pub enum Searched {
    One(Solution),
    Many(Front),
}

impl Instance {
    /// An algorithm's position among this model's, and its parameters.
    pub(crate) fn algorithm(&self, name: &str) -> Result<(usize, &'static [Setting])> {
        let known = self.model.baselines();
        match known.iter().position(|baseline| baseline.0 == name) {
            Some(position) => Ok((position, known[position].1)),
            None if known.is_empty() => {
                Err(Error::input("no paper's algorithm fits this instance; `search --help` lists what each is for"))
            }
            None => Err(Error::input(format!(
                "{} has no algorithm {}; it has {}",
                self.model(),
                quoted(name),
                list(known.iter().map(|baseline| baseline.0))
            ))),
        }
    }

    /// On a large instance one step may outlast the time of `request`. It is waited for until `whole` is due.
    pub(super) fn run_algorithm(
        &self,
        algorithm: &str,
        changes: &[(String, f64)],
        request: &Request,
        whole: &Stop,
    ) -> Result<Outcome> {
        let (position, known) = self.algorithm(algorithm)?;
        let mut settings: IndexMap<&'static str, f64> =
            known.iter().map(|setting| (setting.name, setting.default)).collect();
        for (name, value) in changes {
            let setting = known
                .iter()
                .find(|setting| setting.name == name)
                .ok_or_else(|| Error::input(unknown("parameter", name, settings.keys().copied())))?;
            settings[setting.name] =
                setting.kind.admit(*value).map_err(|problem| Error::at(format!("--param {name}"), problem))?;
        }
        let left = request.stop.seconds_left();
        let reserved = RESERVED_SECONDS.clamp(RESERVED_SHARES.0 * left, RESERVED_SHARES.1 * left);
        let stop = request.stop.within(if self.objectives().len() > 1 { left - reserved } else { left });
        let window = Window::default();
        let mut trial = Trial {
            settings: settings.clone(),
            random: Random::seed_from_u64(request.options.seed),
            stop: stop.clone(),
            limit: request.stop.clone(),
            window: window.clone(),
        };
        let model = self.model.clone();
        let task = request.task.clone();
        let returned = whole.with_grace(GRACE).wait_for(move || {
            let reasons = model.obstacles(&task);
            let points = if reasons.is_empty() { model.run_baseline(position, &mut trial) } else { Vec::new() };
            (points, reasons)
        })?;
        let seen = window.take();
        let (points, reasons) = returned.unwrap_or_else(|| {
            let fallback = seen.fallback.and_then(|plan| self.model.restore(&plan));
            (fallback.into_iter().collect(), Vec::new())
        });
        Ok(Outcome { points, left_out: seen.left_out, reasons, stopped: request.why_stopped(&stop, false), settings })
    }

    /// `is_saved` says that the result will be written to a folder, which takes part of the time.
    pub(crate) fn search(
        &self,
        algorithm: &str,
        changes: &[(String, f64)],
        options: &Options,
        is_saved: bool,
    ) -> Result<Searched> {
        let mut request = Request::new(self, options, USUAL_LIMIT)?;
        let Outcome { mut points, mut left_out, reasons, mut stopped, settings } =
            self.run_algorithm(algorithm, changes, &request, &request.stop)?;
        let record = json!({"name": algorithm, "parameters": settings});
        let objectives = self.model.objectives();
        if objectives.len() > 1 && reasons.is_empty() {
            left_out += points.split_off(affordable(&points, &request, is_saved)).len();
            if left_out > 0 {
                request.warnings.push(format!(
                    "there was no time to check and print every plan, so the front lacks {} from its most crowded parts; \
                     a longer --time-limit keeps more",
                    count(left_out, "plan")
                ));
                if stopped == Stopped::Heuristic {
                    stopped = Stopped::Time;
                }
            }
            let mut front = Front::of(&request, Traced::unproved(points, request.named_or_all()));
            front.stopped = Some(stopped);
            front.run.insert("algorithm".into(), record);
            return Ok(Searched::Many(front));
        }
        let mut solution = match points.iter().min_by(|a, b| a.objectives[0].total_cmp(&b.objectives[0])) {
            Some(best) => Solution::of(
                &request,
                &objectives[0].name,
                best,
                (objectives[0].mirror(best.objectives[0]), f64::NAN),
                Some(stopped),
            ),
            None => Solution::without_plan(
                &request,
                &objectives[0].name,
                if reasons.is_empty() { Status::Unknown } else { Status::Infeasible },
            ),
        };
        solution.reasons = reasons;
        solution.run.insert("algorithm".into(), record);
        Ok(Searched::One(solution))
    }
}
