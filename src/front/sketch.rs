//! A first front from the model's heuristic, so that even a short run has points from end to end. It proves nothing.

use wasteopt_base::pareto::{extent, non_dominated};
use wasteopt_solver::run::Point;

use super::tracer::Tracer;
use crate::models::contract::Formulation;

/// The share of the time that it may take. It mostly ends long before.
const SHARE: f64 = 0.5;
/// Its points are this share of the tolerance apart: close enough to lose little, and still few.
const SPACING: f64 = 0.25;
/// With two objectives each point adds only one box, so they can be close enough to match a long run of NSGA-II.
const SPACING_OF_TWO: f64 = 0.04;
/// A smaller tolerance counts as this one, as the solves that it needs will find the points between.
const FINEST_TOLERANCE: f64 = 4e-3;

/// Unless a saved run has got further.
pub fn draw(tracer: &Tracer, tolerance: f64) {
    if tracer.job.formulation == Formulation::Paper || tracer.state().book.has_floors() {
        return;
    }
    let placed = tracer.sketch(&tracer.job.stop.share(SHARE)).into_iter().map(|point| (tracer.vector(&point), point));
    let front = non_dominated(placed.collect(), |(vector, _)| vector);
    let has_two_axes = front.first().is_some_and(|(vector, _)| vector.len() == 2);
    let spacing = if has_two_axes { SPACING_OF_TWO } else { SPACING };
    tracer.take_sketch(thinned(front, spacing * tolerance.max(FINEST_TOLERANCE)));
}

/// The best on each axis, and so many others that each point is covered within this share of the ranges.
fn thinned(mut front: Vec<(Vec<f64>, Point)>, spacing: f64) -> Vec<Point> {
    let Some((first, _)) = front.first() else { return Vec::new() };
    let ranges = extent(first.len(), front.iter().map(|(vector, _)| &vector[..]));
    let scaled = |vector: &[f64]| -> Vec<f64> {
        let share = |(value, (least, most)): (&f64, &(f64, f64))| {
            if most > least { (value - least) / (most - least) } else { 0.0 }
        };
        vector.iter().zip(&ranges).map(share).collect()
    };
    // Those nearest to the ideal cover most.
    let sum = |vector: &[f64]| scaled(vector).iter().sum::<f64>();
    front.sort_by(|(a, _), (b, _)| sum(a).total_cmp(&sum(b)));
    let mut kept: Vec<(Vec<f64>, Point)> = Vec::new();
    for (vector, point) in front {
        let own = scaled(&vector);
        let is_near = |(other, own): (&f64, &f64)| if *own == 0.0 { *other == 0.0 } else { *other <= own + spacing };
        if !kept.iter().any(|(other, _)| other.iter().zip(&own).all(is_near)) {
            kept.push((own, point));
        }
    }
    kept.into_iter().map(|(_, point)| point).collect()
}
