//! One plan for several objectives: Yu and Solvang's overall performance, or Hashemi-Amiri et al.'s goal programme.
//!
//! Both measure each objective from a target, which is its own optimum unless the user gives a goal.

use wasteopt_base::pareto::extent;
use wasteopt_base::{Error, Result};
use wasteopt_solver::program::tolerance::NO_DIFFERENCE;
use wasteopt_solver::run::{Affine, Goal, Point, is_optimal};

use super::problem::Answer;
use super::request::Request;
use super::solution::Solution;
use super::status::Stopped;

/// The share of the time left for improving each plan of the payoff table, which only sets a divisor.
const PAYOFF_SHARE: f64 = 0.1;
/// The share of the time left for the compromise itself. The rest is for making its plan non-dominated.
const COMPROMISE_SHARE: f64 = 0.9;

/// weight · (objective − ideal) / divisor.
#[derive(Clone, Copy)]
pub struct Term {
    pub objective: usize,
    pub weight: f64,
    pub ideal: f64,
    pub divisor: f64,
}

impl Term {
    /// `count` is the number of the model's objectives.
    pub fn affine(self, count: usize) -> Affine {
        Affine::term(count, self.objective, self.weight / self.divisor, self.ideal)
    }
}

/// 1 + the sum of the terms.
pub fn overall_performance(count: usize, terms: impl IntoIterator<Item = Term>) -> Goal {
    let mut weights = vec![0.0; count];
    let mut constant = 1.0;
    for term in terms {
        weights[term.objective] = term.weight / term.divisor;
        constant -= weights[term.objective] * term.ideal;
    }
    Goal::weighted(weights, constant)
}

/// The sum of the terms that are above 0.
fn total_shortfall(count: usize, terms: impl Iterator<Item = Term>) -> Goal {
    let shortfall = |term: Term| vec![term.affine(count), Affine::term(count, term.objective, 0.0, 0.0)];
    Goal { maxima: terms.map(shortfall).collect(), ..Goal::weighted(vec![0.0; count], 0.0) }
}

/// The objectives with a weight above 0, and those weights scaled to sum to 1.
fn weights(request: &Request) -> Result<Vec<(usize, f64)>> {
    let given = request.figures(&request.options.weights)?;
    if given.is_empty() {
        return Ok(given);
    }
    if request.options.goals.is_some() || !request.named.is_empty() {
        return Err(Error::input("--weights cannot be combined with --goals or --objective"));
    }
    let sum: f64 = given.iter().map(|&(_, weight)| weight).sum();
    if sum <= 0.0 || given.iter().any(|&(_, weight)| weight < 0.0) {
        return Err(Error::input("--weights must be 0 or more, and not all 0"));
    }
    Ok(given.into_iter().filter(|&(_, weight)| weight > 0.0).map(|(k, weight)| (k, weight / sum)).collect())
}

/// What the objectives are measured from, by position.
struct Targets {
    values: Vec<Option<f64>>,
    /// Each objective's own best plan, as far as it was needed.
    payoff: Vec<Option<Point>>,
    /// Why one of those is not proved optimal.
    doubt: Option<Stopped>,
}

impl Targets {
    fn given(request: &Request) -> Result<Self> {
        let objectives = request.instance.model.objectives();
        let mut values = vec![None; objectives.len()];
        for (k, goal) in request.figures(request.options.goals.as_deref().unwrap_or_default())? {
            values[k] = Some(objectives[k].mirror(goal));
        }
        Ok(Self { values, payoff: vec![None; objectives.len()], doubt: None })
    }

    fn value(&self, k: usize) -> f64 {
        self.values[k].unwrap_or_default()
    }

