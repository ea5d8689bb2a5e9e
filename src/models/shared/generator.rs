//! Tools for random instances.

use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};
use wasteopt_base::{Error, Result, limits};
use wasteopt_solver::run::Random;

/// The most rows that `--size` may ask for, in all tables together. The message of [`sizes`] states it.
const MOST_ROWS: usize = 200_000;

/// Places are drawn to the metre.
pub const PLACE_DECIMALS: i32 = 3;

/// The numbers of `--size`, with `defaults` for those left out. Only the positions in `may_be_zero` can be 0.
pub fn sizes<const N: usize>(
    size: Option<&str>,
    defaults: [usize; N],
    may_be_zero: &[usize],
    meaning: &str,
) -> Result<[usize; N]> {
    let refuse = || Error::input(format!("--size for this model is {meaning}"));
    let mut sizes = defaults;
    for (position, text) in size.into_iter().flat_map(|size| size.split(',')).enumerate() {
        let value: usize = text.trim().parse().map_err(|_| refuse())?;
        if position >= N || (value == 0 && !may_be_zero.contains(&position)) {
            return Err(refuse());
        }
        sizes[position] = value;
    }
    let rows = sizes.iter().fold(0_usize, |sum, &size| sum.saturating_add(size));
    let sources = sizes[0];
    if rows > MOST_ROWS || sources * (rows - sources) > limits::PAIRS {
        return Err(Error::too_large("--size is over the limit of 200,000 rows, or gives a model too large to read"));
    }
    Ok(sizes)
}

/// The random draws of a generator. A seed stands for one instance, so a generator's order of draws never changes.
pub struct Dice(Random);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(Random::seed_from_u64(seed))
    }

    /// Uniform, and rounded to `decimals`.
    pub fn between(&mut self, low: f64, high: f64, decimals: i32) -> f64 {
        rounded(low + (high - low) * self.0.random::<f64>(), decimals)
    }

    /// One of 0 to `count` − 1.
    pub fn pick(&mut self, count: usize) -> usize {
        self.0.random_range(0..count)
    }

    /// A row with an id and a place in a square of `side` km.
    pub fn placed(&mut self, id: String, side: f64) -> Value {
        let x = self.between(0.0, side, PLACE_DECIMALS);
        let y = self.between(0.0, side, PLACE_DECIMALS);
        json!({"id": id, "x": x, "y": y})
    }
}

pub fn rounded(value: f64, decimals: i32) -> f64 {
    (value * 10f64.powi(decimals)).round() / 10f64.powi(decimals)
}

/// A row with further cells.
pub fn with(mut row: Value, more: Value) -> Value {
    if let (Value::Object(cells), Value::Object(more)) = (&mut row, more) {
        cells.extend(more);
    }
    row
}
