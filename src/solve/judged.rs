//! A plan from elsewhere and the best one found, as results of their own.

use serde_json::json;
use wasteopt_base::Result;
use wasteopt_solver::run::{Point, is_optimal};

use super::instance::Hash;
use super::problem::Answer;
use super::request::Request;
use super::solution::{CHECKED, Solution};
use super::status::Stopped;

/// The options that a given plan need not keep.
const CONDITIONS: [&str; 4] = ["open", "close", "at_most", "at_least"];

#[derive(Debug)]
pub struct Judged {
    pub model: String,
    pub name: String,
    /// `None` if it breaks a rule.
    pub given: Option<Solution>,
    pub best: Option<Solution>,
    /// Of the input. The two results lack it, since checking needs none.
    pub hash: Hash,
}

impl Judged {
    /// `answer` is that of `--bound`.
    pub(super) fn of(request: &Request, given: Option<&Point>, answer: Option<&Answer>) -> Result<Self> {
        let (instance, task) = (request.instance, &request.task);
        let objective = task.objective().unwrap_or(0);
        let stopped =
            answer.map_or(Stopped::Heuristic, |answer| request.why_stopped(&request.stop, answer.settles(task)));
        let result = |point: &Point, bound: f64| {
            let (value, goal) = (point.objectives[objective], &instance.model.objectives()[objective]);
            let bound = bound.min(value);
            let stopped = (!is_optimal(value, bound)).then_some(stopped);
            Solution::of(request, &goal.name, point, (goal.mirror(value), goal.mirror(bound)), stopped)
        };
        let bound = answer.map_or(f64::NEG_INFINITY, |answer| answer.bound);
        let as_given = |point: &Point| {
            let is_within = task.admits(&point.objectives) && task.allows(&instance.model.opened(&*point.plan));
            // The bound says nothing of the plans outside the conditions.
            let has_bound = is_within && bound.is_finite();
            let mut solution = result(point, if has_bound { bound } else { f64::NEG_INFINITY });
            for option in CONDITIONS.into_iter().filter(|_| !has_bound) {
                solution.run["options"][option] = json!([]);
            }
            solution.run.insert(CHECKED.to_owned(), json!(true));
            solution
        };

        let mut best = answer.and_then(|answer| answer.best.clone());
        if let Some(best) = &mut best
            && given.is_none_or(|given| !is_optimal(given.objectives[objective], best.objectives[objective]))
        {
            // Or the comparison would show losses in the other objectives that buy nothing.
            let others: Vec<usize> = (0..task.upper.len()).filter(|&other| other != objective).collect();
            request.improve(best, &[objective], &others, &request.as_long_again())?;
        }
        Ok(Self {
            model: instance.model().to_owned(),
            name: instance.name.clone(),
            given: given.map(as_given),
            best: best.map(|best| result(&best, bound)),
            hash: instance.hash.clone(),
        })
    }
}
