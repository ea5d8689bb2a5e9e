//! The engines of the papers' metaheuristics. Each model brings its own encoding.

mod annealing;
mod handover;
mod nsga2;
mod population;

pub use annealing::{mokasa, mosa};
pub use handover::{Plans, Window};
pub use nsga2::{Variant, nsga2};
pub use population::{roulette, tournament};

use crate::engine::Random;
use crate::input::Kind;
use crate::stop::Stop;

/// One parameter of an algorithm.
#[derive(Clone, Copy, Debug)]
pub struct Setting {
    pub name: &'static str,
    pub kind: Kind,
    pub default: f64,
    /// What `tune` tries.
    pub levels: [f64; 3],
}

impl Setting {
    pub const fn new(name: &'static str, kind: Kind, default: f64, levels: [f64; 3]) -> Self {
        Self { name, kind, default, levels }
    }

    /// The four settings of a genetic algorithm, with levels around a paper's values.
    pub const fn genetic(population: f64, generations: f64, crossover: f64, mutation: f64) -> [Self; 4] {
        [
            Self::new("population", Kind::Count, population, [population / 2.0, population, population * 1.5]),
            Self::new("generations", Kind::Count, generations, [generations / 2.0, generations, generations * 1.5]),
            Self::new("crossover", Kind::Fraction, crossover, [crossover - 0.1, crossover, crossover + 0.1]),
            Self::new("mutation", Kind::Fraction, mutation, [mutation / 2.0, mutation, mutation * 2.0]),
        ]
    }
}

/// An algorithm as its paper describes it, for a model `M` with plans `P`.
pub struct Baseline<M, P> {
    pub name: &'static str,
    pub settings: &'static [Setting],
    /// Returns its best plan, or its front.
    pub run: for<'a> fn(&'a M, &mut Trial) -> Plans<'a, P>,
}

/// One run of an algorithm.
pub struct Trial {
    pub settings: indexmap::IndexMap<&'static str, f64>,
    pub random: Random,
    /// When to stop searching.
    pub stop: Stop,
    /// When the result is to be out.
    pub limit: Stop,
    pub window: Window,
}

impl Trial {
    pub fn number(&self, name: &str) -> f64 {
        self.settings[name]
    }

    pub fn count(&self, name: &str) -> usize {
        self.settings[name] as usize
    }

    pub fn population(&self) -> usize {
        self.count("population").clamp(2, 20_000)
    }
}

/// Mirrored objectives, and how far the plan is from keeping the rules.
#[derive(Clone, Debug)]
pub struct Fitness {
    pub objectives: Vec<f64>,
    pub violation: f64,
}

impl Fitness {
    /// Deb's rule: the lesser violation wins, and among valid plans dominance decides.
    pub fn beats(&self, other: &Self) -> bool {
        if self.violation > 0.0 || other.violation > 0.0 {
            self.violation < other.violation
        } else {
            crate::pareto::dominates(&self.objectives, &other.objectives)
        }
    }
}

/// An encoding with its operators.
pub trait Breed {
    type Genome: Clone;
    /// What a plan is quickly built from.
    type Decoded;

    fn random(&self, random: &mut Random) -> Self::Genome;

    fn cross(&self, a: &mut Self::Genome, b: &mut Self::Genome, random: &mut Random);

    fn mutate(&self, genome: &mut Self::Genome, random: &mut Random);

    /// May repair the genome.
    fn decode(&self, genome: &mut Self::Genome) -> (Fitness, Self::Decoded);
}
