//! The engines of the papers' metaheuristics. Each model brings its own encoding.

mod annealing;
mod handover;
mod nsga2;
mod population;

pub use annealing::{mokasa, mosa};
pub use handover::{Plans, Window};
pub use nsga2::{Variant, nsga2};
pub use population::{roulette, tournament};

use wasteopt_base::Stop;

use crate::run::Random;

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
            wasteopt_base::pareto::dominates(&self.objectives, &other.objectives)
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
