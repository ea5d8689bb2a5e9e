//! Plans from the Lagrangian: the shared dive decides the stations and then the trunks, and the MILP lays the feeders.
//!
//! Only the root's bound holds for the whole problem, and only it is reported. A layout's bound estimates its cost.

use std::ops::Range;

use rand::RngExt;
use wasteopt_base::Result;
use wasteopt_solver::mip::Milp;
use wasteopt_solver::run::{Random, Run};
use wasteopt_solver::search::ascent::{Ascent, Dual, Sizes};
use wasteopt_solver::search::dive::{self, Batches, Dive, Node, Settings};

use super::relaxation::Relaxation;
use super::tuning::{
    CLOSING_STEPS_FACTOR, DIVE_ENDS_BELOW, FACILITIES_PER_LIKELY, LAYOUT_STEPS, NOISE, OPENING_STEPS_FACTOR,
};
use crate::models::underground::data::Underground;
use crate::models::underground::formulation::tight;
use crate::models::underground::plan::Plan;

/// A node in which all stations and trunk pipes are decided.
pub type Layout = Node;

pub struct Diver<'a> {
    pub(super) data: &'a Underground,
    pub(super) run: &'a Run<Plan>,
    pub(super) relaxation: Relaxation<'a>,
    /// All that the task allows.
    pub(super) root: Node,
    pub(super) best: Option<Layout>,
    /// Whether a dive goes on where it cannot beat the incumbent, for a layout that is yet to be improved.
    pub(super) goes_its_own_way: bool,
}

impl<'a> Diver<'a> {
    /// `None` unless the goal is the cost itself, and a hub can hold something.
    pub fn new(data: &'a Underground, run: &'a Run<Plan>) -> Option<Self> {
        run.task().goal.single()?;
        let relaxation = Relaxation::new(data, run.task())?;
        let root = Node { allowed: relaxation.allowed(run.task()), ascent: Ascent::at(relaxation.first_prices()) };
        Some(Self { data, run, relaxation, root, best: None, goes_its_own_way: false })
    }

    /// One with the rows of reach, which goes on from this one's root.
    pub fn with_reach(&self) -> Option<Self> {
        let relaxation = Relaxation::new(self.data, self.run.task())?.with_reach();
        let mut root = self.root.clone();
        root.ascent.prices.resize(relaxation.weights().len(), 0.0);
        Some(Self { relaxation, root, best: None, ..*self })
    }

    /// Raises the bound on the whole problem, and reports it.
    pub fn raise_root(&mut self, steps: usize) {
        let Node { allowed, ascent } = &mut self.root;
        *ascent = ascent.raised(&mut self.relaxation, allowed, steps, self.run.cutoff(), &self.run.stop);
        self.run.prove(ascent.bound);
        log::debug!("the root's ascent {ascent}: {}", self.run.in_words());
    }

    /// The best layout's estimate; infinite if there is none.
    pub(super) fn best_estimate(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |best| best.ascent.bound)
    }

    /// The bound from which a dive can beat neither the best layout nor the incumbent.
    fn target(&self) -> f64 {
        if self.goes_its_own_way { self.best_estimate() } else { self.best_estimate().min(self.run.worthwhile()) }
    }

    /// Decides all that `node` leaves open. `None` unless that beats the best layout.
    pub(super) fn dive(&mut self, node: Node, steps: usize, random: &mut Random) -> Option<Layout> {
        let node = self.choose_stations(node, steps, random)?;
        let trunks = self.data.stations.len()..node.allowed.len();
        let node = self.choose(node, trunks, self.data.hub_cost, steps, random)?;
        self.if_best(node)
    }

    /// Decides the stations that `node` leaves open. `None` once that cannot beat the best layout.
    pub(super) fn choose_stations(&mut self, mut node: Node, steps: usize, random: &mut Random) -> Option<Node> {
        node.ascent = self.ascend(&node.ascent, &node.allowed, OPENING_STEPS_FACTOR * steps);
        self.choose(node, 0..self.data.stations.len(), self.data.station_cost, steps, random)
    }

    fn choose(
        &mut self,
        node: Node,
        items: Range<usize>,
        building_cost: f64,
        steps: usize,
        random: &mut Random,
    ) -> Option<Node> {
        let settings = Settings {
            batches: Batches::Cautious,
            units_per_likely: FACILITIES_PER_LIKELY,
            steps,
            ends_below: DIVE_ENDS_BELOW,
            closing_steps: CLOSING_STEPS_FACTOR * steps,
            unit_cost: Some(building_cost / self.data.lifetime),
        };
        dive::dive(self, node, items, &settings, || random.random_range(NOISE))
    }

    /// The node with a precise estimate, if that is the best so far.
    pub(super) fn if_best(&mut self, mut node: Node) -> Option<Node> {
        node.ascent = self.ascend(&node.ascent, &node.allowed, LAYOUT_STEPS);
        let is_better = node.ascent.bound < self.best_estimate() && self.relaxation.can_hold(&node.allowed);
        is_better.then_some(node)
    }

    /// The layout of the run's incumbent.
    pub(super) fn incumbent_layout(&mut self) -> Option<Layout> {
        let (data, plan) = (self.data, self.run.best()?);
        let mut station_of = vec![None; data.hubs.len()];
        let mut allowed = vec![(0, 0); data.stations.len()];
        for hub in &plan.hubs {
            let station = data.stations.find(&hub.station)?;
            station_of[data.hubs.find(&hub.id)?] = Some(station);
            allowed[station] = (1, 1);
        }
        let is_built = self.relaxation.trunks.iter().map(|trunk| station_of[trunk.hub] == Some(trunk.station));
        allowed.extend(is_built.map(|is_built| (is_built.into(), is_built.into())));
        let start = &self.best.as_ref().unwrap_or(&self.root).ascent;
        let ascent = start.raised(&mut self.relaxation, &allowed, LAYOUT_STEPS, self.run.value(), &self.run.stop);
        Some(Layout { allowed, ascent })
    }

    /// Offers a plan with this layout. False if the layout cannot take all the waste after all.
    pub(super) fn realise(&self, layout: &Layout) -> Result<bool> {
        let mut station_of = vec![None; self.data.hubs.len()];
        for trunk in self.relaxation.built_trunks(&layout.allowed) {
            station_of[trunk.hub] = Some(trunk.station);
        }
        Milp::new(&tight::with_trunks(self.data, self.run.task(), &station_of)?, self.run).dive()
    }
}

impl Dive for Diver<'_> {
    fn ascend(&mut self, start: &Ascent, allowed: &Sizes, steps: usize) -> Ascent {
        let target = self.target();
        start.raised(&mut self.relaxation, allowed, steps, target, &self.run.stop)
    }

    fn is_promising(&self, bound: f64) -> bool {
        bound < self.target() && !self.run.is_over()
    }

    /// A trunk pipe rules out its hub's others, even those that come later in the same batch.
    fn build(&self, allowed: &mut Sizes, item: usize) {
        let (_, most) = allowed[item];
        if most == 0 {
            return;
        }
        let stations = self.data.stations.len();
        if let Some(position) = item.checked_sub(stations) {
            let trunks = &self.relaxation.trunks;
            for (trunk, range) in trunks.iter().zip(&mut allowed[stations..]) {
                if trunk.hub == trunks[position].hub {
                    *range = (0, 0);
                }
            }
        }
        allowed[item] = (1, 1);
    }
}
