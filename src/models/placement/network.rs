//! Placement on given sites as a location [`Network`]: a station is a site with one module or none.

use wasteopt_base::Result;
use wasteopt_data::Matrix;
use wasteopt_solver::mip::Encoding;
use wasteopt_solver::run::Task;
use wasteopt_solver::search::ascent::Sizes;

use super::data::Placement;
use super::formulation::tight;
use super::plan::Plan;
use crate::models::shared::location::{Located, Network, Outlet, Route, Scope, Site};

impl Located for Placement {
    type Plan = Plan;

    fn network(&self) -> &Network {
        self.network.get_or_init(|| network(self))
    }

    fn sizes(&self, task: &Task) -> Sizes {
        let range = |station: usize| match task.fixed(station) {
            Some(true) => (1, 1),
            Some(false) => (0, 0),
            None => (0, 1),
        };
        self.stations.positions().map(range).chain(self.gates().map(|_| (1, 1))).collect()
    }

    fn sizes_of(&self, plan: &Plan) -> Vec<u32> {
        self.open_in(plan).into_iter().map(u32::from).chain(self.gates().map(|_| 1)).collect()
    }

    fn restricted(&self, scope: &Scope, _task: &Task) -> Result<Encoding<'_, Plan>> {
        tight::formulate(self, scope)
    }
}

fn network(data: &Placement) -> Network {
    let total = data.total_waste();
    // Without landfills, one outlet takes everything for nothing.
    let outlet_capacities = if data.landfills.is_empty() { &[f64::INFINITY][..] } else { &data.landfill_capacity };
    let mut capacities = data.terms.iter().map(|terms| &terms.capacity).chain(outlet_capacities);
    // Then each source's cheapest way is open to all of its waste, and splitting gains nothing.
    let no_capacity_binds = capacities.all(|&capacity| capacity >= total);
    let gates = data.gates().len() as f64;
    Network {
        waste: data.waste.clone(),
        cost: Matrix::from_fn(data.sites.len(), data.sources.len(), |station, source| data.tonne_cost(source, station)),
        sites: data.sites.positions().map(|station| site(data, station, total)).collect(),
        outlets: outlet_capacities.iter().map(|&tonnes| Outlet { tonnes, modules: f64::INFINITY }).collect(),
        overflows: Vec::new(),
        modules: ((data.min_stations.max(data.fewest_stations()) + gates) as u32, (data.max_stations + gates) as u32),
        whole: data.whole || no_capacity_binds,
        budget: f64::INFINITY,
    }
}

fn site(data: &Placement, station: usize, total_waste: f64) -> Site {
    let per_module = data.terms_of(station).fixed_cost;
    let route = |outlet: usize| Route { outlet, per_module, per_tonne: data.haul_cost(station, outlet) };
    let mut routes: Vec<Route> = data.landfills_in_reach(station).map(route).collect();
    // A station that reaches none of the landfills can open, but take no waste.
    let is_cut_off = routes.is_empty() && !data.landfills.is_empty();
    let heaviest = if is_cut_off { 0.0 } else { data.terms_of(station).capacity.min(total_waste) };
    if routes.is_empty() {
        routes.push(Route { outlet: 0, per_module, per_tonne: 0.0 });
    }
    Site { lightest: 0.0, heaviest, routes, burden: 0.0 }
}
