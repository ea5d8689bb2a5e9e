//! The control experiment of the models' tests: random search on the same encoding, with as many evaluations.

use std::cell::Cell;

use rand::SeedableRng;
use wasteopt_base::pareto::{dominates, extent};
use wasteopt_base::{Stop, hypervolume};

use super::archive::Archive;
use super::breed::{Breed, Fitness};
use super::handover::Window;
use super::trial::Trial;
use crate::run::Random;

/// Hypervolumes reach this share of the range beyond the worst values, as in `score`, so that a front's ends count.
const MARGIN: f64 = 0.1;

/// A trial that only its settings end.
pub fn untimed(settings: &[(&'static str, f64)], seed: u64) -> Trial {
    Trial {
        settings: settings.iter().copied().collect(),
        random: Random::seed_from_u64(seed),
        stop: Stop::after(f64::INFINITY),
        limit: Stop::after(f64::INFINITY),
        window: Window::default(),
    }
}

/// An encoding that counts its evaluations, and decodes to the objectives.
pub struct Counted<'a, B> {
    breed: &'a B,
    evaluations: Cell<usize>,
}

impl<B: Breed> Breed for Counted<'_, B> {
    type Genome = B::Genome;
    type Decoded = Vec<f64>;

    fn random(&self, random: &mut Random) -> B::Genome {
        self.breed.random(random)
    }

    fn cross(&self, a: &mut B::Genome, b: &mut B::Genome, random: &mut Random) {
        self.breed.cross(a, b, random);
    }

    fn mutate(&self, genome: &mut B::Genome, random: &mut Random) {
        self.breed.mutate(genome, random);
    }

    fn decode(&self, genome: &mut B::Genome) -> (Fitness, Vec<f64>) {
        self.evaluations.set(self.evaluations.get() + 1);
        let (fitness, _) = self.breed.decode(genome);
        let objectives = fitness.objectives.clone();
        (fitness, objectives)
    }
}

/// The fronts of an algorithm and of random search, after the same number of evaluations.
#[derive(Debug)]
pub struct Contest {
    pub evaluations: usize,
    pub found: Vec<Vec<f64>>,
    pub by_chance: Vec<Vec<f64>>,
}

impl Contest {
    pub fn hold<B: Breed>(
        breed: &B,
        mut trial: Trial,
        algorithm: impl FnOnce(&Counted<B>, &mut Trial) -> Vec<Vec<f64>>,
    ) -> Self {
        let counted = Counted { breed, evaluations: Cell::new(0) };
        let found = algorithm(&counted, &mut trial);
        let evaluations = counted.evaluations.get();
        let mut archive = Archive::new(&counted);
        for _ in 0..evaluations {
            archive.assess(breed.random(&mut trial.random));
        }
        Self { evaluations, found, by_chance: archive.into_front() }
    }

    /// The algorithm's hypervolume over that of random search.
    pub fn hypervolume_ratio(&self) -> f64 {
        let objectives = self.found.first().map_or(0, Vec::len);
        let ranges = extent(objectives, self.found.iter().chain(&self.by_chance).map(Vec::as_slice));
        let corner: Vec<f64> = ranges.iter().map(|(least, most)| most + MARGIN * (most - least)).collect();
        hypervolume(&self.found, &corner) / hypervolume(&self.by_chance, &corner)
    }

    /// The share of random search's front that the algorithm's dominates.
    pub fn dominated_share(&self) -> f64 {
        let is_dominated = |point: &&Vec<f64>| self.found.iter().any(|found| dominates(found, point));
        self.by_chance.iter().filter(is_dominated).count() as f64 / self.by_chance.len() as f64
    }
}

#[cfg(test)]
mod tests {
    use super::super::toy::Toy;
    use super::*;

    #[test]
    fn random_search_gets_as_many_evaluations_as_the_algorithm_took() {
        let toy = Toy::default();
        let contest = Contest::hold(&toy, untimed(&[], 1), |counted, _| {
            (0..7).map(|_| counted.decode(&mut vec![2.0, 2.0]).1).collect()
        });
        assert_eq!((contest.evaluations, toy.decoded.borrow().len()), (7, 14));
        assert!(contest.hypervolume_ratio() < 1.0 && contest.dominated_share() == 0.0);
    }
}
