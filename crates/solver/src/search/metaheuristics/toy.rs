//! The simplest encoding, for the tests of single steps.

use std::cell::RefCell;

use rand::RngExt;

use super::breed::{Breed, Fitness};
use crate::run::Random;

pub fn valid(objectives: [f64; 2]) -> Fitness {
    Fitness { objectives: objectives.to_vec(), violation: 0.0 }
}

/// Two keys, which are also the two objectives.
#[derive(Default)]
pub struct Toy {
    /// Every genome that was evaluated, in turn.
    pub decoded: RefCell<Vec<Vec<f64>>>,
}

impl Toy {
    /// What every mutation makes, so that a test can tell that there was one.
    pub const MUTANT: [f64; 2] = [9.0, 9.0];
}

impl Breed for Toy {
    type Genome = Vec<f64>;
    type Decoded = ();

    fn random(&self, random: &mut Random) -> Vec<f64> {
        vec![random.random(), random.random()]
    }

    fn cross(&self, a: &mut Vec<f64>, b: &mut Vec<f64>, _: &mut Random) {
        std::mem::swap(&mut a[0], &mut b[0]);
    }

    fn mutate(&self, genome: &mut Vec<f64>, _: &mut Random) {
        *genome = Self::MUTANT.to_vec();
    }

    fn decode(&self, genome: &mut Vec<f64>) -> (Fitness, ()) {
        self.decoded.borrow_mut().push(genome.clone());
        (valid([genome[0], genome[1]]), ())
    }
}
