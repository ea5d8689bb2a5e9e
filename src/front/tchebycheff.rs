//! The augmented weighted Tchebycheff form (Steuer and Choo 1983), which also reaches points inside the convex hull.

use wasteopt_solver::run::Goal;

use super::tracer::Tracer;
use super::vectors::solve_each;
use crate::solve::{Term, overall_performance};

/// The weight of the sum that keeps weakly dominated points out.
const AUGMENTATION: f64 = 1e-4;

pub fn trace(tracer: &Tracer, count: usize, given: &[Vec<f64>]) {
    let objectives = tracer.objective_count();
    solve_each(tracer, count, given, |terms| {
        let sum = overall_performance(objectives, terms.iter().map(|&term| Term { weight: AUGMENTATION, ..term }));
        Goal { maxima: vec![terms.iter().map(|term| term.affine(objectives)).collect()], ..sum }
    });
}
