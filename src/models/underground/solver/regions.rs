//! A large-neighbourhood search on layouts: dives once, and then again in one region after another.
//!
//! Layouts are compared by their estimates, and only each round's best is made a plan. It proves nothing.

use rand::RngExt;
use wasteopt_base::Result;
use wasteopt_solver::run::Random;
use wasteopt_solver::search::anneal::{Schedule, Walk, anneal};
use wasteopt_solver::search::ascent::Sizes;

use super::dive::{Diver, Layout};
use super::tuning::{
    CHANCE_OF_STATIONS, FIRST_DIVE_STEPS, HUBS_IN_REGION, HUBS_PER_REGION, REGION_DIVE_STEPS, SPARE_REGIONS,
    STATIONS_IN_REGION,
};

/// Searches until `patience` rounds in a row have not improved the incumbent.
pub fn search(diver: &mut Diver, patience: usize, random: &mut Random) -> Result<()> {
    let run = diver.run;
    let round = Schedule::descent(SPARE_REGIONS + diver.data.hubs.len() / HUBS_PER_REGION);
    let mut realised: Option<Layout> = None;
    let mut stalls = 0;
    while stalls < patience && !run.is_over() {
        let (incumbent, estimate) = (run.value(), diver.best_estimate());
        if diver.best.is_none() {
            diver.best = diver.dive(diver.root.clone(), FIRST_DIVE_STEPS, random);
        } else {
            anneal(diver, round, random, &run.stop);
        }
        if let Some(best) = &diver.best
            && realised.as_ref().is_none_or(|known| known.allowed != best.allowed)
        {
            if diver.realise(best)? {
                realised = Some(best.clone());
            } else {
                log::debug!("a layout gave no plan, and is given up");
                diver.best.clone_from(&realised);
            }
        }
        diver.goes_its_own_way &= diver.best_estimate() < estimate;
        // No dive from a layout that another thread's plan has outdone would get far.
        if !diver.goes_its_own_way && diver.best_estimate() > run.value() {
            diver.best = diver.incumbent_layout();
            realised.clone_from(&diver.best);
        }
        stalls = if run.value() < incumbent || diver.goes_its_own_way { 0 } else { stalls + 1 };
        log::debug!("after a round of dives, {stalls} in a row without gain: {}", run.in_words());
    }
    Ok(())
}

impl Walk for Diver<'_> {
    fn cost(&self) -> f64 {
        self.best_estimate()
    }

    fn step(&mut self, _threshold: f64, random: &mut Random) {
        let Some(mut node) = self.best.clone() else { return };
        free_a_region(self, &mut node.allowed, random);
        if let Some(better) = self.dive(node, REGION_DIVE_STEPS, random) {
            self.best = Some(better);
        }
    }
}

/// Frees the hubs nearest to a random source and, now and then, the stations there with all their hubs.
fn free_a_region(diver: &Diver, sizes: &mut Sizes, random: &mut Random) {
    let data = diver.data;
    let source = random.random_range(0..data.sources.len());
    let hubs = nearest_first(data.feeder_km.row(source));
    let mut is_free = vec![false; hubs.len()];
    for &hub in hubs.iter().take(random.random_range(HUBS_IN_REGION)) {
        is_free[hub] = true;
    }
    if random.random_bool(CHANCE_OF_STATIONS) {
        for station in nearest_first(data.trunk_km.row(hubs[0])).into_iter().take(STATIONS_IN_REGION) {
            sizes[station] = diver.root.allowed[station];
        }
    }
    for trunk in diver.relaxation.built_trunks(sizes) {
        let (least, _) = sizes[trunk.station];
        if least == 0 {
            is_free[trunk.hub] = true;
        }
    }
    for (trunk, range) in diver.relaxation.trunks.iter().zip(&mut sizes[data.stations.len()..]) {
        if is_free[trunk.hub] {
            *range = (0, 1);
        }
    }
}

pub fn nearest_first(km: &[f64]) -> Vec<usize> {
    let mut positions: Vec<usize> = (0..km.len()).collect();
    positions.sort_by(|&a, &b| km[a].total_cmp(&km[b]));
    positions
}
