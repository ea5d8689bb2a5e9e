//! Hashemi-Amiri et al.'s (2023) four algorithms, which prove nothing.
//!
//! All work on the random keys of their 4.3 (keys.rs). These decode to collecting trips (collection.rs) and to
//! delivering ones (delivery.rs). The paper names no crossover and no mutation, so those in coding.rs are our own.

mod coding;
mod collection;
mod delivery;
mod keys;
#[cfg(test)]
mod tests;

use wasteopt_data::Kind;
use wasteopt_solver::search::metaheuristics::{Plans, Trial, Variant, mokasa, mosa, nsga2};

use self::coding::{Coding, Trips};
use super::data::Routing;
use super::plan::Plan;
use crate::models::contract::{Baseline, Setting};

// The paper's Table 8: each setting's levels, and the one that it chose.

const fn genetic(generations: f64, population: f64) -> [Setting; 4] {
    [
        Setting::new("generations", Kind::Count, generations, [100.0, 200.0, 300.0]),
        Setting::new("population", Kind::Count, population, [100.0, 150.0, 200.0]),
        Setting::new("crossover", Kind::Fraction, 0.8, [0.7, 0.75, 0.8]),
        Setting::new("mutation", Kind::Fraction, 0.05, [0.05, 0.1, 0.15]),
    ]
}

const ITERATIONS: Setting = Setting::new("iterations", Kind::Count, 200.0, [100.0, 200.0, 300.0]);
const TEMPERATURE: Setting = Setting::new("temperature", Kind::Positive, 1000.0, [1000.0, 1500.0, 2000.0]);
const COOLING: Setting = Setting::new("cooling", Kind::Fraction, 0.9, [0.88, 0.9, 0.99]);
const MOKASA: &[Setting] = &[
    ITERATIONS,
    Setting::new("population", Kind::Count, 100.0, [100.0, 150.0, 200.0]),
    Setting::new("swirls", Kind::Count, 15.0, [10.0, 15.0, 20.0]),
    Setting::new("lucky", Kind::Fraction, 0.15, [0.05, 0.1, 0.15]),
    Setting::new("moving", Kind::Fraction, 0.25, [0.2, 0.25, 0.3]),
    Setting { default: 1500.0, ..TEMPERATURE },
    COOLING,
];

pub const BASELINES: [Baseline<Routing, Plan>; 4] = [
    Baseline {
        name: "mosa",
        settings: &[ITERATIONS, TEMPERATURE, COOLING],
        run: |data, trial| run(data, trial, |coding, trial| mosa(coding, trial)),
    },
    Baseline {
        name: "nsga2",
        settings: &genetic(300.0, 200.0),
        run: |data, trial| run(data, trial, |coding, trial| nsga2(coding, trial, Variant::Shares)),
    },
    Baseline {
        name: "nrga",
        settings: &genetic(100.0, 150.0),
        run: |data, trial| run(data, trial, |coding, trial| nsga2(coding, trial, Variant::Ranked)),
    },
    Baseline {
        name: "mokasa",
        settings: MOKASA,
        run: |data, trial| run(data, trial, |coding, trial| mokasa(coding, trial)),
    },
];

fn run<'a>(data: &'a Routing, trial: &mut Trial, algorithm: fn(&Coding, &mut Trial) -> Vec<Trips>) -> Plans<'a, Plan> {
    let coding = Coding::new(data, trial.stop.clone());
    let front = algorithm(&coding, trial);
    trial.hand_over(front.into_iter().map(move |trips| coding.plan(trips)))
}
