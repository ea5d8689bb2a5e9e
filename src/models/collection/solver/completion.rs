//! `check --complete`: the unloading stops and the visits that a plan leaves out.

use wasteopt_base::Result;
use wasteopt_solver::run::{Run, Task};

use super::ruin::Search;
use super::strategy;
use crate::models::collection::check::examine;
use crate::models::collection::data::{Collection, Round};
use crate::models::collection::plan::Plan;
use crate::models::collection::walk::{Partial, Trails, Walker};

/// Keeps the bins of each shift in their order, and the sites that it names. A plan with no shifts is solved afresh.
pub fn complete(data: &Collection, partial: &Plan, run: &Run<Plan>) -> Result<()> {
    let task = run.task();
    let Some(given) = data.rounds_of(partial) else { return Ok(()) };
    if given.is_empty() {
        return strategy::solve_alone(data, run);
    }
    let Some(rounds) = given.iter().map(|round| with_unloading(data, task, round)).collect::<Option<Vec<_>>>() else {
        return Ok(());
    };
    // The times that were given stay.
    let mut plan = partial.clone();
    for (shift, round) in
        plan.shifts.iter_mut().zip(&rounds).filter(|(shift, round)| shift.stops.len() != round.stops.len())
    {
        shift.stops = round.stops.iter().map(|&node| data.id(node).to_string()).collect();
        shift.break_after = None;
    }
    if examine(data, &plan).audit.violations.is_empty() {
        // Each shift is the cheapest for its bins, so their sum is too.
        if let Some(value) = run.offer(data.with_times(&plan).unwrap_or(plan))
            && task.goal.maxima.is_empty()
            && !task.fixed.contains(&Some(true))
        {
            run.prove(value);
        }
    } else if strategy::can_search(data, task) {
        let mut search = Search::new(data, task);
        if search.restart(&rounds, &mut run.random(0), &run.stop) {
            run.offer(data.timed_plan(search.rounds()));
        }
    }
    Ok(())
}

/// The cheapest shift through these stops. One that ends at a site has all that it needs.
fn with_unloading(data: &Collection, task: &Task, round: &Round) -> Option<Round> {
    if !data.is_bin(*round.stops.last()?) {
        return Some(round.clone());
    }
    let walker = Walker::new(data, task, round.vehicle)?;
    let mut trails = Trails::default();
    let mut go = |partials: &[Partial], node: usize| {
        let mut front = Vec::new();
        for partial in partials {
            walker.extend(partial, node, 0.0, &mut front);
        }
        for partial in &mut front {
            trails.keep(partial);
        }
        front
    };
    let (mut partials, mut whole) = (walker.starts(), Vec::new());
    for (position, &node) in round.stops.iter().enumerate() {
        partials = go(&partials, node);
        if data.is_bin(node) && round.stops.get(position + 1).is_none_or(|&next| data.is_bin(next)) {
            let unloaded: Vec<Partial> = walker.sites.iter().flat_map(|&site| go(&partials, site)).collect();
            partials.extend(unloaded);
        }
    }
    for unloaded in partials.iter().filter(|partial| !data.is_bin(partial.node as usize)) {
        walker.finish(unloaded, &mut whole);
    }
    let weights = data.figures(&task.weights(), 0.0);
    let rank = |shift: &Partial| (weights.cost * shift.cost + weights.time * shift.minutes, shift.minutes);
    let best = whole.into_iter().reduce(|best, other| if rank(&other) < rank(&best) { other } else { best })?;
    Some(Round { stops: trails.stops(best.trail), ..*round })
}
