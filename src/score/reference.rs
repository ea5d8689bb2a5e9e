//! The reference front, and every indicator of another front against it. All vectors are mirrored.

use indexmap::IndexMap;
use serde_json::Number;
use wasteopt_base::hypervolume;
use wasteopt_base::pareto::{dominates, extent, non_dominated};
use wasteopt_base::text::{quoted, unknown};
use wasteopt_base::{Error, Result};
use wasteopt_solver::program::tolerance::RULES;

use super::indicators::{
    Distance, additive_epsilon, maximum_spread, mean_ideal_distance, mean_nearest, spread_of_distances,
};
use super::options::ScoreOptions;
use super::sample::{Objectives, Sample};
use super::scores::Score;

/// The corner lies one such part of a range beyond the worst value, so that the extreme points have a volume too.
const PARTS_OF_MARGIN: f64 = 10.0;
/// A value near 0 is compared as if it had the size of one such part of its range, since its own would allow no rounding.
const PARTS_OF_LEAST_SIZE: f64 = 100.0;

/// The reference's points, with the scale and the corner that they give all fronts.
pub struct Reference {
    /// Those that no other dominates.
    points: Vec<Vec<f64>>,
    tolerance: Option<Vec<f64>>,
    scale: Scale,
    pub corner: Vec<f64>,
    /// Once it is scaled.
    volume: f64,
}

/// By objective.
struct Scale {
    least: Vec<f64>,
    /// The reference's range, and above 0.
    widths: Vec<f64>,
    normalize: bool,
}

impl Scale {
    fn of(ranges: &[(f64, f64)], normalize: bool) -> Self {
        // Without a range, the size of the value gives the hypervolume a side.
        let width = |&(least, most): &(f64, f64)| {
            [most - least, least.abs()].into_iter().find(|&width| width > 0.0).unwrap_or(1.0)
        };
        let least = ranges.iter().map(|&(least, _)| least).collect();
        Self { least, widths: ranges.iter().map(width).collect(), normalize }
    }

    fn apply(&self, vector: &[f64]) -> Vec<f64> {
        if !self.normalize {
            return vector.to_vec();
        }
        vector.iter().enumerate().map(|(k, value)| (value - self.least[k]) / self.widths[k]).collect()
    }

    fn apply_to_all(&self, vectors: &[Vec<f64>]) -> Vec<Vec<f64>> {
        vectors.iter().map(|vector| self.apply(vector)).collect()
    }
}

impl Reference {
    pub fn new(sample: Sample, objectives: &Objectives, options: &ScoreOptions) -> Result<Self> {
        let points = non_dominated(sample.vectors, Vec::as_slice);
        if points.is_empty() {
            return Err(Error::at(sample.name, "the reference has no points"));
        }
        let ranges = extent(objectives.chosen.len(), points.iter().map(Vec::as_slice));
        let scale = Scale::of(&ranges, options.normalize);
        let mut corner: Vec<f64> =
            ranges.iter().zip(&scale.widths).map(|((_, most), width)| most + width / PARTS_OF_MARGIN).collect();
        for (name, value) in &options.point {
            let names = || objectives.chosen.iter().map(String::as_str);
            let Some(k) = names().position(|known| known == name) else {
                return Err(Error::input(unknown("objective", name, names())));
            };
            if !value.is_finite() {
                return Err(Error::input(format!("--point: the value for {} must be a finite number", quoted(name))));
            }
            corner[k] = objectives.signs[k] * value;
        }
        let volume = hypervolume(&scale.apply_to_all(&points), &scale.apply(&corner));
        Ok(Self { points, tolerance: sample.tolerance, scale, corner, volume })
    }

    pub fn score(&self, front: Sample) -> Score {
        let given = front.vectors.len();
        let points = non_dominated(front.vectors, Vec::as_slice);
        let is_dominated = |point: &&Vec<f64>| self.points.iter().any(|own| dominates(own, point));
        let impossible = |tolerance: &[f64]| points.iter().filter(|point| !self.allows(point, tolerance)).count();
        let counts = [
            ("points", Some(points.len())),
            ("dropped", Some(given - points.len())),
            ("dominated", Some(points.iter().filter(is_dominated).count())),
            ("impossible", self.tolerance.as_deref().map(impossible)),
        ];
        let mut indicators = IndexMap::new();
        for (name, count) in counts {
            indicators.insert(name.to_owned(), count.map(Number::from));
        }
        for (name, value) in self.measure(&points) {
            // Adding 0 turns −0 into 0.
            indicators.insert(name.to_owned(), Number::from_f64(value + 0.0));
        }
        indicators.insert("seconds".to_owned(), front.seconds.and_then(Number::from_f64));
        Score { file: front.name, rdi: IndexMap::new(), indicators }
    }

    /// Whether the guarantee leaves room for this point: one of the reference's is at most `tolerance` worse.
    fn allows(&self, point: &[f64], tolerance: &[f64]) -> bool {
        let is_near = |own: &[f64], k: usize| {
            let size = point[k].abs().max(own[k].abs()).max(self.scale.widths[k] / PARTS_OF_LEAST_SIZE);
            own[k] <= point[k] + tolerance[k] + RULES * size
        };
        self.points.iter().any(|own| (0..point.len()).all(|k| is_near(own, k)))
    }

    /// An indicator that is not defined, as most are for an empty front, is not finite.
    fn measure(&self, points: &[Vec<f64>]) -> [(&'static str, f64); 9] {
        let front = self.scale.apply_to_all(points);
        let reference = self.scale.apply_to_all(&self.points);
        let ranges = extent(self.corner.len(), reference.iter().map(Vec::as_slice));
        let volume = hypervolume(&front, &self.scale.apply(&self.corner));
        let unless_empty = |value: f64| if front.is_empty() { f64::NAN } else { value };
        [
            ("hypervolume", volume),
            ("hypervolume_ratio", volume / self.volume),
            ("gd", mean_nearest(&front, &reference, Distance::Straight)),
            ("igd", mean_nearest(&reference, &front, Distance::Straight)),
            ("igd_plus", mean_nearest(&reference, &front, Distance::WhereWorse)),
            ("epsilon", additive_epsilon(&front, &reference)),
            ("sns", unless_empty(spread_of_distances(&front, &ranges))),
            ("mid", mean_ideal_distance(&front, &ranges)),
            ("ms", unless_empty(maximum_spread(&front, &ranges))),
        ]
    }
}
