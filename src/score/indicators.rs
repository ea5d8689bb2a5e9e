//! Distances between fronts, and Eqs. 58 to 60 of Hashemi-Amiri et al. 2023.
//!
//! Less is better in every objective. `ranges` are the reference's least and greatest values.

use wasteopt_base::pareto::extent;

type Vectors = [Vec<f64>];

#[derive(Clone, Copy)]
pub enum Distance {
    /// Euclidean.
    Straight,
    /// Counting only the objectives in which the far end is worse, as IGD+ does.
    WhereWorse,
}

impl Distance {
    /// Over the objectives that `from` has.
    fn squared(self, from: &[f64], to: &[f64]) -> f64 {
        let least_step = match self {
            Self::Straight => f64::NEG_INFINITY,
            Self::WhereWorse => 0.0,
        };
        from.iter().zip(to).map(|(from, to)| (to - from).max(least_step).powi(2)).sum()
    }

    /// The least of `best` and the squared distances to `outwards`, which get ever further in the first objective.
    fn least_squared<'a>(self, from: &[f64], outwards: impl Iterator<Item = &'a [f64]>, mut best: f64) -> f64 {
        for to in outwards {
            if self.squared(&from[..1], to) >= best {
                break;
            }
            best = best.min(self.squared(from, to));
        }
        best
    }
}

fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    values.sum::<f64>() / count
}

/// The mean distance from each of `from` to the nearest of `to`.
pub fn mean_nearest(from: &Vectors, to: &Vectors, distance: Distance) -> f64 {
    let mut to: Vec<&[f64]> = to.iter().map(Vec::as_slice).collect();
    to.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let nearest = |point: &Vec<f64>| {
        let (before, after) = to.split_at(to.partition_point(|other| other[0] < point[0]));
        let best_after = distance.least_squared(point, after.iter().copied(), f64::INFINITY);
        distance.least_squared(point, before.iter().rev().copied(), best_after).sqrt()
    };
    mean(from.iter().map(nearest))
}

/// The least that the front must be moved in every objective to cover the reference.
pub fn additive_epsilon(front: &Vectors, reference: &Vectors) -> f64 {
    let shift = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a - b).fold(f64::NEG_INFINITY, f64::max);
    let least_shift = |target: &Vec<f64>| front.iter().map(|point| shift(point, target)).fold(f64::INFINITY, f64::min);
    reference.iter().map(least_shift).fold(f64::NEG_INFINITY, f64::max)
}

/// Eq. 58, SNS: the sample standard deviation of the distances to the ideal point. One point has 0.
pub fn spread_of_distances(front: &Vectors, ranges: &[(f64, f64)]) -> f64 {
    let ideal: Vec<f64> = ranges.iter().map(|&(least, _)| least).collect();
    let distances: Vec<f64> = front.iter().map(|point| Distance::Straight.squared(&ideal, point).sqrt()).collect();
    let middle = mean(distances.iter().copied());
    let squares: f64 = distances.iter().map(|distance| (distance - middle).powi(2)).sum();
    (squares / (front.len().max(2) - 1) as f64).sqrt()
}

/// Eq. 59, MID. An objective without a range is left out.
pub fn mean_ideal_distance(front: &Vectors, ranges: &[(f64, f64)]) -> f64 {
    let scaled = |(value, (least, most)): (&f64, &(f64, f64))| {
        if most > least { ((value - least) / (most - least)).powi(2) } else { 0.0 }
    };
    mean(front.iter().map(|point| point.iter().zip(ranges).map(scaled).sum::<f64>().sqrt()))
}

/// Eq. 60, MS, as printed, without a root. Ranges that do not overlap count 0.
pub fn maximum_spread(front: &Vectors, ranges: &[(f64, f64)]) -> f64 {
    let own_ranges = extent(ranges.len(), front.iter().map(Vec::as_slice));
    let overlap = |(&(own_least, own_most), &(least, most)): (&(f64, f64), &(f64, f64))| {
        let shared = own_most.min(most) - own_least.max(least);
        if shared < 0.0 {
            0.0
        } else if most > least {
            (shared / (most - least)).powi(2)
        } else {
            1.0
        }
    };
    mean(own_ranges.iter().zip(ranges).map(overlap))
}
