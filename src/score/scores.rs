//! The result of scoring.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use serde_json::Number;

/// The indicators in which more is better.
const MORE_IS_BETTER: [&str; 5] = ["points", "hypervolume", "hypervolume_ratio", "sns", "ms"];

/// One front's indicators. [`get`](Self::get) reads them.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Score {
    /// The front's file or name, with its run where a file holds several.
    pub file: String,
    /// Among several fronts, each indicator's relative deviation index (Hashemi-Amiri et al. 2023, Eq. 62): 0 for the
    /// best front, and 1 for the worst.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub rdi: IndexMap<String, Option<f64>>,
    /// As JSON numbers, so that counts are printed whole.
    #[serde(flatten)]
    pub(crate) indicators: IndexMap<String, Option<Number>>,
}

/// How good some fronts are. It serialises as `score --json` prints it.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Scores {
    /// One for each run of each front.
    pub fronts: Vec<Score>,
    /// The corner to which the hypervolume is measured.
    #[serde(default)]
    pub point: IndexMap<String, f64>,
    /// What looked odd.
    #[serde(default)]
    pub warnings: Vec<String>,
}

impl Score {
    /// An indicator by its name in `score --json`; `None` where it is not defined.
    ///
    /// They are `points`, `dropped`, `dominated`, `impossible`, `hypervolume`, `hypervolume_ratio`, `gd`, `igd`,
    /// `igd_plus`, `epsilon`, `sns`, `mid`, `ms` and `seconds`.
    pub fn get(&self, indicator: &str) -> Option<f64> {
        self.indicators.get(indicator)?.as_ref()?.as_f64()
    }
}

/// For each front, its relative deviation from the best in one indicator.
pub fn deviations(fronts: &[Score], indicator: &str) -> Vec<Option<f64>> {
    let values: Vec<Option<f64>> = fronts.iter().map(|front| front.get(indicator)).collect();
    let least = values.iter().flatten().copied().fold(f64::INFINITY, f64::min);
    let most = values.iter().flatten().copied().fold(f64::NEG_INFINITY, f64::max);
    let best = if MORE_IS_BETTER.contains(&indicator) { most } else { least };
    let deviation = |value: f64| if most > least { (value - best).abs() / (most - least) } else { 0.0 };
    values.into_iter().map(|value| value.map(deviation)).collect()
}
