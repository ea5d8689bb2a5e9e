//! Random numbers for a model from outside, in a type that does not tie it to our version of `rand`.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::board::Random;

/// Random numbers that follow from the user's seed, and are the same on every platform.
#[derive(Clone, Debug)]
pub struct Draws(pub(super) Random);

impl Draws {
    /// A number from 0 up to, but not including, 1.
    pub fn fraction(&mut self) -> f64 {
        self.0.random()
    }

    /// A position in a list of `length` items; `None` if it is empty.
    pub fn position(&mut self, length: usize) -> Option<usize> {
        (length > 0).then(|| self.0.random_range(0..length))
    }

    /// Puts the items in a random order.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        items.shuffle(&mut self.0);
    }
}
