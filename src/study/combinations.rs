//! The combinations of a sweep's values, in order.

use wasteopt_base::{Error, Result};

/// The results of all runs are held in memory, and written as one file.
const MOST_RUNS: usize = 100_000;

/// Keys and values, as for `--set`.
pub type Changes = Vec<(String, String)>;

pub struct Combinations<'a> {
    /// Each key with its values, of which it has one at least.
    vary: &'a [(String, Vec<String>)],
    pub count: usize,
}

impl<'a> Combinations<'a> {
    pub fn new(vary: &'a [(String, Vec<String>)]) -> Result<Self> {
        if vary.is_empty() {
            return Err(Error::input("a sweep needs --vary with a key and its values"));
        }
        let mut count = 1_usize;
        for (position, (key, values)) in vary.iter().enumerate() {
            if values.is_empty() {
                return Err(Error::input(format!("--vary gives {key} no values")));
            }
            if vary[..position].iter().any(|(earlier, _)| earlier == key) {
                return Err(Error::input(format!("--vary names {key} twice")));
            }
            count = count.saturating_mul(values.len());
        }
        if count > MOST_RUNS {
            return Err(Error::too_large(format!("a sweep is limited to {MOST_RUNS} combinations")));
        }
        Ok(Self { vary, count })
    }

    /// The last key changes fastest.
    pub fn at(&self, mut index: usize) -> Changes {
        let mut changes = Vec::new();
        for (key, values) in self.vary.iter().rev() {
            changes.push((key.clone(), values[index % values.len()].clone()));
            index /= values.len();
        }
        changes.reverse();
        changes
    }

    /// The first combination with one value changed, for each of the values that it does not have.
    pub fn neighbours_of_first(&self) -> impl Iterator<Item = Changes> {
        self.vary.iter().enumerate().flat_map(move |(position, (key, values))| {
            values[1..].iter().map(move |value| {
                let mut changes = self.at(0);
                changes[position] = (key.clone(), value.clone());
                changes
            })
        })
    }
}
