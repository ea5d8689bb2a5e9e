//! How good a front is beside a reference, and which of several is best.

mod hypervolume;
mod indicators;
mod rank;
mod sample;
mod source;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use wasteopt_base::pareto::{dominates, extent, non_dominated};
use wasteopt_base::text::unknown;
use wasteopt_base::{Error, Result};

use self::hypervolume::hypervolume;
use self::indicators as measure;
pub use self::indicators::{maximum_spread, mean_ideal_distance};
pub use self::rank::{DEFAULT_COMPARISONS, rank};
pub use self::sample::{Columns, Sample, read};

/// The indicators in which more is better.
const MORE_IS_BETTER: [&str; 5] = ["points", "hypervolume", "hypervolume_ratio", "sns", "ms"];

/// One front's indicators; null where one is not defined.
#[derive(Debug, Serialize, Deserialize)]
pub struct Score {
    pub file: String,
    /// The relative deviation index of each indicator (Hashemi-Amiri et al., Eq. 62): 0 for the best front, 1 for the worst.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub rdi: IndexMap<String, Option<f64>>,
    #[serde(flatten)]
    pub indicators: IndexMap<String, Option<serde_json::Number>>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Scores {
    pub fronts: Vec<Score>,
    /// The corner to which the hypervolume is measured.
    #[serde(default)]
    pub point: IndexMap<String, f64>,
    #[serde(default)]
    pub warnings: Vec<String>,
}

impl Score {
    pub fn get(&self, indicator: &str) -> Option<f64> {
        self.indicators.get(indicator)?.as_ref()?.as_f64()
    }
}

/// For each front, its relative deviation from the best in one indicator.
fn deviations(fronts: &[Score], indicator: &str) -> Vec<Option<f64>> {
    let values = || fronts.iter().map(|front| front.get(indicator));
    let (least, most) = values()
        .flatten()
        .fold((f64::INFINITY, f64::NEG_INFINITY), |(least, most), value| (least.min(value), most.max(value)));
    let best = if MORE_IS_BETTER.contains(&indicator) { most } else { least };
    values()
        .map(|value| value.map(|value| if most > least { (value - best).abs() / (most - least) } else { 0.0 }))
        .collect()
}

/// `fronts` must have been read for the objectives of `reference`.
pub fn score(fronts: &[Sample], reference: &Sample, point: &[(String, f64)], normalize: bool) -> Result<Scores> {
    let (count, best) = (reference.names.len(), non_dominated(reference.vectors.clone(), |vector| vector));
    if best.is_empty() {
        return Err(Error::at(&reference.file, "the reference has no points"));
    }
    let ranges = extent(count, best.iter().map(Vec::as_slice));
    // Without a range, the size of the value gives the hypervolume a side.
    let width =
        |k: usize| [ranges[k].1 - ranges[k].0, ranges[k].0.abs()].into_iter().find(|&width| width > 0.0).unwrap_or(1.0);
    let mut corner: Vec<f64> = (0..count).map(|k| ranges[k].1 + width(k) / 10.0).collect();
    for (name, value) in point {
        let k = reference
            .names
            .iter()
            .position(|known| known == name)
            .ok_or_else(|| Error::input(unknown("objective", name, reference.names.iter().map(String::as_str))))?;
        corner[k] = reference.signs[k] * value;
    }
    let scale = |vector: &Vec<f64>| {
        vector
            .iter()
            .enumerate()
            .map(|(k, &value)| if normalize { (value - ranges[k].0) / width(k) } else { value })
            .collect::<Vec<f64>>()
    };
    let (scaled_best, scaled_corner): (Vec<_>, _) = (best.iter().map(scale).collect(), scale(&corner));
    let (best_volume, scaled_ranges) =
        (hypervolume(&scaled_best, &scaled_corner), extent(count, scaled_best.iter().map(Vec::as_slice)));

    let of_front = |front: &Sample| {
        let own = non_dominated(front.vectors.clone(), |vector| vector);
        let scaled: Vec<Vec<f64>> = own.iter().map(scale).collect();
        let volume = hypervolume(&scaled, &scaled_corner);
        let is_covered = |vector: &[f64], tolerance: &[f64]| {
            best.iter().any(|point| {
                (0..count).all(|k| {
                    point[k]
                        <= vector[k] + tolerance[k] + 1e-6 * vector[k].abs().max(point[k].abs()).max(width(k) / 100.0)
                })
            })
        };
        let counts = [
            ("points", Some(own.len())),
            ("dropped", Some(front.vectors.len() - own.len())),
            ("dominated", Some(own.iter().filter(|vector| best.iter().any(|point| dominates(point, vector))).count())),
            (
                "impossible",
                reference
                    .tolerance
                    .as_ref()
                    .map(|tolerance| own.iter().filter(|vector| !is_covered(vector, tolerance)).count()),
            ),
        ];
        let measured = |value: f64| if own.is_empty() { f64::NAN } else { value };
        let figures = [
            ("hypervolume", volume),
            ("hypervolume_ratio", volume / best_volume),
            ("gd", measure::mean_nearest(&scaled, &scaled_best, false)),
            ("igd", measure::mean_nearest(&scaled_best, &scaled, false)),
            ("igd_plus", measure::mean_nearest(&scaled_best, &scaled, true)),
            ("epsilon", measure::additive_epsilon(&scaled, &scaled_best)),
            ("sns", measured(measure::spread(&scaled, &scaled_ranges))),
            ("mid", mean_ideal_distance(&scaled, &scaled_ranges)),
            ("ms", measured(maximum_spread(&scaled, &scaled_ranges))),
            ("seconds", front.seconds.unwrap_or(f64::NAN)),
        ];
        let indicators = counts
            .into_iter()
            .map(|(name, count)| (name, count.map(Into::into)))
            .chain(figures.map(|(name, value)| (name, serde_json::Number::from_f64(value + 0.0))));
        Score {
            file: front.file.clone(),
            rdi: IndexMap::new(),
            indicators: indicators.map(|(name, value)| (name.to_owned(), value)).collect(),
        }
    };
    let mut fronts: Vec<Score> = fronts.iter().map(of_front).collect();
    for indicator in fronts.get(1).map(|front| front.indicators.keys().cloned().collect::<Vec<_>>()).unwrap_or_default()
    {
        deviations(&fronts, &indicator)
            .into_iter()
            .zip(&mut fronts)
            .for_each(|(deviation, front)| front.rdi.extend([(indicator.clone(), deviation)]));
    }
    Ok(Scores {
        fronts,
        point: (0..count).map(|k| (reference.names[k].clone(), reference.signs[k] * corner[k])).collect(),
        warnings: Vec::new(),
    })
}
