//! Liang and Liu's genetic algorithm on coordinates, inside an enumeration of the station count.

use rand::RngExt;
use wasteopt_base::Stop;
use wasteopt_base::pareto::extent;
use wasteopt_data::Place;
use wasteopt_solver::search::metaheuristics::{Plans, Trial, roulette};

use super::check::examine;
use super::data::Placement;
use super::plan::Plan;
use super::solver::field::{Field, Point};
use super::solver::useful_counts;
use crate::models::contract::{Baseline, Setting};

pub const BASELINE: Baseline<Placement, Plan> =
    Baseline { name: "ga", settings: &Setting::genetic(200.0, 500.0, 0.6, 0.1), run: enumerate };

/// The stations' coordinates in turn, with the cost of their best assignment.
type Chromosome = (Vec<f64>, f64);

fn places(field: &Field, genes: &[f64]) -> Vec<Point> {
    genes.chunks_exact(2).map(|pair| field.space.embed(Place { x: pair[0], y: pair[1] })).collect()
}

fn unlimited_cost(field: &Field, places: &[Point]) -> f64 {
    let hauls: Vec<f64> = places.iter().map(|&place| field.outlet(place, &[]).0).collect();
    field.unavoidable(places.len())
        + field
            .waste
            .iter()
            .enumerate()
            .map(|(source, waste)| waste * field.cheapest(source, places, &hauls).1)
            .sum::<f64>()
}

/// Prices chromosomes, and keeps the best of all station counts.
struct Judge<'a> {
    field: &'a Field<'a>,
    least_cost: f64,
    best_places: Option<Vec<Point>>,
    /// Under capacities a plan takes a solve, for which there is no time once the search has ended.
    best_plan: Option<Plan>,
}

impl Judge<'_> {
    fn assess(&mut self, genes: Vec<f64>, trial: &Trial, stop: &Stop) -> Chromosome {
        let field = self.field;
        let places = places(field, &genes);
        let (cost, plan) = if field.is_limited() {
            let plan = field.serve(field.nodes(&places), None, stop).ok().flatten();
            (plan.as_ref().map_or(f64::INFINITY, |plan| examine(field.data, plan).audit.objectives[0]), plan)
        } else {
            (unlimited_cost(field, &places), None)
        };
        if cost < self.least_cost {
            if let Some(plan) = &plan {
                trial.fall_back_on(plan);
            }
            self.least_cost = cost;
            self.best_places = Some(places);
            self.best_plan = plan;
        }
        (genes, cost)
    }

    fn into_plan(self) -> Option<Plan> {
        let places = self.best_places?;
        Some(self.best_plan.unwrap_or_else(|| self.field.unlimited_plan(&places)))
    }
}

fn evolve(judge: &mut Judge, stations: usize, trial: &mut Trial, stop: &Stop) {
    let field = judge.field;
    let corners: Vec<[f64; 2]> = field
        .data
        .sources
        .iter()
        .chain(field.data.landfills.iter())
        .filter_map(|node| node.place.map(|place| [place.x, place.y]))
        .collect();
    let area = extent(2, corners.iter().map(|corner| &corner[..]));
    let (size, generations, crossover, mutation) =
        (trial.population(), trial.count("generations"), trial.number("crossover"), trial.number("mutation"));
    let mut population: Vec<Chromosome> = Vec::new();
    while population.is_empty() || (population.len() < size && !stop.is_due()) {
        let genes = (0..2 * stations).map(|gene| trial.random.random_range(area[gene % 2].0..=area[gene % 2].1));
        population.push(judge.assess(genes.collect(), trial, stop));
    }
    for generation in (0..generations).take_while(|_| !stop.is_due()) {
        population.sort_by(|a, b| a.1.total_cmp(&b.1));
        // Costs differ by a few percent, so the wheel is weighted by the lead over the worst.
        let worst = population.iter().map(|member| member.1).filter(|cost| cost.is_finite()).fold(0.0, f64::max);
        let wheel: Vec<f64> = population.iter().map(|member| (worst - member.1).max(0.0) + 1e-9 * worst).collect();
        let mut next = vec![population[0].clone()];
        while next.len() < size && !stop.is_due() {
            let random = &mut trial.random;
            let [parent, other] = [(); 2].map(|()| &population[roulette(wheel.iter().copied(), random)]);
            let share = if random.random_bool(crossover) { random.random::<f64>() } else { 0.0 };
            let mut genes: Vec<f64> = parent.0.iter().zip(&other.0).map(|(a, b)| a + share * (b - a)).collect();
            for (gene, value) in genes.iter_mut().enumerate() {
                if random.random_bool(mutation) {
                    // Non-uniform mutation: anywhere at first, and ever nearer.
                    let edge = if random.random_bool(0.5) { area[gene % 2].0 } else { area[gene % 2].1 };
                    *value += (edge - *value)
                        * (1.0 - random.random::<f64>().powf((1.0 - generation as f64 / generations as f64).powi(2)));
                }
            }
            next.push(if genes == parent.0 { parent.clone() } else { judge.assess(genes, trial, stop) });
        }
        population = next;
    }
}

fn enumerate<'a>(data: &'a Placement, trial: &mut Trial) -> Plans<'a, Plan> {
    let Some((terms, counts)) = data.anywhere.and_then(|terms| Some((terms, useful_counts(data, terms).ok()?))) else {
        return Plans::none();
    };
    let field = Field::new(data, terms);
    let mut judge = Judge { field: &field, least_cost: f64::INFINITY, best_places: None, best_plan: None };
    let last = *counts.end();
    for stations in counts {
        let turn = trial.stop.share(1.0 / (last + 1 - stations) as f64);
        evolve(&mut judge, stations, trial, &turn);
        if trial.stop.is_due() {
            break;
        }
    }
    trial.hand_over(judge.into_plan().into_iter())
}
