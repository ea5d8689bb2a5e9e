//! The augmented weighted Tchebycheff form (Steuer and Choo 1983), which also reaches points inside the convex hull.

use wasteopt_solver::run::{Affine, Goal};

use super::tracer::Tracer;
use super::vectors::{Term, solve_each};
use crate::solve::overall_performance;

/// The weight of the sum that keeps weakly dominated points out.
const AUGMENTATION: f64 = 1e-4;

pub fn trace(tracer: &Tracer, count: usize, given: &[Vec<f64>]) {
    let objectives = tracer.objective_count();
    solve_each(tracer, count, given, |terms| {
        let distance = |&(k, weight, ideal, divisor): &Term| Affine::term(objectives, k, weight / divisor, ideal);
        let sum = overall_performance(
            objectives,
            terms.iter().map(|&(k, _, ideal, divisor)| (k, AUGMENTATION, ideal, divisor)),
        );
        Goal { maxima: vec![terms.iter().map(distance).collect()], ..sum }
    });
}