    /// Finds the targets that are missing, and the whole payoff table if one is 0. Returns an answer that had no plan.
    fn complete(&mut self, request: &mut Request, used: &[usize]) -> Result<Option<Answer>> {
        let all = 0..self.values.len();
        let missing: Vec<usize> = used.iter().copied().filter(|&k| self.values[k].is_none()).collect();
        let failure = self.find_optima(request, &missing)?;
        if failure.is_some() || used.iter().all(|&k| self.value(k).abs() >= NO_DIFFERENCE) {
            return Ok(failure);
        }
        let rest: Vec<usize> = all.clone().filter(|&k| self.payoff[k].is_none()).collect();
        if let Some(failure) = self.find_optima(request, &rest)? {
            return Ok(Some(failure));
        }
        for (k, best) in self.payoff.iter_mut().flatten().enumerate() {
            let others: Vec<usize> = all.clone().filter(|&other| other != k).collect();
            request.improve(best, &[k], &others, &request.stop.share(PAYOFF_SHARE))?;
        }
        Ok(None)
    }

    fn find_optima(&mut self, request: &mut Request, objectives: &[usize]) -> Result<Option<Answer>> {
        for (turn, &k) in objectives.iter().enumerate() {
            let task = request.task.minimising(k);
            // The compromise counts as one more solve to come.
            let stop = request.stop.share(1.0 / (objectives.len() - turn + 1) as f64);
            let answer = request.first_answer(&task, stop.clone())?;
            let Some(best) = answer.best.clone() else { return Ok(Some(answer)) };
            if !answer.is_optimal() {
                self.doubt = Some(request.why_stopped(&stop, answer.settles(&task)));
            }
            self.values[k].get_or_insert(best.objectives[k]);
            request.starts.push(best.clone());
            self.payoff[k] = Some(best);
        }
        Ok(None)
    }

    /// It is divided by its target; by its range in the payoff table if that is 0; and by 1 if both are.
    fn term(&self, objective: usize, weight: f64) -> Term {
        let plans = self.payoff.iter().flatten().map(|best| &best.objectives[..]);
        let (least, most) = extent(self.values.len(), plans)[objective];
        let ideal = self.value(objective);
        let divisor = [ideal.abs(), most - least].into_iter().find(|&size| size >= NO_DIFFERENCE).unwrap_or(1.0);
        Term { objective, weight, ideal, divisor }
    }
}

pub fn solve(mut request: Request) -> Result<Solution> {
    let objectives = request.instance.model.objectives();
    let all: Vec<usize> = (0..objectives.len()).collect();
    let weights = weights(&request)?;
    let is_weighted = !weights.is_empty();
    let mut targets = Targets::given(&request)?;
    let is_used = |&k: &usize| {
        if is_weighted {
            weights.iter().any(|&(weighted, _)| weighted == k)
        } else {
            request.named_or_all().contains(&k) || targets.values[k].is_some()
        }
    };
    let used: Vec<usize> = all.iter().copied().filter(is_used).collect();
    let name = request.compromise_name();
    if let Some(failure) = targets.complete(&mut request, &used)? {
        return Ok(request.no_plan(name, &failure, f64::NAN));
    }

    let goal = if is_weighted {
        overall_performance(all.len(), weights.iter().map(|&(k, weight)| targets.term(k, weight)))
    } else {
        total_shortfall(all.len(), used.iter().map(|&k| targets.term(k, 1.0)))
    };
    let task = request.task.with_goal(goal);
    let stop = request.stop.share(COMPROMISE_SHARE);
    let answer = request.first_answer(&task, stop.clone())?;
    let Some(mut best) = answer.best.clone() else { return Ok(request.no_plan(name, &answer, answer.bound)) };
    let reason = request.why_stopped(&stop, answer.settles(&task));
    let is_non_dominated = request.improve(&mut best, &all, &all, &request.as_long_again())?;

    let value = task.value(&best.objectives);
    // No shortfall is below 0.
    let bound = if is_weighted { answer.bound } else { answer.bound.max(0.0) }.min(value);
    let stopped = if is_optimal(value, bound) { targets.doubt } else { Some(reason) };
    let mut solution = Solution::of(&request, name, &best, (value, bound), stopped);
    let ideal = |&k: &usize| (objectives[k].name.clone(), objectives[k].mirror(targets.value(k)));
    solution.ideal = Some(used.iter().map(ideal).collect());
    solution.run.insert("tie_break_finished".into(), is_non_dominated.into());
    Ok(solution)
}
