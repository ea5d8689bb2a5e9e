//! Distances between fronts, and Hashemi-Amiri et al.'s Eqs. 58–60. `ranges` are the reference's least and greatest values.

type Points = [Vec<f64>];

fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    values.sum::<f64>() / count
}

/// The mean distance from each of `from` to the nearest of `to`; with `worse_only`, in the coordinates where that is worse.
pub fn mean_nearest(from: &Points, to: &Points, worse_only: bool) -> f64 {
    let least = if worse_only { 0.0 } else { f64::NEG_INFINITY };
    let squared = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| (b - a).max(least).powi(2)).sum::<f64>();
    let mut to: Vec<&[f64]> = to.iter().map(Vec::as_slice).collect();
    to.sort_by(|a, b| a[0].total_cmp(&b[0]));
    // Outwards along the first objective, until that alone is too far.
    let nearest = |a: &Vec<f64>| {
        let visit =
            |best: f64, b: &&[f64]| if squared(&a[..1], b) < best { Ok(best.min(squared(a, b))) } else { Err(best) };
        let (before, after) = to.split_at(to.partition_point(|b| b[0] < a[0]));
        let (Ok(best) | Err(best)) = after.iter().try_fold(f64::INFINITY, visit);
        let (Ok(best) | Err(best)) = before.iter().rev().try_fold(best, visit);
        best.sqrt()
    };
    mean(from.iter().map(nearest))
}

/// The least that the front must be moved in every objective to cover the reference.
pub fn additive_epsilon(front: &Points, reference: &Points) -> f64 {
    let shift = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a - b).fold(f64::NEG_INFINITY, f64::max);
    reference
        .iter()
        .map(|target| front.iter().map(|point| shift(point, target)).fold(f64::INFINITY, f64::min))
        .fold(f64::NEG_INFINITY, f64::max)
}

/// Eq. 58: the standard deviation of the distances to the ideal point.
pub fn spread(front: &Points, ranges: &[(f64, f64)]) -> f64 {
    let distances: Vec<f64> = front
        .iter()
        .map(|point| point.iter().zip(ranges).map(|(value, range)| (value - range.0).powi(2)).sum::<f64>().sqrt())
        .collect();
    let middle = mean(distances.iter().copied());
    (distances.iter().map(|distance| (distance - middle).powi(2)).sum::<f64>() / (front.len().max(2) - 1) as f64).sqrt()
}

/// Eq. 59. An objective without a range is left out.
pub fn mean_ideal_distance(front: &Points, ranges: &[(f64, f64)]) -> f64 {
    let scaled = |(value, (least, most)): (&f64, &(f64, f64))| {
        if most > least { ((value - least) / (most - least)).powi(2) } else { 0.0 }
    };
    mean(front.iter().map(|point| point.iter().zip(ranges).map(scaled).sum::<f64>().sqrt()))
}

/// Eq. 60 as printed, without a root. Ranges that do not overlap count 0.
pub fn maximum_spread(front: &Points, ranges: &[(f64, f64)]) -> f64 {
    let own = wasteopt_base::pareto::extent(ranges.len(), front.iter().map(Vec::as_slice));
    let overlap = |(own, (least, most)): (&(f64, f64), &(f64, f64))| match own.1.min(*most) - own.0.max(*least) {
        ..0.0 => 0.0,
        shared if most > least => (shared / (most - least)).powi(2),
        _ => 1.0,
    };
    mean(own.iter().zip(ranges).map(overlap))
}
