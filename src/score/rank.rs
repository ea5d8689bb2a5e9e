//! The best–worst method (Rezaei 2015, 2016), applied to scores as in Hashemi-Amiri et al., 6.2.

use indexmap::IndexMap;
use serde::Serialize;
use wasteopt_base::text::{quoted, unknown};
use wasteopt_base::{Error, Result, Stop};
use wasteopt_solver::program::highs::Highs;
use wasteopt_solver::program::{Linear, Program};

use super::{Score, deviations};

/// Each indicator with how much the best one outweighs it, and how much it outweighs the worst.
///
/// The paper names MID as the best and the number of points as the worst, but prints no numbers: these are assumed.
pub const DEFAULT_COMPARISONS: [(&str, f64, f64); 6] = [
    ("mid", 1.0, 8.0),
    ("hypervolume", 2.0, 4.0),
    ("ms", 3.0, 3.0),
    ("sns", 4.0, 2.0),
    ("seconds", 4.0, 2.0),
    ("points", 8.0, 1.0),
];

#[derive(Debug, Serialize)]
pub struct Placing {
    pub rank: usize,
    pub file: String,
    /// Σ weight · (1 − relative deviation).
    pub score: f64,
}

#[derive(Debug, Serialize)]
pub struct Ranking {
    pub weights: IndexMap<String, f64>,
    /// The optimum of the linear model.
    pub xi: f64,
    /// The least error of the ratios, over the greatest that comparisons of this strength can have.
    pub consistency_ratio: f64,
    pub ranking: Vec<Placing>,
}

/// Minimises ξ with |w(a) − ratio · w(b)| ≤ ξ + `slack` · w(b) for each comparison. Returns the weights, then ξ.
fn least_error(count: usize, comparisons: &[(usize, usize, f64)], slack: f64) -> Result<Vec<f64>> {
    let mut program =
        Program { lower: vec![0.0; count], upper: vec![1.0; count], integer: vec![false; count], ..Program::default() };
    let xi = program.add_column(0.0, f64::INFINITY, false);
    program.rows.push_linear(&Linear::of((0..count).map(|weight| (weight, 1.0)), 0.0), 1.0, 1.0);
    for (&(a, b, ratio), sign) in comparisons.iter().flat_map(|comparison| [(comparison, 1.0), (comparison, -1.0)]) {
        program.rows.push_linear(
            &Linear::of([(a, sign), (b, -sign * ratio - slack), (xi, -1.0)], 0.0),
            f64::NEG_INFINITY,
            0.0,
        );
    }
    let mut highs = Highs::new(&program, &Linear::of([(xi, 1.0)], 0.0), None)?;
    highs.set_number(c"primal_feasibility_tolerance", 1e-10);
    highs.solve(&Stop::after(60.0)).values.ok_or_else(|| Error::internal("the LP of the best–worst method failed"))
}

/// The weights, ξ and the consistency ratio.
fn weigh(judgements: &[(String, f64, f64)]) -> Result<(Vec<f64>, f64, f64)> {
    let extreme = |own: fn(&(String, f64, f64)) -> f64| judgements.iter().position(|judgement| own(judgement) == 1.0);
    let in_scale =
        judgements.iter().all(|(_, below, above)| (1.0..=9.0).contains(below) && (1.0..=9.0).contains(above));
    let Some((best, worst)) =
        extreme(|judgement| judgement.1).zip(extreme(|judgement| judgement.2)).filter(|_| in_scale)
    else {
        return Err(Error::input(
            "comparisons are from 1 to 9; the best indicator has 1 in --best-to-others, and the worst has 1 in --others-to-worst",
        ));
    };
    let comparisons: Vec<_> = judgements
        .iter()
        .enumerate()
        .flat_map(|(other, &(_, below, above))| [(best, other, below), (other, worst, above)])
        .collect();
    let mut weights = least_error(judgements.len(), &comparisons, 0.0)?;
    let xi = weights.pop().unwrap_or_default();
    // For a fixed error of the ratios the first, non-linear model is an LP, so bisection solves it.
    let (mut low, mut high) = (0.0_f64, if xi > 1e-9 { 9.0 } else { 0.0 });
    while high - low > 1e-7 {
        let middle = low.midpoint(high);
        if least_error(judgements.len(), &comparisons, middle)?[judgements.len()] > 1e-10 {
            low = middle
        } else {
            high = middle
        }
    }
    let strength = judgements.iter().map(|judgement| judgement.1.max(judgement.2)).fold(1.0, f64::max);
    let index = (1.0 + 2.0 * strength - (1.0 + 8.0 * strength).sqrt()) / 2.0;
    Ok((weights, xi, if index > 0.0 { high / index } else { 0.0 }))
}

/// `judgements` are as [`DEFAULT_COMPARISONS`].
pub fn rank(fronts: &[Score], judgements: &[(String, f64, f64)]) -> Result<Ranking> {
    let (weights, xi, consistency_ratio) = weigh(judgements)?;
    let mut ranking: Vec<Placing> =
        fronts.iter().map(|front| Placing { rank: 0, file: front.file.clone(), score: 0.0 }).collect();
    for ((name, ..), weight) in judgements.iter().zip(&weights) {
        for ((placing, front), deviation) in ranking.iter_mut().zip(fronts).zip(deviations(fronts, name)) {
            if !front.indicators.contains_key(name) {
                return Err(Error::input(unknown("indicator", name, front.indicators.keys().map(String::as_str))));
            }
            placing.score += weight
                * (1.0
                    - deviation.ok_or_else(|| {
                        Error::at(&front.file, format!("it has no {}; leave that out of the comparisons", quoted(name)))
                    })?);
        }
    }
    ranking.sort_by(|a, b| b.score.total_cmp(&a.score));
    let scores: Vec<f64> = ranking.iter().map(|placing| placing.score).collect();
    ranking
        .iter_mut()
        .for_each(|placing| placing.rank = 1 + scores.iter().filter(|&&score| score > placing.score + 1e-12).count());
    Ok(Ranking {
        weights: judgements.iter().map(|judgement| judgement.0.clone()).zip(weights).collect(),
        xi,
        consistency_ratio,
        ranking,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_weighs(comparisons: [(f64, f64); 3], expected: [f64; 5]) {
        let (weights, xi, ratio) = weigh(&comparisons.map(|(below, above)| (String::new(), below, above))).unwrap();
        for (found, expected) in weights.into_iter().chain([xi, ratio]).zip(expected) {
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
