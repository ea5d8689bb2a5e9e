//! Plans from the Lagrangian: fix the stations and trunk pipes that it wants most, and let the solver lay the feeders.

use rand::RngExt;
use wasteopt_base::Result;
use wasteopt_solver::mip::Milp;
use wasteopt_solver::run::{Random, Run};
use wasteopt_solver::search::anneal::{Schedule, Walk, anneal};
use wasteopt_solver::search::ascent::{Ascent, Dual, Sizes};

use super::relaxation::Relaxation;
use crate::models::underground::data::Underground;
use crate::models::underground::formulation::tight;
use crate::models::underground::plan::Plan;

/// Stations and trunk pipes, all fixed, with the bound that estimates their cost.
#[derive(Clone)]
struct Layout {
    sizes: Sizes,
    ascent: Ascent,
}

pub struct Diver<'a> {
    data: &'a Underground,
    run: &'a Run<Plan>,
    relaxation: Relaxation<'a>,
    allowed: Sizes,
    root: Ascent,
    best: Option<Layout>,
}

impl<'a> Diver<'a> {
    pub fn new(data: &'a Underground, run: &'a Run<Plan>) -> Option<Self> {
        let (relaxation, allowed) = Relaxation::new(data, run.task()).filter(|_| run.task().goal.single().is_some())?;
        Some(Self { data, run, root: Ascent::at(relaxation.first_prices()), relaxation, allowed, best: None })
    }

    /// Raises the bound on the whole problem, and reports it.
    pub fn bound(&mut self, steps: usize) {
        self.root = self.root.raised(&mut self.relaxation, &self.allowed, steps, self.run.cutoff(), &self.run.stop);
        self.run.prove(self.root.bound);
    }

    fn ascend(&mut self, start: &Ascent, allowed: &Sizes, steps: usize) -> Ascent {
        let enough = self.cost().min(self.run.worthwhile());
        start.raised(&mut self.relaxation, allowed, steps, enough, &self.run.stop)
    }

    /// Fixes the stations, then the trunks, a few at a time. `None` once that cannot beat the best layout.
    fn dive(&mut self, mut allowed: Sizes, start: &Ascent, steps: usize, random: &mut Random) -> Option<Layout> {
        let (stations, mut ascent) = (self.data.stations.len(), self.ascend(start, &allowed, 3 * steps));
        for stage in [0..stations, stations..allowed.len()] {
            loop {
                (ascent.bound < self.cost().min(self.run.worthwhile()) && !self.run.is_over()).then_some(())?;
                let free = stage.clone().filter(|&item| allowed[item] == (0, 1));
                let mut wishes: Vec<(f64, usize)> =
                    free.map(|item| (ascent.average_sizes[item] * random.random_range(0.9..1.1), item)).collect();
                wishes.sort_by(|a, b| b.0.total_cmp(&a.0));
                let wished: f64 = wishes.iter().map(|wish| wish.0).sum();
                if wished < 0.6 {
                    let mut closed = allowed.clone();
                    wishes.iter().for_each(|wish| closed[wish.1] = (0, 0));
                    // If doing without the last wish costs more than granting it would, it is granted.
                    let (without, price) = (
                        self.ascend(&ascent, &closed, 4 * steps),
                        if stage.start == 0 { self.data.station_cost } else { self.data.hub_cost },
                    );
                    if wishes.is_empty() || without.bound < ascent.bound + price / self.data.lifetime {
                        (allowed, ascent) = (closed, without);
                        break;
                    }
                }
                let sure = wishes
                    .iter()
                    .take_while(|wish| wish.0 > 0.9)
                    .count()
                    .min(wishes.len() / 3)
                    .min((wished / 2.0) as usize);
                let likely = wishes.iter().take((wished / 8.0) as usize).take_while(|wish| wish.0 > 0.55).count();
                wishes[..sure.max(likely).max(1)].iter().for_each(|wish| self.build(&mut allowed, wish.1));
                ascent = self.ascend(&ascent, &allowed, steps);
            }
        }
        let ascent = self.ascend(&ascent, &allowed, 600);
        (ascent.bound < self.cost() && self.relaxation.can_hold(&allowed)).then_some(Layout { sizes: allowed, ascent })
    }

