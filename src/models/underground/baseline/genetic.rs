//! The two stages of Liu et al.'s algorithm, and the genetic operations that they share (5.2.2).

use std::fmt;

use rand::RngExt;
use statrs::distribution::{ContinuousCDF, Normal};
use wasteopt_base::Stop;
use wasteopt_solver::run::Random;
use wasteopt_solver::search::metaheuristics::{Pace, Trial, tournament};

use super::coding::{Genes, decode, decode_greedily, encode, random_locations};
use super::neighbourhoods::Vns;
use super::network::{Network, Region};

/// The paper's tournament is of four.
const ENTRANTS: usize = 4;
/// The μ of the Gaussian mutation. The paper gives no value, and this one favours neither open nor closed.
const MUTATION_MEAN: f64 = 0.5;
/// Its σ, also not given. With this one nine draws in ten fall within the genes' range.
const MUTATION_DEVIATION: f64 = 0.3;
/// A new location gene changes nothing half of the time, so a mutation draws a few. Many would seldom be feasible.
const MUTATED_GENES: usize = 3;
/// How often a mutation is drawn before the child goes without. Each takes an evaluation, and none need be feasible.
const MUTATION_ATTEMPTS: usize = 5;

#[derive(Clone)]
pub struct Individual {
    pub genes: Genes,
    pub network: Network,
}

pub struct Population<'a> {
    region: &'a Region<'a>,
    /// The cheapest first. Never empty.
    members: Vec<Individual>,
    /// That of the current stage.
    decoder: fn(&Region, &[f64]) -> Network,
}

impl<'a> Population<'a> {
    /// 5.1: GGA's first generation.
    pub fn random(region: &'a Region<'a>, trial: &mut Trial) -> Self {
        let mut population = Self { region, members: Vec::new(), decoder: decode_greedily };
        while population.members.is_empty() || (population.members.len() < trial.population() && !trial.stop.is_due()) {
            population.members.push(population.assess(random_locations(region, &mut trial.random)));
        }
        population.sort();
        population
    }

    pub fn best(&self) -> &Network {
        &self.members[0].network
    }

    /// 5.1.
    pub fn gga(&mut self, trial: &mut Trial, stop: &Stop) {
        let generations = trial.count("generations");
        let mut pace = Pace::default();
        for generation in (1..=generations).take_while(|_| !stop.is_due()) {
            self.advance(trial, stop);
            if pace.is_due() {
                log::debug!("GGA, generation {generation} of {generations}: {self}");
            }
        }
    }

    /// 5.2. In each generation the best member is searched further, and the result takes the place of the worst.
    pub fn gvns(&mut self, trial: &mut Trial) {
        let generations = trial.count("generations");
        let stop = trial.stop.clone();
        let mut pace = Pace::default();
        // 5.2.1: GGA's last generation is the first.
        for member in self.members.iter_mut().take_while(|_| !stop.is_due()) {
            member.genes = encode(self.region, &member.network);
        }
        self.decoder = decode;
        for generation in (1..=generations).take_while(|_| !stop.is_due()) {
            self.advance(trial, &stop);
            let network = Vns { region: self.region, stop: &stop }.search(self.best().clone(), &mut trial.random);
            if network.cost < self.best().cost {
                self.members.pop();
                self.members.insert(0, Individual { genes: encode(self.region, &network), network });
            }
            if pace.is_due() {
                log::debug!("GVNS, generation {generation} of {generations}: {self}");
            }
        }
    }

    /// One generation. Children replace all but the best member, or as many as there is time for.
    fn advance(&mut self, trial: &mut Trial, stop: &Stop) {
        let mut children = Vec::new();
        while children.len() + 1 < self.members.len() && !stop.is_due() {
            children.push(self.child(trial));
        }
        self.members.truncate(self.members.len() - children.len());
        self.members.extend(children);
        self.sort();
    }

    fn child(&self, trial: &mut Trial) -> Individual {
        let crossover = trial.number("crossover");
        let mutation = trial.number("mutation");
        let random = &mut trial.random;
        let parent = &self.members[tournament(self.members.len(), ENTRANTS, random)];
        let mate = &self.members[tournament(self.members.len(), ENTRANTS, random)];
        let mut genes = parent.genes.clone();
        if random.random_bool(crossover) {
            shuffle_crossover(&mut genes, &mate.genes, random);
        }
        let child = if genes == parent.genes { parent.clone() } else { self.assess(genes) };
        if random.random_bool(mutation) { self.mutated(child, random) } else { child }
    }

    /// Gaussian mutation. One that makes the network infeasible, or more so, is "bypassed" and drawn again.
    pub fn mutated(&self, child: Individual, random: &mut Random) -> Individual {
        for _ in 0..MUTATION_ATTEMPTS {
            let mut genes = child.genes.clone();
            for _ in 0..MUTATED_GENES {
                let position = random.random_range(0..genes.len());
                let deviations = Normal::standard().inverse_cdf(random.random());
                genes[position] = (MUTATION_MEAN + MUTATION_DEVIATION * deviations).clamp(0.0, 1.0);
            }
            let mutant = self.assess(genes);
            if mutant.network.penalty <= child.network.penalty {
                return mutant;
            }
        }
        child
    }

    fn assess(&self, genes: Genes) -> Individual {
        Individual { network: (self.decoder)(self.region, &genes), genes }
    }

    fn sort(&mut self) {
        self.members.sort_by(|a, b| a.network.cost.total_cmp(&b.network.cost));
    }
}

/// Shuffling both chromosomes alike and cutting them at a random point gives each gene one chance of being the mate's.
fn shuffle_crossover(genes: &mut [f64], mate: &[f64], random: &mut Random) {
    let cut: f64 = random.random();
    for (gene, &foreign) in genes.iter_mut().zip(mate) {
        if random.random_bool(cut) {
            *gene = foreign;
        }
    }
}

/// For the log.
impl fmt::Display for Population<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let data = self.region.data;
        let evaluations = self.region.evaluations.get();
        if self.best().penalty > 0.0 {
            return write!(formatter, "no feasible network from {evaluations} evaluations");
        }
        let cost = self.best().cost + data.handling_cost * data.total_inflow();
        write!(formatter, "a cost of {cost:.2} from {evaluations} evaluations")
    }
}
