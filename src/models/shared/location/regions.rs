//! A large-neighbourhood search: keeps the incumbent's sizes, but for the sites nearest to a random source.
//!
//! A dive and a small tree decide those anew. It proves nothing.

use rand::RngExt;
use wasteopt_base::Result;
use wasteopt_solver::run::Random;
use wasteopt_solver::search::anneal::{Schedule, Walk, anneal};
use wasteopt_solver::search::ascent::Sizes;

use super::dive::dive;
use super::located::Located;
use super::root::Root;
use super::tree::{Purpose, branch};
use super::tuning::{
    DIVE_STEPS, FOR_A_REGION, OPEN_SITES_IN_REGION, OPEN_SITES_PER_REGION, REGION_STEPS, SPARE_REGIONS,
};

pub struct Regions<'a, L: Located> {
    pub root: Root<'a, L>,
    per_round: usize,
    random: Random,
}

impl<'a, L: Located> Regions<'a, L> {
    pub fn new(root: Root<'a, L>, random: Random) -> Self {
        let sizes = incumbent_sizes(&root).unwrap_or_default();
        let open_sites = sizes.iter().filter(|&&size| size > 0).count();
        Self { root, per_round: SPARE_REGIONS + open_sites / OPEN_SITES_PER_REGION, random }
    }

    /// Searches one round of regions, and returns whether that improved the incumbent.
    pub fn improve(&mut self) -> bool {
        let run = self.root.engine.run;
        let before = run.value();
        anneal(&mut self.root, Schedule::descent(self.per_round), &mut self.random, &run.stop);
        log::debug!("after {} more regions: {}", self.per_round, run.in_words());
        run.value() < before
    }
}

impl<L: Located> Walk for Root<'_, L> {
    fn cost(&self) -> f64 {
        self.engine.run.value()
    }

    fn step(&mut self, _threshold: f64, random: &mut Random) {
        if let Some(region) = random_region(self, random) {
            // A part that the solver refuses is only a move that failed.
            search_region(self, &region).ok();
        }
    }
}

fn incumbent_sizes<L: Located>(root: &Root<L>) -> Option<Vec<u32>> {
    root.engine.run.best().map(|plan| root.engine.model.sizes_of(&plan))
}

/// `None` without an incumbent.
fn random_region<L: Located>(root: &Root<L>, random: &mut Random) -> Option<Sizes> {
    let sizes = incumbent_sizes(root)?;
    let network = root.engine.model.network();
    let source = random.random_range(0..network.waste.len());
    let mut nearest: Vec<usize> = (0..sizes.len()).collect();
    nearest.sort_by(|&a, &b| network.cost.at(a, source).total_cmp(&network.cost.at(b, source)));
    let mut region: Sizes = sizes.iter().map(|&size| (size, size)).collect();
    let mut open_sites_to_free = random.random_range(OPEN_SITES_IN_REGION);
    for site in nearest {
        region[site] = root.allowed[site];
        open_sites_to_free -= u32::from(sizes[site] > 0);
        if open_sites_to_free == 0 {
            break;
        }
    }
    Some(region)
}

fn search_region<L: Located>(root: &mut Root<L>, region: &Sizes) -> Result<()> {
    let start = root.engine.ascend(&root.ascent, region, REGION_STEPS);
    dive(&mut root.engine, &start, region, DIVE_STEPS)?;
    branch(&mut root.engine, &start, region, FOR_A_REGION, Purpose::Plans)
}
