//! Ranking scored fronts by their weighted relative deviations, as in Hashemi-Amiri et al. 2023, 6.2.

use indexmap::IndexMap;
use serde::Serialize;
use wasteopt_base::text::{quoted, unknown};
use wasteopt_base::{Error, Result};

use super::best_worst::{Judgement, Weighing, weigh};
use super::scores::{Score, Scores, deviations};

/// The paper names MID as the best and the number of points as the worst, but prints no numbers: these are assumed.
const USUAL_JUDGEMENTS: [Judgement; 6] = [
    Judgement { name: "mid", below_best: 1.0, above_worst: 8.0 },
    Judgement { name: "hypervolume", below_best: 2.0, above_worst: 4.0 },
    Judgement { name: "ms", below_best: 3.0, above_worst: 3.0 },
    Judgement { name: "sns", below_best: 4.0, above_worst: 2.0 },
    Judgement { name: "seconds", below_best: 4.0, above_worst: 2.0 },
    Judgement { name: "points", below_best: 8.0, above_worst: 1.0 },
];
/// Scores are from 0 to 1. Two that differ by less than this differ by rounding alone, and share a rank.
const SAME_SCORE: f64 = 1e-12;

/// The options of `wasteopt rank`. Start from [`RankOptions::default`], which has the command's assumed comparisons.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RankOptions {
    /// From 1 to 9: how much the most important indicator outweighs each.
    pub best_to_others: Vec<(String, f64)>,
    /// From 1 to 9: how much each of the same indicators outweighs the least important.
    pub others_to_worst: Vec<(String, f64)>,
}

/// One front of a [`Ranking`].
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct RankedFront {
    /// From 1. Fronts with the same score share one.
    pub rank: usize,
    /// As in its [`Score`].
    pub file: String,
    /// Σ weight · (1 − relative deviation), from 0 to 1.
    pub score: f64,
}

/// Fronts in order of merit. It serialises as `rank --json` prints it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Ranking {
    /// By indicator. They add up to 1.
    pub weights: IndexMap<String, f64>,
    /// The optimum of the linear model.
    pub xi: f64,
    /// The least error of the ratios, over the greatest that comparisons of this strength can have.
    pub consistency_ratio: f64,
    /// The best first.
    pub ranking: Vec<RankedFront>,
}

/// Ranks scored fronts, with the indicators weighed by the best–worst method.
///
/// ```
/// use wasteopt::{Points, RankOptions, ScoreOptions};
///
/// let objectives = ["cost", "noise"];
/// let poor = Points::rows(&objectives, [[5.0, 8.0]]).name("poor");
/// let good = Points::rows(&objectives, [[1.0, 9.0], [3.0, 5.0], [6.0, 2.0]]).name("good");
/// let scores = wasteopt::score(&[poor, good.clone()], &good, &ScoreOptions::default())?;
///
/// let ranking = wasteopt::rank(&scores, &RankOptions::default())?.ranking;
/// assert_eq!((ranking[0].rank, ranking[0].file.as_str()), (1, "good"));
/// # Ok::<(), wasteopt::Error>(())
/// ```
pub fn rank(scores: &Scores, options: &RankOptions) -> Result<Ranking> {
    let fronts = &scores.fronts;
    let judgements = judgements(fronts, options)?;
    let Weighing { weights, xi, consistency_ratio } = weigh(&judgements)?;
    let mut totals = vec![0.0; fronts.len()];
    for (Judgement { name, .. }, weight) in judgements.iter().zip(&weights) {
        for ((total, front), deviation) in totals.iter_mut().zip(fronts).zip(deviations(fronts, name)) {
            *total += weight * (1.0 - deviation.ok_or_else(|| lacking(front, name))?);
        }
    }
    let ranked = |(front, &score): (&Score, &f64)| {
        let better = totals.iter().filter(|&&other| other > score + SAME_SCORE).count();
        RankedFront { rank: better + 1, file: front.file.clone(), score }
    };
    let mut ranking: Vec<RankedFront> = fronts.iter().zip(&totals).map(ranked).collect();
    ranking.sort_by(|a, b| b.score.total_cmp(&a.score));
    let weights = judgements.iter().map(|judgement| judgement.name.to_owned()).zip(weights).collect();
    Ok(Ranking { weights, xi, consistency_ratio, ranking })
}

fn judgements<'a>(fronts: &[Score], options: &'a RankOptions) -> Result<Vec<Judgement<'a>>> {
    let RankOptions { best_to_others, others_to_worst } = options;
    if best_to_others.is_empty() && others_to_worst.is_empty() {
        // Only a result says how long it took.
        let are_all_timed = fronts.iter().all(|front| front.get("seconds").is_some());
        return Ok(USUAL_JUDGEMENTS.into_iter().filter(|usual| usual.name != "seconds" || are_all_timed).collect());
    }
    let paired = |(name, below_best): &'a (String, f64)| {
        let &(_, above_worst) = others_to_worst.iter().find(|(other, _)| other == name)?;
        Some(Judgement { name, below_best: *below_best, above_worst })
    };
    match best_to_others.iter().map(paired).collect::<Option<Vec<_>>>() {
        Some(judgements) if judgements.len() >= others_to_worst.len() => Ok(judgements),
        _ => Err(Error::input("--best-to-others and --others-to-worst must name the same indicators")),
    }
}

/// Why a front has no value of this indicator.
fn lacking(front: &Score, indicator: &str) -> Error {
    if front.indicators.contains_key(indicator) {
        Error::at(&front.file, format!("it has no {}; leave that out of the comparisons", quoted(indicator)))
    } else {
        Error::input(unknown("indicator", indicator, front.indicators.keys().map(String::as_str)))
    }
}
