//! Liang and Liu's (2018, 3.2) genetic algorithm on coordinates, run for each number of stations. It proves nothing.
//!
//! judge.rs prices a chromosome by the best flows for its stations, and evolution.rs breeds the chromosomes.

mod evolution;
mod judge;
#[cfg(test)]
mod tests;

use wasteopt_solver::search::metaheuristics::{Plans, Trial};

use self::evolution::Evolution;
use self::judge::Judge;
use super::data::Placement;
use super::plan::Plan;
use super::solver::field::Field;
use super::solver::useful_counts;
use crate::models::contract::{Baseline, Setting};

/// With the population, generations, crossover and mutation of the paper's 4.1.
pub const BASELINE: Baseline<Placement, Plan> =
    Baseline { name: "ga", settings: &Setting::genetic(200.0, 500.0, 0.6, 0.1), run: enumerate };

/// The paper's enumeration rule. Each count gets an equal part of the time that is left.
fn enumerate<'a>(data: &'a Placement, trial: &mut Trial) -> Plans<'a, Plan> {
    let Some(terms) = data.anywhere else { return Plans::none() };
    let Ok(counts) = useful_counts(data, terms) else { return Plans::none() };
    let field = Field::new(data, terms);
    let mut judge = Judge::new(&field);
    let last = *counts.end();
    for stations in counts {
        let turn = trial.stop.share(1.0 / (last + 1 - stations) as f64);
        Evolution::new(&mut judge, trial, turn).run(stations);
        if trial.stop.is_due() {
            break;
        }
    }
    trial.hand_over(judge.into_plan().into_iter())
}
