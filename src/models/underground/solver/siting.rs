//! Chooses the stations while the hubs are still fractional. It proves nothing.
//!
//! A station costs as much as dozens of hubs, and a better choice of stations seldom wins in a dive that must also beat
//! hubs that are already well placed. So choices are first compared with each other.

use rand::RngExt;
use wasteopt_solver::run::Random;

use super::dive::Diver;
use super::regions::nearest_first;
use super::tuning::{FIRST_DIVE_STEPS, SITING_DIVES, STATIONS_TO_SITE};

/// Gives `diver` a layout on the best stations that `sitter` finds. That has the rows of reach, which only stations need.
pub fn lay_out(sitter: &mut Diver, diver: &mut Diver, random: &mut Random) {
    let data = sitter.data;
    for _ in 0..=SITING_DIVES {
        let mut node = sitter.best.as_ref().unwrap_or(&sitter.root).clone();
        let around = nearest_first(data.trunk_km.row(random.random_range(0..data.hubs.len())));
        for station in around.into_iter().take(random.random_range(STATIONS_TO_SITE)) {
            node.allowed[station] = sitter.root.allowed[station];
        }
        if let Some(node) = sitter.choose_stations(node, FIRST_DIVE_STEPS, random)
            && sitter.best.as_ref().is_none_or(|best| best.allowed != node.allowed)
            && let Some(better) = sitter.if_best(node)
        {
            log::debug!("better stations, with a bound of {:.2} on their plans", better.ascent.bound);
            sitter.best = Some(better);
        }
    }
    if let Some(sited) = &sitter.best {
        let mut node = diver.root.clone();
        node.allowed.clone_from(&sited.allowed);
        diver.goes_its_own_way = true;
        diver.best = diver.dive(node, FIRST_DIVE_STEPS, random);
    }
}
