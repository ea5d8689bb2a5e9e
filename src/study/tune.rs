//! Taguchi's method on an algorithm's parameters (Hashemi-Amiri et al., 5).

use std::sync::Mutex;

use indexmap::IndexMap;
use serde::Serialize;
use wasteopt_base::pareto::{extent, non_dominated};
use wasteopt_base::text::unknown;
use wasteopt_base::{Error, Result, parallel};
use wasteopt_solver::run::Point;

use crate::score::{maximum_spread, mean_ideal_distance};
use crate::solve::{Instance, LONG_LIMIT, Options, Request, Stopped};

#[derive(Debug, Serialize)]
pub struct Experiment {
    pub parameters: IndexMap<&'static str, f64>,
    /// One for each seed; null where no plan was found.
    pub responses: Vec<Option<f64>>,
    pub signal_to_noise: f64,
}

#[derive(Debug, Serialize)]
pub struct Effect {
    pub levels: [f64; 3],
    /// The mean over the experiments at each level.
    pub signal_to_noise: [f64; 3],
}

#[derive(Debug, Serialize)]
pub struct Tuning {
    pub algorithm: String,
    pub array: String,
    pub response: &'static str,
    pub experiments: Vec<Experiment>,
    pub effects: IndexMap<&'static str, Effect>,
    /// Each parameter at its level with the highest ratio.
    pub best: IndexMap<&'static str, f64>,
    pub warnings: Vec<String>,
}

/// L9 for up to 4 factors and L27 for up to 13: rows are the vectors over GF(3), and columns its directions.
fn orthogonal_array(factors: usize) -> Vec<Vec<usize>> {
    let digits = if factors <= 4 { 2 } else { 3 };
    let vector = |index: usize| (0..digits).map(|digit| index / 3_usize.pow(digit) % 3).collect::<Vec<usize>>();
    let all = || (0..3_usize.pow(digits)).map(vector);
    let directions: Vec<Vec<usize>> =
        all().filter(|vector| vector.iter().find(|&&digit| digit != 0) == Some(&1)).take(factors).collect();
    all()
        .map(|row| {
            directions
                .iter()
                .map(|direction| row.iter().zip(direction).map(|(a, b)| a * b).sum::<usize>() % 3)
                .collect()
        })
        .collect()
}

/// Eq. 56, for a response in which less is better.
fn signal_to_noise(responses: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = responses.len() as f64;
    -10.0 * (responses.map(|response| response * response).sum::<f64>() / count).max(1e-300).log10()
}

/// The mirrored objectives of the plans that no other dominates.
fn vectors(points: Vec<Point>) -> Vec<Vec<f64>> {
    non_dominated(points.into_iter().map(|point| point.objectives).collect(), Vec::as_slice)
}

