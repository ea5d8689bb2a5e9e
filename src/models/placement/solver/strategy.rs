//! Which of free placement's methods runs when.
//!
//! Every count of stations is a problem of its own, and the summary shows them all. So each step visits every count
//! before the next step begins: first places, then a bound, and then longer searches where a gap is left.

use std::sync::atomic::{AtomicUsize, Ordering};

use wasteopt_base::{Error, Result, Stop};
use wasteopt_solver::run::{Point, Run};

use super::field::Field;
use super::first_plan::{self, Packed};
use super::study::Study;
use super::tuning::{
    CLOSING_TIME, FIRST_ROUND_STEPS, LEAST_GAIN, LEAST_LONGEST_ROUND, MOST_LONGEST_ROUND, MOST_STALLS, OPENING_STEPS,
    OPENING_TIME, PACKING_TIME, STEPS_PER_SOURCE,
};
use super::{bound, siting};
use crate::models::placement::data::{Placement, Terms};
use crate::models::placement::plan::Plan;

/// Each thread has this many random streams for its rounds.
const STREAMS_PER_THREAD: u64 = 100;
/// Each round has this many for its counts.
const STREAMS_PER_ROUND: u64 = 10_000;

pub fn search(data: &Placement, terms: Terms, run: &Run<Plan>, stream: u64) -> Result<()> {
    let study = Study::new(data, terms, run)?;
    visit_all(&study, "first places", 0, stream, &run.stop);
    anneal_unsettled(&study, stream, &run.stop);
    Ok(())
}

pub fn prove(data: &Placement, terms: Terms, run: &Run<Plan>) -> Result<()> {
    let study = Study::new(data, terms, run)?;
    visit_all(&study, "first places", 0, 0, &run.stop);
    visit_all(&study, "short annealing", OPENING_STEPS, 0, &run.stop.share(OPENING_TIME));
    if any_valid_plan(run).is_none() {
        pack_a_plan(&study)?;
    }
    meet_lower_limit(&study);

    let cheapest_first = study.cheapest_first();
    let next_turn = AtomicUsize::new(0);
    let outcome = on_each_thread(run.has_second_thread, |stream| {
        raise_bounds(&study, &cheapest_first, &next_turn)?;
        anneal_unsettled(&study, stream, &run.stop.share(CLOSING_TIME));
        Ok(())
    });
    study.publish_last();
    outcome
}

/// Assigns and hauls as cheaply as possible to the stations that a partial plan has placed.
pub fn complete(data: &Placement, terms: Terms, partial: &Plan, run: &Run<Plan>) -> Result<()> {
    let nodes: Vec<_> = partial.stations.iter().map(|station| station.node(data.geography.space)).collect();
    if (data.direct_haul || !nodes.is_empty())
        && let Some(plan) = Field::new(data, terms).serve(nodes, Some(partial), &run.stop)?
    {
        run.offer(plan);
    }
    Ok(())
}

/// One annealing for a count, from its best places or the previous count's. Returns whether its plan got better.
fn improve(study: &Study, position: usize, steps: usize, stream: u64, stop: &Stop) -> bool {
    let before = study.count(position);
    let start = if before.places.is_empty() && position > 0 { study.count(position - 1).places } else { before.places };
    let mut random = study.run.random(stream * STREAMS_PER_ROUND + position as u64);
    siting::improve(&study.field, start, before.stations, steps, &mut random, stop, &|plan| study.offer(plan));
    // Kept finite, so that any first plan is a gain.
    let least_gain = LEAST_GAIN * before.value.abs().min(f64::MAX);
    study.count(position).value < before.value - least_gain
}

fn visit_all(study: &Study, phase: &str, steps: usize, stream: u64, stop: &Stop) {
    let _phase = study.run.phase(phase);
    for position in study.positions() {
        if stop.is_due() {
            break;
        }
        improve(study, position, steps, stream, stop);
    }
}

/// Longer and longer rounds on the counts that are not settled, until they stall.
fn anneal_unsettled(study: &Study, stream: u64, stop: &Stop) {
    let _phase = study.run.phase("annealing");
    let longest = (STEPS_PER_SOURCE * study.field.waste.len()).clamp(LEAST_LONGEST_ROUND, MOST_LONGEST_ROUND);
    let mut steps = FIRST_ROUND_STEPS;
    let mut stalls = 0;
    for round in 0.. {
        let unsettled: Vec<usize> = study.positions().filter(|&position| !study.is_settled(position)).collect();
        if unsettled.is_empty() {
            break;
        }
        let mut improved = 0;
        for &position in &unsettled {
            improved += usize::from(improve(study, position, steps, stream * STREAMS_PER_THREAD + round, stop));
        }
        log::debug!("{steps} steps improved {improved} of the {} counts that have a gap", unsettled.len());
        stalls = if improved == 0 && steps == longest { stalls + 1 } else { 0 };
        if stalls >= MOST_STALLS || stop.is_due() {
            break;
        }
        steps = (2 * steps).min(longest);
    }
}

/// A plan that keeps the rules, even if it is outside the task's limits, with its cost.
fn any_valid_plan(run: &Run<Plan>) -> Option<Point> {
    run.state().others.first().cloned()
}

/// Finds the plan that the heuristic could not, or proves that there is none.
fn pack_a_plan(study: &Study) -> Result<()> {
    let Some(last) = study.positions().last() else { return Ok(()) };
    let run = study.run;
    let _phase = run.phase("packing a first plan");
    // What does not fit into the most stations fits into no fewer.
    match first_plan::pack(&study.field, study.count(last).stations, &run.stop.share(PACKING_TIME))? {
        Packed::Plan(plan) => study.offer(plan),
        Packed::Impossible => run.prove(f64::INFINITY),
        Packed::Unknown => {}
    }
    Ok(())
}

/// The heuristic only ever lowers the cost, so under a lower limit on that it may have no plan that counts.
fn meet_lower_limit(study: &Study) {
    let least = study.run.task().lower[0];
    if let Some(found) = any_valid_plan(study.run)
        && found.objectives[0] < least
        && let Some(plan) = first_plan::made_dearer(&study.field, found.plan.typed(), least)
    {
        study.offer(plan);
    }
}

/// Takes one count after another from `order`, which the threads share.
fn raise_bounds(study: &Study, order: &[usize], next_turn: &AtomicUsize) -> Result<()> {
    let run = study.run;
    let _phase = run.phase("column generation");
    let threads = 1 + usize::from(run.has_second_thread);
    loop {
        let turn = next_turn.fetch_add(1, Ordering::Relaxed);
        let Some(&position) = order.get(turn) else { return Ok(()) };
        // Every count that is left must get a turn, and the annealing after them counts as one more.
        let turns_left = order.len() - turn + 1;
        let share = (threads as f64 / turns_left as f64).min(1.0);
        bound::raise(study, position, &run.stop.share(share))?;
    }
}

/// Does `work` here and, if there is one, on the second thread too. Each gets a random stream of its own.
fn on_each_thread(has_second_thread: bool, work: impl Fn(u64) -> Result<()> + Sync) -> Result<()> {
    if !has_second_thread {
        return work(1);
    }
    std::thread::scope(|scope| {
        let second = scope.spawn(|| work(2));
        work(1)?;
        second.join().unwrap_or_else(|_| Err(Error::internal("a thread of free placement failed")))
    })
}
