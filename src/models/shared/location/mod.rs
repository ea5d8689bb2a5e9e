//! Sites built in modules and sources assigned to them: what station placement and station sizing share.
//!
//! A Lagrangian relaxation gives the bounds, a tree over the sites' sizes closes the gap, and the model's
//! own MILP, cut down to a [`Scope`], settles what is left once all sizes are fixed.

pub mod packing;
mod probing;
mod relaxation;
mod strategy;
mod subproblem;
mod tree;

#[cfg(test)]
pub use strategy::prove_by_tree;
pub use strategy::{prove, root_prices, search};

use wasteopt_base::Result;
use wasteopt_data::Matrix;
use wasteopt_solver::mip::Encoding;
use wasteopt_solver::run::Task;
pub use wasteopt_solver::search::ascent::Sizes;

/// What it costs to send a module's load on to one outlet.
#[derive(Clone, Copy, Debug)]
pub struct Route {
    pub outlet: usize,
    pub per_module: f64,
    pub per_tonne: f64,
}

#[derive(Clone, Debug)]
pub struct Site {
    /// The least and the most that one module holds.
    pub lightest: f64,
    pub heaviest: f64,
    /// Never empty if the site can be built.
    pub routes: Vec<Route>,
    /// The second objective, per tonne handled.
    pub burden: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Outlet {
    pub tonnes: f64,
    pub modules: f64,
}

/// A relaxation of the model: every plan is a solution here at no higher cost.
#[derive(Debug)]
pub struct Network {
    pub waste: Vec<f64>,
    /// Per tonne, by site and then source.
    pub cost: Matrix,
    pub sites: Vec<Site>,
    pub outlets: Vec<Outlet>,
    /// The least and the most modules in all.
    pub modules: (u32, u32),
    /// Whether some best plan sends every source whole.
    pub whole: bool,
    pub budget: f64,
}

/// The part of a model that a MILP covers.
#[derive(Clone, Debug)]
pub struct Scope {
    pub sizes: Sizes,
    /// The sites that each source may use.
    pub arcs: Vec<Vec<usize>>,
    /// Whether it may leave out plans that are hard to reach, as nothing is proved from it.
    pub is_rough: bool,
}

impl Scope {
    pub fn arc_count(&self) -> usize {
        self.arcs.iter().map(Vec::len).sum()
    }
}

/// A model that is a [`Network`], with its cost as the first objective and its burden as the second.
pub trait Located {
    type Plan;

    fn network(&self) -> &Network;

    /// The sizes that the task allows.
    fn sizes(&self, task: &Task) -> Sizes;

    fn sizes_of(&self, plan: &Self::Plan) -> Vec<u32>;

    fn restricted(&self, scope: &Scope, task: &Task) -> Result<Encoding<'_, Self::Plan>>;

    /// The MILP of every plan with these sizes.
    fn unrestricted(&self, sizes: Sizes, task: &Task) -> Result<Encoding<'_, Self::Plan>> {
        let network = self.network();
        let usable: Vec<usize> = (0..sizes.len()).filter(|&site| sizes[site].1 > 0).collect();
        // Refused before the arcs are listed.
        wasteopt_solver::program::Builder::new(usable.len() * network.waste.len())?;
        let arcs =
            |source: usize| usable.iter().copied().filter(|&site| network.cost.at(site, source).is_finite()).collect();
        self.restricted(&Scope { arcs: (0..network.waste.len()).map(arcs).collect(), sizes, is_rough: false }, task)
    }
}
