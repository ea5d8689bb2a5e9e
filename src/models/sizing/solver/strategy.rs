//! Heuristics: the Lagrangian's dives where they apply, and otherwise annealing on the set of open stations.

use wasteopt_base::Result;
use wasteopt_solver::run::{Effort, Random, Run};
use wasteopt_solver::search::anneal::{Schedule, Walk, anneal};
use wasteopt_solver::search::metaheuristics::Breed;

use crate::models::shared::location;
use crate::models::sizing::baseline::Coding;
use crate::models::sizing::data::{Rule, Sizing};
use crate::models::sizing::plan::Plan;

/// A percent of a limit, or of the waste, in breach counts as this many percent of the goal.
const PENALTY: f64 = 20.0;
/// From this many pairs of source and station, the Lagrangian needs seconds for its first plan.
const SLOW_ARCS: usize = 200_000;

pub fn search(data: &Sizing, run: &Run<Plan>, effort: Effort, stream: u64) -> Result<()> {
    // The Lagrangian knows nothing of the nearest-station rule, and needs a goal that includes the cost.
    let is_blind =
        data.rule == Rule::Nearest || !run.task().goal.maxima.is_empty() || run.task().goal.linear.weights[0] <= 0.0;
    let is_slow = data.sources.len() * data.stations.len() > SLOW_ARCS && run.best().is_none();
    let coding = Coding::new(data, run.task());
    if (is_slow || (is_blind && effort != Effort::Opening)) && !coding.usable.is_empty() {
        let mut random = run.random(stream);
        let mut walk = Openings { genes: coding.random(&mut random), data, coding, run, scale: 1.0, cost: 0.0 };
        walk.scale = run.task().goal.value(&walk.coding.assess(&mut walk.genes).objectives).abs().clamp(1e-9, 1e100);
        walk.cost = walk.assess(&mut walk.genes.clone()).0;
        // A first plan, whatever its quality.
        for _ in (0..100).take_while(|_| run.best().is_none() && !run.is_over()) {
            walk.step(walk.cost, &mut random);
        }
        for steps_per_station in [10, 100].into_iter().filter(|_| is_blind) {
            anneal(
                &mut walk,
                Schedule { steps: steps_per_station * data.stations.len(), hot: 0.02, cold: 2e-4 },
                &mut random,
                &run.stop,
            );
        }
    }
    location::search(data, run, effort, stream)
}

struct Openings<'a> {
    data: &'a Sizing,
    coding: Coding<'a>,
    run: &'a Run<Plan>,
    genes: Vec<usize>,
    /// The goal's value at the start, so that costs and temperatures are shares of it.
    scale: f64,
    cost: f64,
}

impl Openings<'_> {
    /// The cost with its penalty, and whether all rules and limits are kept.
    fn assess(&self, genes: &mut Vec<usize>) -> (f64, bool) {
        let (fitness, task) = (self.coding.assess(genes), self.run.task());
        let overrun: f64 = fitness
            .objectives
            .iter()
            .zip(&task.upper)
            .filter(|(value, most)| value > most)
            .map(|(value, most)| (value - most) / value.abs().max(1e-9))
            .sum();
        let breach = overrun + fitness.violation / self.data.total_waste().max(1e-9);
        (task.goal.value(&fitness.objectives) / self.scale + PENALTY * breach, breach == 0.0)
    }
}

impl Walk for Openings<'_> {
    fn cost(&self) -> f64 {
        self.cost
    }

    fn step(&mut self, threshold: f64, random: &mut Random) {
        let mut genes = self.genes.clone();
        self.coding.mutate(&mut genes, random);
        let (cost, is_valid) = self.assess(&mut genes);
        if is_valid && cost * self.scale < self.run.value() {
            self.run.offer(self.coding.plan(&genes));
        }
        if cost < threshold {
            (self.genes, self.cost) = (genes, cost);
        }
    }
}
