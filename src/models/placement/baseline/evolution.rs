//! The steps of Liang and Liu's 3.2: a roulette wheel, arithmetical crossover and mutation.

use std::ops::RangeInclusive;

use rand::RngExt;
use wasteopt_base::Stop;
use wasteopt_base::pareto::extent;
use wasteopt_solver::program::tolerance::NEGLIGIBLE;
use wasteopt_solver::run::Random;
use wasteopt_solver::search::metaheuristics::{Pace, Trial, roulette};

use super::judge::{Chromosome, Judge};
use crate::models::placement::data::Placement;

/// How fast a mutation's reach shrinks. A higher power leaves more generations for refining, and fewer for exploring.
const NARROWING: i32 = 2;

/// The genetic algorithm for one number of stations. Its result is what the judge keeps.
pub struct Evolution<'a, 'f> {
    judge: &'a mut Judge<'f>,
    trial: &'a mut Trial,
    /// The end of this count's turn.
    stop: Stop,
    /// The ranges of x and of y.
    area: Vec<RangeInclusive<f64>>,
}

impl<'a, 'f> Evolution<'a, 'f> {
    pub fn new(judge: &'a mut Judge<'f>, trial: &'a mut Trial, stop: Stop) -> Self {
        Self { area: area(judge.field.data), judge, trial, stop }
    }

    pub fn run(&mut self, stations: usize) {
        let generations = self.trial.count("generations");
        let mut pace = Pace::default();
        let mut population = vec![self.random_chromosome(stations)];
        while population.len() < self.trial.population() && !self.stop.is_due() {
            population.push(self.random_chromosome(stations));
        }
        for generation in 1..=generations {
            if self.stop.is_due() {
                break;
            }
            population = self.next_generation(population, (generation - 1) as f64 / generations as f64);
            if pace.is_due() {
                let Judge { least_cost, evaluations, .. } = self.judge;
                log::debug!(
                    "count {stations}, generation {generation} of {generations}: \
                     least cost {least_cost:.2} from {evaluations} evaluations"
                );
            }
        }
    }

    pub fn random_chromosome(&mut self, stations: usize) -> Chromosome {
        let genes = (0..2 * stations).map(|gene| self.trial.random.random_range(self.area[gene % 2].clone())).collect();
        self.judge.assess(genes, self.trial, &self.stop)
    }

    /// The best member survives, which the paper leaves open.
    fn next_generation(&mut self, mut population: Vec<Chromosome>, progress: f64) -> Vec<Chromosome> {
        population.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        let wheel = wheel(&population);
        let mut next = vec![population[0].clone()];
        while next.len() < population.len() && !self.stop.is_due() {
            let parent = &population[roulette(wheel.iter().copied(), &mut self.trial.random)];
            let mate = &population[roulette(wheel.iter().copied(), &mut self.trial.random)];
            let genes = self.child(&parent.genes, &mate.genes, progress);
            let is_copy = genes == parent.genes;
            next.push(if is_copy { parent.clone() } else { self.judge.assess(genes, self.trial, &self.stop) });
        }
        next
    }

    /// `progress` is the share of the generations that are over.
    pub fn child(&mut self, parent: &[f64], mate: &[f64], progress: f64) -> Vec<f64> {
        let crossover = self.trial.number("crossover");
        let mutation = self.trial.number("mutation");
        let mut genes = parent.to_vec();
        // Arithmetical crossover: a random point between the two.
        if self.trial.random.random_bool(crossover) {
            let step: f64 = self.trial.random.random();
            for (value, other) in genes.iter_mut().zip(mate) {
                *value += step * (other - *value);
            }
        }
        for (gene, value) in genes.iter_mut().enumerate() {
            if self.trial.random.random_bool(mutation) {
                *value = mutated(*value, &self.area[gene % 2], progress, &mut self.trial.random);
            }
        }
        genes
    }
}

/// Non-uniform mutation: anywhere in the range at first, and then ever nearer.
///
/// The paper names no operator, only that it leads "far from the rest of the population". If it did so to the end,
/// nothing would refine the coordinates.
fn mutated(value: f64, range: &RangeInclusive<f64>, progress: f64, random: &mut Random) -> f64 {
    let edge = if random.random_bool(0.5) { range.start() } else { range.end() };
    let step = 1.0 - random.random::<f64>().powf((1.0 - progress).powi(NARROWING));
    value + (edge - value) * step
}

/// The box around the sources and the landfills.
fn area(data: &Placement) -> Vec<RangeInclusive<f64>> {
    let nodes = data.sources.iter().chain(data.landfills.iter());
    let points: Vec<[f64; 2]> = nodes.filter_map(|node| node.place).map(|place| [place.x, place.y]).collect();
    extent(2, points.iter().map(|point| &point[..])).into_iter().map(|(least, most)| least..=most).collect()
}

/// Each member's lead over the worst. Costs differ by a few percent, so weights of 1 / cost would hardly select.
fn wheel(population: &[Chromosome]) -> Vec<f64> {
    let worst = population.iter().map(|member| member.cost).filter(|cost| cost.is_finite()).fold(0.0, f64::max);
    // The last term keeps the wheel fair when all cost the same.
    population.iter().map(|member| (worst - member.cost).max(0.0) + NEGLIGIBLE * worst).collect()
}
