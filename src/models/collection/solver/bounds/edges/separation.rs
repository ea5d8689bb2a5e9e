//! Chooses the cuts that a solution of the LP over edges breaks.

use rand::seq::IndexedRandom;
use rustc_hash::FxHashSet;
use wasteopt_solver::run::Random;

use super::clusters::Clusters;
use super::cut::{Broken, Cut, Edge, Support};
use super::rings::Rings;
use crate::models::collection::solver::bounds::needs::Needs;
use crate::models::collection::solver::bounds::network::Network;

/// The bins about which a round looks for cuts.
const SEEDS: usize = 60;
/// They take turns at these shapes.
const LEANS: [f64; 3] = [0.0, 0.5, 1.0];
/// Each slope is a dense row, so a round adds only this many, of which no two have more than this share in common.
const SLOPES: usize = 15;
const MOST_LIKENESS: f64 = 0.8;
/// A set of more stops is large. Those that a round takes from one family hold this many times all bins at most.
const SMALL_SET: usize = 60;
const MOST_COVER: f64 = 0.5;

pub struct Separator<'a> {
    network: &'a Network<'a>,
    needs: &'a Needs,
    random: Random,
    rings: Rings<'a>,
    /// The shortest first.
    tree: Vec<Edge>,
}

impl<'a> Separator<'a> {
    pub fn new(network: &'a Network<'a>, needs: &'a Needs, tree: Vec<Edge>, random: Random) -> Self {
        Self { rings: Rings::new(network, needs), network, needs, tree, random }
    }

    pub fn broken(&mut self, drives: &[(Edge, f64)], with_large_sets: bool) -> Vec<Cut> {
        let data = self.network.data;
        let mut support: Support = vec![Vec::new(); data.hours.len()];
        for &([one, other], times) in drives {
            support[one].push((other, times));
            support[other].push((one, times));
        }
        let (mut villages, mut knots, mut discs, mut slopes) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for count in [data.bins.len(), data.site_nodes().end] {
            villages.extend(Clusters::new(self.needs, &support, count).by_distance(&self.tree));
            knots.extend(Clusters::new(self.needs, &support, count).by_drives());
        }
        if with_large_sets {
            slopes = self.rings.about_facilities(&support);
            for (&seed, lean) in self.network.bins.sample(&mut self.random, SEEDS).zip(LEANS.into_iter().cycle()) {
                let (own_discs, own_slopes) = self.rings.about(seed, lean, &support);
                discs.extend(own_discs);
                slopes.extend(own_slopes);
            }
        }
        let mut chosen = self.steepest(slopes);
        let mut seen = FxHashSet::default();
        for mut family in [villages, knots, discs] {
            family.sort_by(|a, b| b.lack.total_cmp(&a.lack));
            let mut room = (MOST_COVER * self.network.bins.len() as f64) as usize;
            for Broken { cut, .. } in family {
                let size = if cut.heights.len() > SMALL_SET { cut.heights.len() } else { 0 };
                if size <= room && seen.insert(cut.nodes()) {
                    room -= size;
                    chosen.push(cut);
                }
            }
        }
        chosen
    }

    /// Those that lack most, without any that is much like one before it.
    fn steepest(&self, mut slopes: Vec<Broken>) -> Vec<Cut> {
        slopes.sort_by(|a, b| b.lack.total_cmp(&a.lack));
        let mut chosen: Vec<Cut> = Vec::new();
        for Broken { cut, .. } in slopes {
            if chosen.len() < SLOPES && chosen.iter().all(|other| cut.likeness(other) < MOST_LIKENESS) {
                chosen.push(cut);
            }
        }
        chosen
    }
}
