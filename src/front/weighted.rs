//! Weighted sums. They find only the points on the convex hull of the front.

use super::tracer::Tracer;
use super::vectors::solve_each;
use crate::solve::overall_performance;

pub fn trace(tracer: &Tracer, count: usize, given: &[Vec<f64>]) {
    solve_each(tracer, count, given, |terms| overall_performance(tracer.objective_count(), terms.iter().copied()));
}
