//! Seeded random cases for the tests of all crates.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde_json::Value;

/// Multiplies the number of random cases, for a longer search by hand.
pub fn cases(usual: u64) -> std::ops::Range<u64> {
    0..usual * std::env::var("WASTEOPT_TEST_EFFORT").map_or(1, |effort| effort.parse().unwrap())
}

pub struct Dice(pub Xoshiro256PlusPlus);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    pub fn int(&mut self, low: usize, high: usize) -> usize {
        self.0.random_range(low..=high)
    }

    /// With two decimals.
    pub fn real(&mut self, low: f64, high: f64) -> f64 {
        (100.0 * self.0.random_range(low..=high)).round() / 100.0
    }

    pub fn chance(&mut self, chance: f64) -> bool {
        self.0.random_bool(chance)
    }

    /// A number, or null.
    pub fn maybe(&mut self, chance: f64, low: f64, high: f64) -> Value {
        if self.chance(chance) { self.real(low, high).into() } else { Value::Null }
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.int(0, items.len() - 1)].clone()
    }
}
