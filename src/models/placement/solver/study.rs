//! The best plan and the bound of every count of stations.
//!
//! A best plan has one of the useful counts, so the least of their bounds holds for the whole problem.

use std::ops::{Range, RangeInclusive};
use std::sync::{Mutex, MutexGuard};

use serde_json::{Value, json};
use wasteopt_base::{Error, Result};
use wasteopt_solver::program::tolerance::{ALLOWANCE, NEGLIGIBLE};
use wasteopt_solver::run::{Run, relative_gap};

use super::field::{Field, Point};
use super::tuning::MOST_COUNTS;
use crate::models::placement::check::examine;
use crate::models::placement::data::{Placement, Terms};
use crate::models::placement::plan::Plan;
use crate::models::shared::generator::with;
use crate::models::shared::units_to_hold;

/// The counts that can hold all the waste, up to where a further station could only stand empty.
pub fn useful_counts(data: &Placement, terms: Terms) -> Result<RangeInclusive<usize>> {
    let needed = units_to_hold(data.total_waste(), terms.capacity);
    let least = if data.direct_haul { data.min_stations } else { data.min_stations.max(needed).max(1.0) };
    // A source is split only where a station or a landfill is full.
    let splits = if data.whole { 0.0 } else { needed + data.landfills.len() as f64 };
    let most = data.max_stations.min(least.max(data.sources.len() as f64 + splits));
    if most > MOST_COUNTS as f64 {
        return Err(Error::too_large(format!(
            "free placement is limited to {MOST_COUNTS} stations; lower `max_stations`, or give a table of `stations`"
        )));
    }
    Ok(least as usize..=most as usize)
}

/// What is known for one number of stations.
#[derive(Clone)]
pub struct Count {
    pub stations: usize,
    /// The best plan's; empty if there is none.
    pub places: Vec<Point>,
    /// The best plan's cost; infinite if there is none.
    pub value: f64,
    /// That cost by part, for the summary.
    parts: Value,
    pub bound: f64,
}

impl Count {
    /// Its row in the summary.
    fn row(&self) -> Value {
        let bound = self.bound.min(self.value);
        let gap = self.value.is_finite().then(|| relative_gap(self.value, bound));
        let costs = with(json!({"stations": self.stations}), self.parts.clone());
        with(costs, json!({"cost": self.value, "bound": bound, "gap": gap}))
    }
}

/// The threads share it. They name a count by its position.
pub struct Study<'a> {
    pub field: Field<'a>,
    pub run: &'a Run<Plan>,
    counts: Mutex<Vec<Count>>,
}

impl<'a> Study<'a> {
    pub fn new(data: &'a Placement, terms: Terms, run: &'a Run<Plan>) -> Result<Self> {
        let field = Field::new(data, terms);
        let count = |stations: usize| Count {
            stations,
            places: Vec::new(),
            value: f64::INFINITY,
            parts: json!({}),
            bound: field.unavoidable(stations),
        };
        let study = Self { counts: Mutex::new(useful_counts(data, terms)?.map(count).collect()), field, run };
        if let Some(incumbent) = run.best() {
            study.offer(Plan::clone(&incumbent));
        }
        study.publish();
        Ok(study)
    }

    fn counts(&self) -> MutexGuard<'_, Vec<Count>> {
        wasteopt_base::parallel::lock(&self.counts)
    }

    pub fn positions(&self) -> Range<usize> {
        0..self.counts().len()
    }

    /// The positions by the cost of their best plans.
    pub fn cheapest_first(&self) -> Vec<usize> {
        let counts = self.counts();
        let mut positions: Vec<usize> = (0..counts.len()).collect();
        positions.sort_by(|&a, &b| counts[a].value.total_cmp(&counts[b].value));
        positions
    }

    pub fn count(&self, position: usize) -> Count {
        self.counts()[position].clone()
    }

    /// Whether a count's own plan is within the gap allowed.
    pub fn is_settled(&self, position: usize) -> bool {
        let count = &self.counts()[position];
        count.bound >= self.run.task().cutoff(count.value)
    }

    /// Hands a valid plan to the run, and keeps it if it is the best of its count.
    pub fn offer(&self, plan: Plan) {
        let seen = examine(self.field.data, &plan);
        if !seen.audit.violations.is_empty() {
            return;
        }
        let places: Vec<Point> =
            seen.stations.iter().filter_map(|node| Some(self.field.space.embed(node.place?))).collect();
        let value = seen.audit.objectives[0];
        self.run.offer(plan);
        if let Some(count) = self.counts().iter_mut().find(|count| count.stations == places.len())
            && value < count.value
        {
            count.places = places;
            count.value = value;
            count.parts = Value::from_iter(seen.cost);
        }
        self.publish();
    }

    /// States that no plan with this count costs less than `bound`.
    pub fn raise(&self, position: usize, bound: f64) {
        {
            let count = &mut self.counts()[position];
            count.bound = count.bound.max(bound);
        }
        self.publish();
    }

    /// Updates the summary's table, and returns the bound on the whole problem.
    fn tabulate(&self) -> f64 {
        let counts = self.counts();
        self.run.state().findings.insert("by_station_count".into(), counts.iter().map(Count::row).collect());
        let bound = counts.iter().map(|count| count.bound).fold(f64::INFINITY, f64::min);
        let is_over_limit = bound > self.run.task().upper[0] + ALLOWANCE * bound.abs();
        if is_over_limit { f64::INFINITY } else { bound }
    }

    /// Reports the bound, but holds it just short of ending the run, so that every count gets its turn.
    fn publish(&self) {
        let bound = self.tabulate();
        // A better plan may come, so the margin is from the lowest that any plan can be.
        let held_back = self.run.task().cutoff(bound.min(self.run.value())) - NEGLIGIBLE * bound.abs();
        self.run.prove(if bound.is_infinite() { bound } else { bound.min(held_back) });
    }

    /// Reports the bound in full.
    pub fn publish_last(&self) {
        self.run.prove(self.tabulate());
    }
}
