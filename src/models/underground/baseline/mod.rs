//! GGA-GVNS (Liu et al. 2023, section 5), which proves nothing.
//!
//! GGA is a genetic algorithm on the locations, with greedy allocation. Its last generation starts GVNS, a genetic
//! algorithm on all decisions (genetic.rs and coding.rs) with a variable neighbourhood search (neighbourhoods.rs).

mod coding;
mod genetic;
mod neighbourhoods;
mod network;
#[cfg(test)]
mod tests;

use wasteopt_solver::search::metaheuristics::{Plans, Trial};

use self::genetic::Population;
use self::network::{Network, Region};
use super::data::Underground;
use super::plan::Plan;
use crate::models::contract::{Baseline, Setting};

/// The population and the generations are those of the paper's 6.1. It gives no rates, so these are usual ones.
pub const BASELINE: Baseline<Underground, Plan> =
    Baseline { name: "gga-gvns", settings: &Setting::genetic(200.0, 100.0, 0.8, 0.1), run };

/// The most of the time that GGA takes, so that GVNS has its turn under a short limit too.
const GGA_SHARE: f64 = 0.5;

fn run<'a>(data: &'a Underground, trial: &mut Trial) -> Plans<'a, Plan> {
    let Some(region) = Region::new(data) else { return Plans::none() };
    let best = gga_gvns(&region, trial);
    trial.hand_over(std::iter::once(region.plan(&best)))
}

fn gga_gvns(region: &Region, trial: &mut Trial) -> Network {
    let mut population = Population::random(region, trial);
    let first_turn = trial.stop.share(GGA_SHARE);
    population.gga(trial, &first_turn);
    population.gvns(trial);
    log::debug!("the search ends with {population}");
    population.best().clone()
}