    /// A trunk pipe rules out its hub's others.
    fn build(&self, allowed: &mut Sizes, item: usize) {
        let stations = self.data.stations.len();
        if allowed[item].1 == 0 {
            return;
        }
        if let Some(hub) = item.checked_sub(stations).map(|trunk| self.relaxation.trunks[trunk].hub) {
            self.relaxation
                .trunks
                .iter()
                .zip(&mut allowed[stations..])
                .filter(|(trunk, _)| trunk.hub == hub)
                .for_each(|(_, range)| *range = (0, 0));
        }
        allowed[item] = (1, 1);
    }

    fn realise(&self, layout: &Layout) -> Result<bool> {
        let mut station_of = vec![None; self.data.hubs.len()];
        let built = self
            .relaxation
            .trunks
            .iter()
            .zip(&layout.sizes[self.data.stations.len()..])
            .filter(|(_, range)| range.0 > 0);
        built.for_each(|(trunk, _)| station_of[trunk.hub] = Some(trunk.station));
        Milp::new(&tight::with_trunks(self.data, self.run.task(), &station_of)?, self.run).dive()
    }

    /// Dives, then dives again in one region after another, and makes a plan of each round's best layout.
    pub fn search(&mut self, patience: usize, random: &mut Random) -> Result<()> {
        let (mut realised, mut stalls) = (None::<Layout>, 0);
        while stalls < patience && !self.run.is_over() {
            let before = self.run.value();
            match &self.best {
                None => self.best = self.dive(self.allowed.clone(), &self.root.clone(), 40, random),
                Some(_) => {
                    anneal(self, Schedule::descent(5 + self.data.hubs.len() / 15), random, &self.run.stop.clone())
                }
            }
            if let Some(layout) =
                self.best.clone().filter(|best| realised.as_ref().is_none_or(|known| known.sizes != best.sizes))
            {
                // A layout that cannot take all the waste after all is given up.
                realised = if self.realise(&layout)? { Some(layout) } else { realised };
                self.best.clone_from(&realised);
            }
            stalls = if self.run.value() < before { 0 } else { stalls + 1 };
        }
        Ok(())
    }
}

impl Walk for Diver<'_> {
    fn cost(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |best| best.ascent.bound)
    }

    /// Frees the hubs nearest to a random source and, now and then, the stations there with all their hubs.
    fn step(&mut self, _threshold: f64, random: &mut Random) {
        let (data, Some(Layout { mut sizes, ascent })) = (self.data, self.best.clone()) else { return };
        let (stations, km) = (data.stations.len(), data.feeder_km.row(random.random_range(0..data.sources.len())));
        let mut nearest: Vec<usize> = data.hubs.positions().collect();
        nearest.sort_by(|&a, &b| km[a].total_cmp(&km[b]));
        let mut is_free = vec![false; nearest.len()];
        nearest.iter().take(random.random_range(12..=40)).for_each(|&hub| is_free[hub] = true);
        if random.random_bool(0.3) {
            let (mut order, km): (Vec<usize>, _) = ((0..stations).collect(), data.trunk_km.row(nearest[0]));
            order.sort_by(|&a, &b| km[a].total_cmp(&km[b]));
            order.into_iter().take(6).for_each(|station| sizes[station] = self.allowed[station]);
        }
        let trunks = &self.relaxation.trunks;
        trunks
            .iter()
            .zip(&sizes[stations..])
            .filter(|(trunk, range)| range.0 > 0 && sizes[trunk.station].0 == 0)
            .for_each(|(trunk, _)| is_free[trunk.hub] = true);
        trunks
            .iter()
            .zip(&mut sizes[stations..])
            .filter(|(trunk, _)| is_free[trunk.hub])
            .for_each(|(_, range)| *range = (0, 1));
        self.best = self.dive(sizes, &ascent, 30, random).or(self.best.take());
    }
}
