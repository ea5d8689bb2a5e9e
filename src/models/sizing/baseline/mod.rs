//! Wan et al.'s (2024) NSGA-II and its improved form, which prove nothing.
//!
//! Their 4.3 says no more of the encoding than that it is of integers. So the genes and their operators (coding.rs),
//! the repair (repair.rs) and the choice of disposal sites (hauls.rs) are our own.

mod coding;
mod hauls;
mod repair;
#[cfg(test)]
mod tests;

pub use coding::Coding;
use wasteopt_solver::run::Task;
use wasteopt_solver::search::metaheuristics::{Plans, Trial, Variant, nsga2};

use super::data::Sizing;
use super::plan::Plan;
use crate::models::contract::{Baseline, Setting};

/// The population, generations, crossover and mutation of the paper's 5.2.
const SETTINGS: &[Setting] = &Setting::genetic(500.0, 150.0, 0.5, 0.1);

pub const BASELINES: [Baseline<Sizing, Plan>; 2] = [
    Baseline { name: "nsga2", settings: SETTINGS, run: |data, trial| evolve(data, trial, Variant::Standard) },
    Baseline { name: "improved-nsga2", settings: SETTINGS, run: |data, trial| evolve(data, trial, Variant::Improved) },
];

fn evolve<'a>(data: &'a Sizing, trial: &mut Trial, variant: Variant) -> Plans<'a, Plan> {
    let coding = Coding::new(data, &Task::new(2));
    if coding.usable.is_empty() {
        return Plans::none();
    }
    let front = nsga2(&coding, trial, variant);
    trial.hand_over(front.into_iter().map(move |genes| coding.plan(&genes)))
}