/// `levels` replace the paper's for some parameters. Each experiment is run with `repeats` seeds.
///
/// `None` if the runs were stopped before any had a plan.
pub fn tune(
    instance: &Instance,
    algorithm: &str,
    levels: &[(String, [f64; 3])],
    repeats: usize,
    options: &Options,
) -> Result<Option<Tuning>> {
    let (request, mut settings) =
        (Request::new(instance, options, LONG_LIMIT)?, instance.algorithm(algorithm)?.1.to_vec());
    for (name, levels) in levels {
        let refusal = Error::input(unknown("parameter", name, settings.iter().map(|setting| setting.name)));
        settings.iter_mut().find(|setting| setting.name == name).ok_or(refusal)?.levels = *levels;
    }
    let array = orthogonal_array(settings.len());
    let parameters = |row: usize| {
        settings
            .iter()
            .zip(&array[row])
            .map(|(setting, &level)| (setting.name, setting.levels[level]))
            .collect::<IndexMap<_, _>>()
    };
    let (runs, cut_short) =
        (Mutex::new(vec![Ok(Vec::new()); array.len() * repeats]), Mutex::new(array.len() * repeats));
    parallel::each(array.len() * repeats, request.threads, &request.stop, |run, stop| {
        let changes: Vec<(String, f64)> =
            parameters(run % array.len()).into_iter().map(|(name, value)| (name.to_owned(), value)).collect();
        let own = Options {
            seed: options.seed.wrapping_add((run / array.len()) as u64),
            time_limit: Some(stop.seconds_left().max(1e-3)),
            started: None,
            ..options.clone()
        };
        let outcome = Request::new(instance, &own, 0.0)
            .and_then(|one| instance.run_algorithm(algorithm, &changes, &one, &request.stop));
        if outcome.as_ref().is_ok_and(|outcome| outcome.stopped == Stopped::Heuristic) {
            *parallel::lock(&cut_short) -= 1;
        }
        parallel::lock(&runs)[run] = outcome.map(|outcome| vectors(outcome.points));
    });
    let runs: Vec<Vec<Vec<f64>>> = parallel::lock(&runs).drain(..).collect::<Result<_>>()?;
    let count = instance.objectives().len();
    let ranges = extent(count, runs.iter().flatten().map(Vec::as_slice));
    // Eq. 57: convergence over variety, against the ranges of all runs together.
    let response = |front: &Vec<Vec<f64>>| {
        front.first().map(|first| {
            if count == 1 {
                first[0]
            } else {
                mean_ideal_distance(front, &ranges) / maximum_spread(front, &ranges).max(1e-3)
            }
        })
    };
    let cut_short = *parallel::lock(&cut_short);
    if cut_short > 0 && runs.iter().all(Vec::is_empty) {
        return Ok(None);
    }
    let worst = runs.iter().filter_map(response).reduce(f64::max).ok_or_else(|| {
        Error::input("no run found a plan, so there is nothing to compare; check the instance, or give other --levels")
    })?;
    let experiment = |row: usize| {
        let responses: Vec<Option<f64>> = runs.iter().skip(row).step_by(array.len()).map(response).collect();
        Experiment {
            parameters: parameters(row),
            signal_to_noise: signal_to_noise(responses.iter().map(|response| response.unwrap_or(2.0 * worst))),
            responses,
        }
    };
    let experiments: Vec<Experiment> = (0..array.len()).map(experiment).collect();
    let mean_at = |factor: usize, level: usize| {
        array
            .iter()
            .zip(&experiments)
            .filter(|(row, _)| row[factor] == level)
            .map(|(_, of)| of.signal_to_noise)
            .sum::<f64>()
            * 3.0
            / array.len() as f64
    };
    let effects: IndexMap<_, _> = settings
        .iter()
        .enumerate()
        .map(|(factor, setting)| {
            (
                setting.name,
                Effect { levels: setting.levels, signal_to_noise: [0, 1, 2].map(|level| mean_at(factor, level)) },
            )
        })
        .collect();
    let best_level = |effect: &Effect| {
        effect.levels
            [(0..3).rev().max_by(|&a, &b| effect.signal_to_noise[a].total_cmp(&effect.signal_to_noise[b])).unwrap_or(0)]
    };
    Ok(Some(Tuning {
        algorithm: algorithm.to_owned(),
        array: format!("L{}", array.len()),
        response: if count == 1 { "value" } else { "mid / ms" },
        best: effects.iter().map(|(&name, effect)| (name, best_level(effect))).collect(),
        warnings: request
            .warnings
            .into_iter()
            .chain((cut_short > 0).then(|| {
                format!("the time limit cut {cut_short} of the {} runs short, which biases the result", runs.len())
            }))
            .collect(),
        experiments,
        effects,
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_two_columns_hold_each_pair_of_levels_equally_often() {
        for (factors, rows) in [(3, 9), (4, 9), (7, 27), (13, 27)] {
            let array = orthogonal_array(factors);
            assert_eq!((array.len(), array[0].len()), (rows, factors));
            for (a, b, pair) in
                (0..factors).flat_map(|a| (0..a).flat_map(move |b| (0..9).map(move |pair| (a, b, pair))))
            {
                assert_eq!(array.iter().filter(|row| 3 * row[a] + row[b] == pair).count(), rows / 9);
            }
        }
    }

    #[test]
    fn the_ratio_follows_the_mean_square() {
        assert!((signal_to_noise([2.0, 14.0].into_iter()) + 20.0).abs() < 1e-12);
    }
}
