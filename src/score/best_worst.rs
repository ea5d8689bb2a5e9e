//! Weights from comparisons with the best and the worst criterion: the best–worst method (Rezaei 2015, 2016).
//!
//! The weights and ξ are the optimum of the linear model. The consistency ratio belongs to the first, non-linear one.

use wasteopt_base::{Error, Result, Stop};
use wasteopt_solver::program::highs::Highs;
use wasteopt_solver::program::{Linear, Program};

/// Comparisons run from 1, for equally important, to this.
const STRONGEST: f64 = 9.0;
/// An optimum of the linear model below this is rounding, and the comparisons are fully consistent.
const CONSISTENT_XI: f64 = 1e-9;
/// The LPs' feasibility tolerance, the least that HiGHS takes. A ξ below it counts as 0.
const LP_TOLERANCE: f64 = 1e-10;
/// The bisection ends at this width, well past the digits that are shown.
const RATIO_PRECISION: f64 = 1e-7;
/// Only a guard, as each LP has a handful of columns.
const LP_SECONDS: f64 = 60.0;

/// How important one criterion is.
#[derive(Clone, Copy)]
pub struct Judgement<'a> {
    pub name: &'a str,
    /// How much the most important one outweighs it.
    pub below_best: f64,
    /// How much it outweighs the least important one.
    pub above_worst: f64,
}

pub struct Weighing {
    /// In the order of the judgements. They add up to 1.
    pub weights: Vec<f64>,
    pub xi: f64,
    pub consistency_ratio: f64,
}

/// That one criterion's weight should be `ratio` times another's.
struct Comparison {
    heavier: usize,
    lighter: usize,
    ratio: f64,
}

pub fn weigh(judgements: &[Judgement]) -> Result<Weighing> {
    let comparisons = comparisons(judgements).ok_or_else(|| {
        Error::input(
            "comparisons are from 1 to 9; the best indicator has 1 in --best-to-others, and the worst has 1 in --others-to-worst",
        )
    })?;
    let (weights, xi) = least_error(judgements.len(), &comparisons, 0.0)?;
    let error = if xi > CONSISTENT_XI { least_error_of_ratios(judgements.len(), &comparisons)? } else { 0.0 };
    // The consistency index: the greatest error that comparisons of this strength can have.
    let strength = comparisons.iter().map(|comparison| comparison.ratio).fold(1.0, f64::max);
    let index = (1.0 + 2.0 * strength - (1.0 + 8.0 * strength).sqrt()) / 2.0;
    Ok(Weighing { weights, xi, consistency_ratio: if index > 0.0 { error / index } else { 0.0 } })
}

/// `None` if there is no best or no worst criterion, or if a judgement is off the scale.
fn comparisons(judgements: &[Judgement]) -> Option<Vec<Comparison>> {
    let best = judgements.iter().position(|judgement| judgement.below_best == 1.0)?;
    let worst = judgements.iter().position(|judgement| judgement.above_worst == 1.0)?;
    let mut comparisons = Vec::new();
    for (other, judgement) in judgements.iter().enumerate() {
        comparisons.push(Comparison { heavier: best, lighter: other, ratio: judgement.below_best });
        comparisons.push(Comparison { heavier: other, lighter: worst, ratio: judgement.above_worst });
    }
    let is_on_scale = comparisons.iter().all(|comparison| (1.0..=STRONGEST).contains(&comparison.ratio));
    is_on_scale.then_some(comparisons)
}

/// The weights w and the least ξ with |w(heavier) − ratio · w(lighter)| ≤ ξ + `slack` · w(lighter) in each comparison.
fn least_error(count: usize, comparisons: &[Comparison], slack: f64) -> Result<(Vec<f64>, f64)> {
    let mut program =
        Program { lower: vec![0.0; count], upper: vec![1.0; count], integer: vec![false; count], ..Program::default() };
    let xi = program.add_column(0.0, f64::INFINITY, false);
    program.rows.push_linear(&Linear::of((0..count).map(|weight| (weight, 1.0)), 0.0), 1.0, 1.0);
    for &Comparison { heavier, lighter, ratio } in comparisons {
        for sign in [1.0, -1.0] {
            let excess = Linear::of([(heavier, sign), (lighter, -sign * ratio - slack), (xi, -1.0)], 0.0);
            program.rows.push_linear(&excess, f64::NEG_INFINITY, 0.0);
        }
    }
    let mut highs = Highs::new(&program, &Linear::of([(xi, 1.0)], 0.0), None)?;
    highs.set_number(c"primal_feasibility_tolerance", LP_TOLERANCE);
    let values = highs.solve(&Stop::after(LP_SECONDS)).values;
    let values = values.ok_or_else(|| Error::internal("the LP of the best–worst method failed"))?;
    Ok((values[..count].to_vec(), values[xi]))
}

/// The optimum of the non-linear model. For a fixed error of the ratios that is an LP, so bisection solves it.
fn least_error_of_ratios(count: usize, comparisons: &[Comparison]) -> Result<f64> {
    let (mut too_small, mut enough) = (0.0_f64, STRONGEST);
    while enough - too_small > RATIO_PRECISION {
        let middle = too_small.midpoint(enough);
        let (_, xi) = least_error(count, comparisons, middle)?;
        if xi > LP_TOLERANCE {
            too_small = middle;
        } else {
            enough = middle;
        }
    }
    Ok(enough)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_weighs(comparisons: [(f64, f64); 3], expected: [f64; 5]) {
        let judgements = comparisons.map(|(below_best, above_worst)| Judgement { name: "", below_best, above_worst });
        let Weighing { weights, xi, consistency_ratio } = weigh(&judgements).unwrap();
        for (found, expected) in weights.into_iter().chain([xi, consistency_ratio]).zip(expected) {
            assert!((found - expected).abs() < 1e-5, "{found} is not {expected}");
        }
    }

    #[test]
    fn consistent_comparisons_give_their_ratios() {
        assert_weighs([(1.0, 8.0), (2.0, 4.0), (8.0, 1.0)], [8.0 / 13.0, 4.0 / 13.0, 1.0 / 13.0, 0.0, 0.0]);
    }

    /// The binding rows are a − 2b = −ξ, b − 5c = −ξ and a − 8c = ξ, so a : b : c : ξ = 17 : 9 : 2 : 1.
    /// For the ratios, (2 − ξ)(5 − ξ) = 8 + ξ gives ξ = 4 − √14, over an index of (17 − √65) / 2.
    #[test]
    fn inconsistent_comparisons_give_the_least_error() {
        let ratio = (4.0 - 14f64.sqrt()) / ((17.0 - 65f64.sqrt()) / 2.0);
        assert_weighs([(1.0, 8.0), (2.0, 5.0), (8.0, 1.0)], [17.0 / 28.0, 9.0 / 28.0, 2.0 / 28.0, 1.0 / 28.0, ratio]);
    }
}
