//! A paper's metaheuristic with its result as a solution or a front. It proves nothing.

use std::time::Instant;

use serde::Serialize;
use serde_json::json;
use wasteopt_base::text::count;
use wasteopt_base::{GRACE, Result};
use wasteopt_solver::run::Point;

use super::algorithm::{Algorithm, Outcome, refuse_all_but_means};
use crate::front::{Front, Traced};
use crate::solve::{Instance, Options, Request, Solution, Status, Stopped, USUAL_LIMIT};

/// Saving a plan takes about this many times as long as printing it, as it is drawn, summed up and written twice more.
const SAVING_EFFORT: f64 = 5.0;
/// The plans that are timed. The quickest counts, since another process may hold up any one.
const TIMED_PLANS: usize = 3;

/// The options of `wasteopt search`. Start from [`SearchOptions::default`].
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct SearchOptions {
    /// Changes to the published settings, which the model's page lists.
    pub parameters: Vec<(String, f64)>,
    /// The time limit, the seed and the interrupt. Objectives, limits and all else that changes the question are refused.
    pub solve: Options,
    /// The result will be written to a folder within the time limit.
    pub(crate) is_saved: bool,
}

/// What a paper's algorithm found. It serialises as `search --json` prints it.
#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Searched {
    /// For an instance with one objective, or one that a direct check shows to be infeasible.
    Solution(Solution),
    /// For an instance with several objectives.
    Front(Front),
}

impl Instance {
    /// Runs one of the papers' metaheuristics, by its name in `wasteopt search`. Its plans are valid, and have no bound.
    ///
    /// ```
    /// use wasteopt::{CheckOptions, Instance, SearchOptions, Searched};
    ///
    /// let instance = Instance::load("instances/station-sizing")?;
    /// let mut options = SearchOptions::default();
    /// options.parameters = vec![("population".into(), 20.0), ("generations".into(), 5.0)];
    /// let Searched::Front(front) = instance.search("improved-nsga2", &options)? else { panic!("it has two objectives") };
    ///
    /// assert!(front.tolerance.is_none());
    /// assert!(instance.check(&front, &CheckOptions::default())?.valid);
    /// # Ok::<(), wasteopt::Error>(())
    /// ```
    pub fn search(&self, algorithm: &str, options: &SearchOptions) -> Result<Searched> {
        refuse_all_but_means(&options.solve)?;
        let mut request = Request::new(self, &options.solve, USUAL_LIMIT)?;
        let chosen = Algorithm::find(self, algorithm)?;
        let parameters = chosen.parameters(options.parameters.iter().map(|(name, value)| (name.as_str(), *value)))?;
        let outcome = chosen.run(&parameters, &request, &request.stop)?;
        let record = json!({"name": algorithm, "parameters": parameters});
        if self.objectives().len() > 1 && outcome.reasons.is_empty() {
            let mut front = as_front(outcome, &mut request, options.is_saved);
            front.run.insert("algorithm".into(), record);
            Ok(Searched::Front(front))
        } else {
            let mut solution = as_solution(outcome, &request);
            solution.run.insert("algorithm".into(), record);
            Ok(Searched::Solution(solution))
        }
    }
}

fn as_front(outcome: Outcome, request: &mut Request, is_saved: bool) -> Front {
    let Outcome { mut points, mut left_out, mut stopped, .. } = outcome;
    left_out += points.split_off(affordable(&points, request, is_saved)).len();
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
    let mut front = Front::of(request, Traced::unproved(points, request.named_or_all()));
    front.stopped = Some(stopped);
    front
}

fn as_solution(outcome: Outcome, request: &Request) -> Solution {
    const NO_BOUND: f64 = f64::NAN;
    let objective = &request.instance.model.objectives()[0];
    let Some(best) = outcome.points.iter().min_by(|a, b| a.objectives[0].total_cmp(&b.objectives[0])) else {
        let status = if outcome.reasons.is_empty() { Status::Unknown } else { Status::Infeasible };
        return Solution { reasons: outcome.reasons, ..Solution::without_plan(request, &objective.name, status) };
    };
    let value = objective.mirror(best.objectives[0]);
    Solution::of(request, &objective.name, best, (value, NO_BOUND), Some(outcome.stopped))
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
