//! Objectives in order, and ties broken by the rest.

use wasteopt_base::{Result, Stop};
use wasteopt_solver::run::{Point, Task, is_optimal};

use super::instance::Instance;
use super::options::Options;
use super::problem::Answer;
use super::request::{Request, USUAL_LIMIT};
use super::solution::Solution;
use super::status::Status;
use super::{compromise, explain};

/// The share of an earlier objective that a later one may take through rounding.
const CONCESSION: f64 = 4e-10;
/// With the task's own allowance, a limit that is passed by this share still holds to the 10⁻⁶ of all rules.
const NEAR_MISS: f64 = 8e-7;
/// A plan that gains less than this share in a later objective is the same plan in other digits.
const NO_GAIN: f64 = 1e-8;
/// The share of the time left that an objective gets while others wait. Each is worth more than all after it.
const EARLIER_SHARE: f64 = 0.7;
/// The seconds for breaking ties after even the quickest solve.
const LEAST_TIE_BREAK: f64 = 1.0;

impl Instance {
    /// Finds one best plan, with its proof or its gap.
    ///
    /// An infeasible instance is a [`Solution`] with its reasons, not an error.
    pub fn solve(&self, options: &Options) -> Result<Solution> {
        if let Some((instance, options)) = self.by_priority(options) {
            return instance.solve(&options);
        }
        let mut request = Request::new(self, options, USUAL_LIMIT)?;
        if !options.weights.is_empty() || options.goals.is_some() {
            return compromise::solve(request);
        }
        let order = if request.named.is_empty() { vec![0] } else { request.named.clone() };
        let task = request.task.clone();
        let stop = request.stop.share(if order.len() > 1 { EARLIER_SHARE } else { 1.0 });
        let answer = request.first_answer(&task, stop.clone())?;
        let first = &self.model.objectives()[order[0]];
        let Some(mut best) = answer.best.clone() else {
            return Ok(request.no_plan(&first.name, &answer, first.mirror(answer.bound)));
        };
        let reason = request.why_stopped(&stop, answer.settles(&task));

        let in_order = request.improve(&mut best, &order[..1], &order[1..], &request.stop)?;
        let rest: Vec<usize> = (0..task.upper.len()).filter(|k| !order.contains(k)).collect();
        let ties = request.improve(&mut best, &order, &rest, &request.as_long_again())?;
        let value = best.objectives[order[0]];
        let bound = answer.bound.min(value);
        let stopped = (!is_optimal(value, bound)).then_some(reason);
        let mut solution =
            Solution::of(&request, &first.name, &best, (first.mirror(value), first.mirror(bound)), stopped);
        solution.summary.extend(answer.findings);
        solution.run.insert("tie_break_finished".into(), ties.into());
        if order.len() > 1 {
            solution.run.insert("later_objectives_finished".into(), in_order.into());
        }
        Ok(solution)
    }
}

impl Request<'_> {
    /// Solves a task, unless a direct check already shows that there is no plan.
    pub(super) fn first_answer(&mut self, task: &Task, stop: Stop) -> Result<Answer> {
        if !self.obstacles(task).is_empty() {
            return Ok(Answer { bound: f64::INFINITY, ..Answer::default() });
        }
        let mut answer = self.minimise(task, stop.clone())?;
        // The time that was kept for later steps is of no use without a plan.
        if answer.best.is_none() && !answer.is_infeasible() && stop.is_due() && !self.stop.is_due() {
            let second = self.minimise(&Task { gap: 1.0, ..task.clone() }, self.stop.clone())?;
            answer = answer.followed_by(second);
        }
        if answer.is_infeasible()
            && let Some(widened) = self.widened(task)
        {
            let second = self.minimise(&widened, stop)?;
            if second.best.is_some() {
                answer = second;
            }
        }
        Ok(if answer.unbounded { Answer { unbounded: true, ..Answer::default() } } else { answer })
    }

    /// The task with its limits as loose as a rule may be kept, if that changes any. A limit is often a rounded figure.
    pub(crate) fn widened(&self, task: &Task) -> Option<Task> {
        let mut widened = task.clone();
        for (k, objective) in self.instance.model.objectives().iter().enumerate() {
            if objective.step.is_none() {
                widened.upper[k] += NEAR_MISS * task.upper[k].abs();
                widened.lower[k] -= NEAR_MISS * task.lower[k].abs();
            }
        }
        (widened.upper != task.upper || widened.lower != task.lower).then_some(widened)
    }

    /// The result of an answer without a plan.
    pub(super) fn no_plan(&self, objective: &str, answer: &Answer, bound: f64) -> Solution {
        if answer.unbounded {
            Solution::without_plan(self, objective, Status::Unbounded)
        } else if answer.is_infeasible() {
            Solution { reasons: explain::reasons(self), ..Solution::without_plan(self, objective, Status::Infeasible) }
        } else {
            Solution {
                bound: bound.is_finite().then_some(bound),
                ..Solution::without_plan(self, objective, Status::Unknown)
            }
        }
    }

    /// The time for breaking ties.
    pub(super) fn as_long_again(&self) -> Stop {
        self.stop.within(self.started.elapsed().as_secs_f64().max(LEAST_TIE_BREAK))
    }

    /// Minimises each of `next` in turn, without giving up anything in `kept` or in those before. Returns whether all were settled.
    pub(super) fn improve(&self, best: &mut Point, kept: &[usize], next: &[usize], stop: &Stop) -> Result<bool> {
        let mut task = self.task.clone();
        // The plan may pass a user's limit by more than is allowed from here on.
        task.allowance = if self.instance.model.objectives().iter().all(|objective| objective.step.is_some()) {
            0.0
        } else {
            CONCESSION
        };
        for (k, &value) in best.objectives.iter().enumerate() {
            task.lower[k] = task.lower[k].min(value);
            task.upper[k] = task.upper[k].max(value);
        }
        for &k in kept {
            task.upper[k] = best.objectives[k];
        }
        let mut finished = true;
        for (turn, &k) in next.iter().enumerate() {
            task = task.minimising(k);
            let job = self
                .job(stop.share(if turn + 1 < next.len() { EARLIER_SHARE } else { 1.0 }), std::slice::from_ref(best));
            log::info!("breaking ties by {}", self.goal_name(&task));
            let answer = self.instance.model.minimise(&task, &job)?;
            self.log_answer("breaking ties by", &task, &answer);
            finished &= answer.settles(&task) || answer.is_optimal();
            let noise = if self.instance.model.objectives()[k].step.is_some() { 0.0 } else { NO_GAIN };
            let to_beat = best.objectives[k] - noise * best.objectives[k].abs();
            if let Some(better) = answer.best.filter(|found| found.objectives[k] < to_beat) {
                *best = better;
            }
            task.upper[k] = best.objectives[k];
        }
        Ok(finished)
    }
}
