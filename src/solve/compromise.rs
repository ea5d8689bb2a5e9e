//! One plan for several objectives: Yu and Solvang's overall performance, or Hashemi-Amiri et al.'s goal programme.

use wasteopt_base::{Error, Result};
use wasteopt_solver::run::{Affine, Goal, Point, is_optimal};

use super::request::Request;
use super::solution::Solution;

/// 1 + Σ weight · (objective − ideal) / divisor, from objective, weight, ideal and divisor.
pub fn overall_performance(count: usize, terms: impl IntoIterator<Item = (usize, f64, f64, f64)>) -> Goal {
    let (mut weights, mut constant) = (vec![0.0; count], 1.0);
    for (k, weight, ideal, divisor) in terms {
        weights[k] = weight / divisor;
        constant -= weights[k] * ideal;
    }
    Goal::weighted(weights, constant)
}

fn weights(request: &Request) -> Result<Vec<(usize, f64)>> {
    let given = request.figures(&request.options.weights)?;
    let sum: f64 = given.iter().map(|pair| pair.1).sum();
    if !given.is_empty() && (request.options.goals.is_some() || !request.named.is_empty()) {
        return Err(Error::input("--weights cannot be combined with --goals or --objective"));
    }
    if !given.is_empty() && (sum <= 0.0 || given.iter().any(|pair| pair.1 < 0.0)) {
        return Err(Error::input("--weights must be 0 or more, and not all 0"));
    }
    Ok(given.into_iter().filter(|pair| pair.1 > 0.0).map(|(k, weight)| (k, weight / sum)).collect())
}

pub fn solve(mut request: Request) -> Result<Solution> {
    let (instance, weights, base) = (request.instance, weights(&request)?, request.task.clone());
    let (objectives, name) = (instance.model.objectives(), if weights.is_empty() { "goal" } else { "weighted" });
    let (count, all): (_, Vec<usize>) = (objectives.len(), (0..objectives.len()).collect());
    let mut targets: Vec<Option<f64>> = vec![None; count];
    request
        .figures(request.options.goals.as_deref().unwrap_or_default())?
        .into_iter()
        .for_each(|(k, goal)| targets[k] = Some(objectives[k].mirror(goal)));
    let used = |k: &usize| {
        if weights.is_empty() {
            request.named_or_all().contains(k) || targets[*k].is_some()
        } else {
            weights.iter().any(|pair| pair.0 == *k)
        }
    };
    let used: Vec<usize> = all.iter().copied().filter(used).collect();

    // Each objective's own best plan: for its optimum, and for the payoff table if a divisor is 0.
    let (mut payoff, mut doubt): (Vec<Option<Point>>, _) = (vec![None; count], None);
    let is_zero = |target: f64| target.abs() < 1e-9;
    for whole_table in [false, true] {
        let needs_range = whole_table && used.iter().any(|&k| targets[k].is_some_and(is_zero));
        let wanted: Vec<usize> = all
            .iter()
            .copied()
            .filter(|&k| payoff[k].is_none() && (needs_range || (used.contains(&k) && targets[k].is_none())))
            .collect();
        for (turn, &k) in wanted.iter().enumerate() {
            let (task, stop) = (base.minimising(k), request.stop.share(1.0 / (wanted.len() - turn + 1) as f64));
            let answer = request.first_answer(&task, stop.clone())?;
            let Some(best) = answer.best.clone() else { return Ok(request.no_plan(name, &answer, f64::NAN)) };
            if !answer.is_optimal() {
                doubt = Some(request.why_stopped(&stop, answer.settles(&task)));
            }
            targets[k].get_or_insert(best.objectives[k]);
            request.starts.push(best.clone());
            payoff[k] = Some(best);
        }
        for (k, best) in
            payoff.iter_mut().enumerate().filter(|_| needs_range).filter_map(|(k, best)| Some((k, best.as_mut()?)))
        {
            let others: Vec<usize> = all.iter().copied().filter(|&other| other != k).collect();
            request.improve(best, &[k], &others, &request.stop.share(0.1))?;
        }
    }
    let ranges = wasteopt_base::pareto::extent(count, payoff.iter().flatten().map(|best| &best.objectives[..]));
    let target = |k: usize| targets[k].unwrap_or_default();
    let divisor =
        |k: usize| [target(k).abs(), ranges[k].1 - ranges[k].0].into_iter().find(|&size| size >= 1e-9).unwrap_or(1.0);
    let goal = if weights.is_empty() {
        let excess =
            |&k: &usize| vec![Affine::term(count, k, 1.0 / divisor(k), target(k)), Affine::term(count, k, 0.0, 0.0)];
        Goal { maxima: used.iter().map(excess).collect(), ..Goal::weighted(vec![0.0; count], 0.0) }
    } else {
        overall_performance(count, weights.iter().map(|&(k, weight)| (k, weight, target(k), divisor(k))))
    };

    let (task, stop) = (base.with_goal(goal), request.stop.share(0.9));
    let answer = request.first_answer(&task, stop.clone())?;
    let Some(mut best) = answer.best.clone() else { return Ok(request.no_plan(name, &answer, answer.bound)) };
    let reason = request.why_stopped(&stop, answer.settles(&task));
    let undominated = request.improve(&mut best, &all, &all, &request.as_long_again())?;
    let value = task.goal.value(&best.objectives);
    let bound = answer.bound.max(if weights.is_empty() { 0.0 } else { f64::NEG_INFINITY }).min(value);
    let mut solution = Solution::of(
        &request,
        name,
        &best,
        (value, bound),
        if is_optimal(value, bound) { doubt } else { Some(reason) },
    );
    solution.ideal =
        Some(used.iter().map(|&k| (objectives[k].name.clone(), objectives[k].mirror(target(k)))).collect());
    solution.run.insert("tie_break_finished".into(), undominated.into());
    Ok(solution)
}
