//! Weight vectors, for the weighted and the Tchebycheff method.

use rand::{RngExt, SeedableRng};
use wasteopt_base::{Error, Result};
use wasteopt_solver::program::tolerance::NO_DIFFERENCE;
use wasteopt_solver::run::{Goal, Random};

use super::payoff::{self, Span};
use super::tracer::Tracer;
use crate::solve::{Request, Term};

/// Added to each random weight, so that no axis is all but left out.
const LEAST_WEIGHT: f64 = 0.1;
/// The share of a vector's time for its solve. The rest is for proving its point non-dominated.
const SOLVE_SHARE: f64 = 0.7;

/// A user's weights on the axes, scaled to sum to 1.
pub fn given(request: &Request, axes: &[usize], row: &[(String, f64)]) -> Result<Vec<f64>> {
    let named = request.figures(row)?;
    let weights: Vec<f64> =
        axes.iter().map(|&k| named.iter().find(|pair| pair.0 == k).map_or(0.0, |pair| pair.1)).collect();
    match weights.iter().sum::<f64>() {
        sum if sum > 0.0 && weights.iter().all(|&weight| weight >= 0.0) => {
            Ok(weights.iter().map(|weight| weight / sum).collect())
        }
        _ => Err(Error::input("each row of weights must be 0 or more, and not all 0")),
    }
}

/// Every way to share `units` among `parts`.
fn lattice(parts: usize, units: usize) -> Vec<Vec<usize>> {
    if parts == 1 {
        return vec![vec![units]];
    }
    (0..=units)
        .flat_map(|first| lattice(parts - 1, units - first).into_iter().map(move |rest| [vec![first], rest].concat()))
        .collect()
}

/// The finest lattice on the simplex that has at most `count` vectors, filled up with seeded random ones.
fn spread(axes: usize, count: usize) -> Vec<Vec<f64>> {
    let size = |units: usize| (1..axes).fold(1.0, |size, k| size * (units + k) as f64 / k as f64);
    let units = (1..count).take_while(|&units| size(units) <= count as f64).last().unwrap_or(1);
    let mut vectors: Vec<Vec<f64>> =
        lattice(axes, units).into_iter().map(|shares| shares.into_iter().map(|share| share as f64).collect()).collect();
    let mut random = Random::seed_from_u64(0);
    vectors.resize_with(count, || (0..axes).map(|_| LEAST_WEIGHT - (1.0 - random.random::<f64>()).ln()).collect());
    vectors
        .into_iter()
        .map(|vector| vector.iter().map(|weight| weight / vector.iter().sum::<f64>()).collect())
        .collect()
}

/// Solves `goal` for each vector and improves what it finds. Spread vectors weigh ranges; given ones weigh optima, as `solve --weights` does.
pub fn solve_each(tracer: &Tracer, count: usize, given: &[Vec<f64>], goal: impl Fn(&[Term]) -> Goal + Sync) {
    let Some(payoff) = payoff::table(tracer) else { return };
    let vectors = if given.is_empty() { spread(payoff.len(), count) } else { given.to_vec() };
    tracer.in_parallel(vectors.len(), 1.0, |position, stop| {
        let term = |axis: usize| {
            let Span { ideal, range } = payoff[axis];
            let divisor = if given.is_empty() || ideal.abs() < NO_DIFFERENCE { range } else { ideal.abs() };
            Term { objective: tracer.axes[axis], weight: vectors[position][axis], ideal, divisor }
        };
        let terms: Vec<Term> = (0..payoff.len()).map(term).collect();
        if let Some(found) = tracer.scalarise(goal(&terms), &tracer.unlimited(), &stop.share(SOLVE_SHARE)) {
            tracer.polish(found, stop);
        }
    });
}
