//! Annealing on the set of open stations, with a penalty on the rules and limits that a plan breaks.
//!
//! It borrows the coding, the mutation and the repair of the paper's NSGA-II (Wan et al. 2024), and so works for any
//! goal and any rule of assignment. It proves nothing.

use wasteopt_solver::run::{Random, Run};
use wasteopt_solver::search::anneal::{Schedule, Walk, anneal};
use wasteopt_solver::search::metaheuristics::Breed;

use super::tuning::{COLD, FIRST_PLAN_STEPS, HOT, PENALTY, STEPS_PER_STATION};
use crate::models::sizing::baseline::Coding;
use crate::models::sizing::data::Sizing;
use crate::models::sizing::plan::Plan;

/// The floor of a figure of which shares are taken.
const SMALLEST_SCALE: f64 = 1e-9;
/// The goal's scale at most, since a start that uses a missing link has no finite cost.
const LARGEST_SCALE: f64 = 1e100;

/// Descends until the run has a plan, whatever its quality, and then anneals.
pub fn search(data: &Sizing, run: &Run<Plan>, random: &mut Random) {
    let Some(mut openings) = Openings::new(data, run, random) else { return };
    for _ in 0..FIRST_PLAN_STEPS {
        if run.best().is_some() || run.is_over() {
            break;
        }
        openings.step(openings.cost, random);
    }
    for steps_per_station in STEPS_PER_STATION {
        let steps = steps_per_station * data.stations.len();
        anneal(&mut openings, Schedule { steps, hot: HOT, cold: COLD }, random, &run.stop);
        log::debug!("after {steps} steps on the open stations: {}", run.in_words());
    }
}

struct Assessment {
    /// The goal as a share of the scale, with the penalty.
    cost: f64,
    /// Whether all rules and limits are kept.
    is_valid: bool,
}

struct Openings<'a> {
    data: &'a Sizing,
    coding: Coding<'a>,
    run: &'a Run<Plan>,
    /// Each source's station.
    genes: Vec<usize>,
    /// The goal's value at the start, so that costs and temperatures are shares of it.
    scale: f64,
    cost: f64,
}

impl<'a> Openings<'a> {
    /// Starts from random stations. `None` if no station may be built.
    fn new(data: &'a Sizing, run: &'a Run<Plan>, random: &mut Random) -> Option<Self> {
        let coding = Coding::new(data, run.task());
        if coding.usable.is_empty() {
            return None;
        }
        let mut genes = coding.random(random);
        let goal = run.task().goal.value(&coding.assess(&mut genes).objectives);
        let scale = goal.abs().clamp(SMALLEST_SCALE, LARGEST_SCALE);
        let mut openings = Self { data, coding, run, genes, scale, cost: 0.0 };
        openings.cost = openings.assess(&mut openings.genes.clone()).cost;
        Some(openings)
    }

    /// May repair the genes.
    fn assess(&self, genes: &mut Vec<usize>) -> Assessment {
        let task = self.run.task();
        let fitness = self.coding.assess(genes);
        let mut overrun = 0.0;
        for (value, most) in fitness.objectives.iter().zip(&task.upper) {
            if value > most {
                overrun += (value - most) / value.abs().max(SMALLEST_SCALE);
            }
        }
        let breach = overrun + fitness.violation / self.data.total_waste().max(SMALLEST_SCALE);
        let cost = task.goal.value(&fitness.objectives) / self.scale + PENALTY * breach;
        Assessment { cost, is_valid: breach == 0.0 }
    }
}

impl Walk for Openings<'_> {
    fn cost(&self) -> f64 {
        self.cost
    }

    fn step(&mut self, threshold: f64, random: &mut Random) {
        let mut genes = self.genes.clone();
        self.coding.mutate(&mut genes, random);
        let Assessment { cost, is_valid } = self.assess(&mut genes);
        if is_valid && cost * self.scale < self.run.value() {
            self.run.offer(self.coding.plan(&genes));
        }
        if cost < threshold {
            self.genes = genes;
            self.cost = cost;
        }
    }
}
