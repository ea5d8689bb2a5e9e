//! Stations that may stand anywhere: a plan and a proved bound for every count.

mod bound;
pub mod field;
mod first_plan;
mod pricing;
mod siting;

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard};

use serde_json::{Value, json};
use wasteopt_base::{Error, Result, Stop};
use wasteopt_solver::run::{Run, relative_gap};

use self::field::{Field, Point};
use self::first_plan::Packed;
use super::check::examine;
use super::data::{Placement, Terms};
use super::plan::Plan;
use crate::models::shared::generator::with;
use crate::models::shared::units_to_hold;

/// More counts than this cannot each be solved in any useful time.
const MOST_COUNTS: usize = 2000;

/// What is known for one number of stations.
#[derive(Clone)]
struct Count {
    stations: usize,
    places: Vec<Point>,
    value: f64,
    cost: Value,
    bound: f64,
}

struct Study<'a> {
    field: Field<'a>,
    run: &'a Run<Plan>,
    counts: Mutex<Vec<Count>>,
}

/// The counts that can hold all the waste, up to where a further station could only stand empty.
pub fn useful_counts(data: &Placement, terms: Terms) -> Result<std::ops::RangeInclusive<usize>> {
    let needed = units_to_hold(data.total_waste(), terms.capacity);
    let least = data.min_stations.max(needed).max(1.0);
    let most = data.max_stations.min(
        least.max(data.sources.len() as f64 + if data.whole { 0.0 } else { needed + data.landfills.len() as f64 }),
    );
    if most > MOST_COUNTS as f64 {
        return Err(Error::too_large(format!(
            "free placement is limited to {MOST_COUNTS} stations; lower `max_stations`, or give a table of `stations`"
        )));
    }
    Ok(least as usize..=most as usize)
}

impl<'a> Study<'a> {
    fn new(data: &'a Placement, terms: Terms, run: &'a Run<Plan>) -> Result<Self> {
        let field = Field::new(data, terms);
        let count = |stations: usize| Count {
            stations,
            places: Vec::new(),
            value: f64::INFINITY,
            cost: json!({}),
            bound: field.unavoidable(stations),
        };
        let study = Self { counts: Mutex::new(useful_counts(data, terms)?.map(count).collect()), field, run };
        run.best().into_iter().for_each(|start| study.offer(Plan::clone(&start)));
        study.publish(false);
        Ok(study)
    }

    fn counts(&self) -> MutexGuard<'_, Vec<Count>> {
        wasteopt_base::parallel::lock(&self.counts)
    }

    fn count(&self, position: usize) -> Count {
        self.counts()[position].clone()
    }

    fn is_settled(&self, position: usize) -> bool {
        let count = &self.counts()[position];
        count.bound >= self.run.task.cutoff(count.value)
    }

    fn offer(&self, plan: Plan) {
        let seen = examine(self.field.data, &plan);
        let places: Vec<Point> =
            seen.stations.iter().filter_map(|node| Some(self.field.space.embed(node.place?))).collect();
        let (value, cost) = (seen.audit.objectives[0], Value::from_iter(seen.cost));
        if seen.audit.violations.is_empty() {
            self.run.offer(plan);
            for count in self.counts().iter_mut().filter(|count| count.stations == places.len() && value < count.value)
            {
                (count.places, count.value, count.cost) = (places.clone(), value, cost.clone());
            }
            self.publish(false);
        }
    }

    fn raise(&self, position: usize, bound: f64) {
        let mut counts = self.counts();
        counts[position].bound = counts[position].bound.max(bound);
        drop(counts);
        self.publish(false);
    }

    /// Until `last`, the bound is held just short of ending the run, so that every count gets its turn.
    fn publish(&self, last: bool) {
        let counts = self.counts();
        let row = |count: &Count| {
            let (bound, found) = (count.bound.min(count.value), count.value.is_finite());
            let proof =
                json!({"cost": count.value, "bound": bound, "gap": found.then(|| relative_gap(count.value, bound))});
            with(with(json!({"stations": count.stations}), count.cost.clone()), proof)
        };
        self.run.state().findings.insert("by_station_count".into(), counts.iter().map(row).collect());
        let bound = counts.iter().map(|count| count.bound).fold(f64::INFINITY, f64::min);
        let bound = if bound > self.run.task.upper[0] + 1e-7 * bound.abs() { f64::INFINITY } else { bound };
        // A better plan may come, so the margin is from the lowest that any plan can be.
        let held_back = self.run.task.cutoff(bound.min(self.run.value())) - 1e-9 * bound.abs();
        self.run.prove(if last || bound.is_infinite() { bound } else { bound.min(held_back) });
    }

    /// One round of the heuristic for a count, from its best places or the previous count's.
    fn improve(&self, position: usize, steps: usize, stream: u64, stop: &Stop) -> bool {
        let before = self.count(position);
        let start =
            if before.places.is_empty() && position > 0 { self.count(position - 1).places } else { before.places };
        let mut random = self.run.random(stream * 10_000 + position as u64);
        siting::improve(&self.field, start, before.stations, steps, &mut random, stop, &|plan| self.offer(plan));
        self.count(position).value < before.value - 1e-7 * before.value.abs().min(f64::MAX)
    }

    fn visit_all(&self, steps: usize, stream: u64, stop: &Stop) {
        let all = self.counts().len();
        for position in (0..all).take_while(|_| !stop.is_due()) {
            self.improve(position, steps, stream, stop);
        }
    }

    /// After a visit to all counts: finds the plan that the heuristic cannot, or proves that there is none.
    fn secure_a_plan(&self) -> Result<()> {
        let any_plan = || self.run.state().others.first().cloned();
        let most = self.counts().last().map(|count| count.stations);
        if let Some(stations) = most.filter(|_| any_plan().is_none()) {
            match first_plan::pack(&self.field, stations, &self.run.stop.share(0.5))? {
                Packed::Plan(plan) => self.offer(plan),
                Packed::Impossible => self.run.prove(f64::INFINITY),
                Packed::Unknown => {}
            }
        }
        let least = self.run.task.lower[0];
        let too_cheap = any_plan().filter(|found| found.objectives[0] < least);
        if let Some(plan) = too_cheap.and_then(|found| first_plan::made_dearer(&self.field, found.plan.typed(), least))
        {
            self.offer(plan);
        }
        Ok(())
    }

    /// Longer and longer rounds on the counts that are not settled, until they stall.
    fn search(&self, stream: u64, stop: &Stop) {
        let (all, mut stalls) = (self.counts().len(), 0);
        let longest = (20 * self.field.waste.len()).clamp(500, 12_000);
        for round in 0.. {
            let steps = (100 << round.min(10)).min(longest);
            let open: Vec<usize> = (0..all).filter(|&position| !self.is_settled(position)).collect();
            let improved =
                open.iter().filter(|&&position| self.improve(position, steps, stream * 100 + round, stop)).count();
            stalls = if improved == 0 && steps == longest { stalls + 1 } else { 0 };
            if open.is_empty() || stalls >= 4 || stop.is_due() {
                break;
            }
        }
    }
}

pub fn search(data: &Placement, terms: Terms, run: &Run<Plan>, stream: u64) -> Result<()> {
    let study = Study::new(data, terms, run)?;
    study.visit_all(0, stream, &run.stop);
    study.search(stream, &run.stop);
    Ok(())
}

pub fn prove(data: &Placement, terms: Terms, run: &Run<Plan>) -> Result<()> {
    let study = Study::new(data, terms, run)?;
    let (all, threads) = (study.counts().len(), 1 + usize::from(run.has_second_thread));
    study.visit_all(0, 0, &run.stop);
    study.visit_all(300, 0, &run.stop.share(0.2));
    study.secure_a_plan()?;
    let mut order: Vec<usize> = (0..all).collect();
    order.sort_by(|&a, &b| study.count(a).value.total_cmp(&study.count(b).value));
    let next = AtomicUsize::new(0);
    let work = |stream: u64| {
        loop {
            let turn = next.fetch_add(1, Ordering::Relaxed);
            let Some(&position) = order.get(turn) else { break };
            // One thread must leave time for the heuristic, and every count must get a turn.
            let share = (threads as f64 / (all - turn + 1) as f64).min(1.0);
            bound::raise(&study, position, &run.stop.share(share))?;
        }
        study.search(stream, &run.stop.share(0.99));
        Ok(())
    };
    let outcome: Result<()> = std::thread::scope(|scope| {
        let helper = run.has_second_thread.then(|| scope.spawn(|| work(2)));
        work(1)?;
        helper.map_or(Ok(()), |helper| {
            helper.join().unwrap_or_else(|_| Err(Error::internal("a thread of free placement failed")))
        })
    });
    study.publish(true);
    outcome
}

/// Assigns and hauls as cheaply as possible to the stations that a partial plan has placed.
pub fn complete(data: &Placement, terms: Terms, partial: &Plan, run: &Run<Plan>) -> Result<()> {
    let nodes: Vec<_> = partial.stations.iter().map(|station| station.node(data.geography.space)).collect();
    if nodes.is_empty() {
        return Ok(());
    }
    Field::new(data, terms).serve(nodes, Some(partial), &run.stop)?.and_then(|plan| run.offer(plan));
    Ok(())
}
