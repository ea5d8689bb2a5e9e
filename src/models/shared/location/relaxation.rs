//! The Lagrangian: prices replace the rows that serve each source, limit each outlet and limit the burden.
//!
//! What remains splits by site. A site's value is convex in its size, so the row on the number of
//! modules stays exact: modules are taken greedily. Every choice of prices gives a valid bound.

use wasteopt_solver::run::Task;
use wasteopt_solver::search::ascent::{Dual, Sizes};

use super::subproblem::{Filling, Knapsack};
use super::{Network, Route};

/// Beyond this many arcs, each source keeps only its cheapest.
const MANY_ARCS: usize = 1_000_000;

/// A module's cost under the prices: linear in its load, between the best routes when lightest and heaviest.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tariff {
    fixed: f64,
    pub unit: f64,
    outlets: [usize; 2],
}

/// Prices are per tonne and in this order: sources, outlets' tonnes, outlets' modules, burden.
pub struct Relaxation<'a> {
    pub network: &'a Network,
    /// The goal is `scale` times the cost here, plus `offset`.
    scale: f64,
    offset: f64,
    /// The cost above which no plan is within the limits.
    ceiling: f64,
    /// What the goal charges per tonne for each site's burden.
    surcharge: Vec<f64>,
    /// Each site's burden per tonne over the allowed average, less 1; empty without a limit.
    excess: Vec<f64>,
    pub arcs: Vec<Vec<(u32, f64)>>,
    /// No source's price may pass its first arc that was left out, or that arc could matter.
    price_caps: Vec<f64>,
    /// How many tonnes each price acts on; 0 for a row that does not exist.
    weights: Vec<f64>,
    knapsacks: Vec<Knapsack>,
    pub tariffs: Vec<Tariff>,
    /// Each further module's value, with its site and the size it brings the site to; sorted.
    pub marginals: Vec<(f64, u32, u32)>,
    pub taken: usize,
    /// The last evaluation's.
    pub sizes: Vec<u32>,
    gradient: Vec<f64>,
}

impl<'a> Relaxation<'a> {
    /// `None` unless the goal is a weighted sum that includes the cost.
    pub fn new(network: &'a Network, task: &Task) -> Option<Self> {
        let (linear, total) = (&task.goal.linear, network.waste.iter().sum::<f64>());
        let (scale, burden_weight) = (linear.weights[0], linear.weights.get(1).copied().unwrap_or(0.0));
        let burden_limit = task.upper.get(1).copied().unwrap_or(f64::INFINITY);
        if !task.goal.maxima.is_empty() || !task.prefers_better() || scale <= 0.0 || total <= 0.0 || burden_limit <= 0.0
        {
            return None;
        }
        let sites = network.sites.iter();
        let excess = sites
            .clone()
            .filter(|_| burden_limit.is_finite())
            .map(|site| site.burden * total / burden_limit - 1.0)
            .collect();
        let module = sites.clone().map(|site| site.heaviest).fold(0.0, f64::max);
        let binding = |tonnes: f64| if tonnes < total { tonnes.max(1e-3 * total) } else { 0.0 };
        let tonnes = network.outlets.iter().map(|outlet| binding(outlet.tonnes));
        let modules = network.outlets.iter().map(|outlet| {
            if outlet.tonnes < total && outlet.modules.is_finite() {
                (outlet.modules * module).max(module)
            } else {
                0.0
            }
        });
        let weights: Vec<f64> = network
            .waste
            .iter()
            .copied()
            .chain(tonnes)
            .chain(modules)
            .chain([if burden_limit.is_finite() { total } else { 0.0 }])
            .collect();
        let mut relaxation = Self {
            network,
            scale,
            offset: linear.constant,
            ceiling: if burden_weight == 0.0 { task.upper[0].min(network.budget) } else { f64::INFINITY },
            surcharge: sites.map(|site| site.burden * burden_weight / scale).collect(),
            excess,
            arcs: Vec::new(),
            price_caps: vec![f64::INFINITY; network.waste.len()],
            gradient: vec![0.0; weights.len()],
            weights,
            knapsacks: vec![Knapsack::default(); network.sites.len()],
            tariffs: vec![Tariff::default(); network.sites.len()],
            marginals: Vec::new(),
            taken: 0,
            sizes: Vec::new(),
        };
        relaxation.list_arcs();
        Some(relaxation)
    }

    /// The least that a tonne costs at a site under any prices.
    fn least_unit(&self, site: usize) -> f64 {
        self.surcharge[site]
            + self.network.sites[site].routes.iter().map(|route| route.per_tonne).fold(f64::INFINITY, f64::min)
    }

    fn list_arcs(&mut self) {
        let (network, sources, sites) = (self.network, self.network.waste.len(), self.network.sites.len());
        let units: Vec<f64> = (0..sites).map(|site| self.least_unit(site)).collect();
        let kept = (MANY_ARCS / sources).max(40);
        // A minimum load or a burden price can make any arc attractive.
        if 2 * kept < sites && self.excess.is_empty() && network.sites.iter().all(|site| site.lightest == 0.0) {
            const BLOCK: usize = 64;
            let mut costs = vec![Vec::new(); BLOCK];
            for first in (0..sources).step_by(BLOCK) {
                for (site, unit) in units.iter().enumerate() {
                    costs
                        .iter_mut()
                        .zip(&network.cost.row(site)[first..])
                        .for_each(|(costs, cost)| costs.push(cost + unit));
                }
                for (cap, costs) in self.price_caps[first..].iter_mut().zip(&mut costs) {
                    *cap = *costs.select_nth_unstable_by(kept, f64::total_cmp).1;
                    costs.clear();
                }
            }
        }
        let arcs_of = |site: usize| {
            let useful = |&(source, cost): &(usize, &f64)| {
                network.waste[source] > 0.0 && cost + units[site] < self.price_caps[source]
            };
            network
                .cost
                .row(site)
                .iter()
                .enumerate()
                .filter(useful)
                .map(|(source, &cost)| (source as u32, cost))
                .collect()
        };
        self.arcs = (0..sites).map(arcs_of).collect();
    }

    /// Each source's price at its cheapest site.
    pub fn first_prices(&self) -> Vec<f64> {
        let mut prices = self.price_caps.clone();
        for (site, arcs) in self.arcs.iter().enumerate() {
            let unit = self.least_unit(site);
            arcs.iter().for_each(|&(source, cost)| prices[source as usize] = prices[source as usize].min(cost + unit));
        }
        prices.iter_mut().filter(|price| price.is_infinite()).for_each(|price| *price = 0.0);
        prices.resize(self.weights.len(), 0.0);
        prices
    }

    pub fn to_goal(&self, cost: f64) -> f64 {
        if cost > self.ceiling + 1e-7 * self.ceiling.abs() { f64::INFINITY } else { self.scale * cost + self.offset }
    }

    /// The cost from which a bound reaches `cutoff`.
    pub fn to_cost(&self, cutoff: f64) -> f64 {
        let cost = ((cutoff - self.offset) / self.scale).min(self.ceiling + 2e-7 * self.ceiling.abs());
        cost + 1e-12 * cost.abs()
    }

    fn tariff(&self, site: usize, prices: &[f64]) -> Tariff {
        let (data, outlets) = (&self.network.sites[site], self.network.outlets.len());
        let side = &prices[self.network.waste.len()..];
        let best = |load: f64| {
            let cost = |route: &Route| {
                route.per_module
                    + side[outlets + route.outlet] * data.heaviest
                    + (route.per_tonne + side[route.outlet]) * load
            };
            data.routes
                .iter()
                .map(|route| (cost(route), route.outlet))
                .min_by(|a, b| a.0.total_cmp(&b.0))
                .unwrap_or_default()
        };
        let (light, heavy) = (best(data.lightest), best(data.heaviest));
        let slope =
            if data.heaviest > data.lightest { (heavy.0 - light.0) / (data.heaviest - data.lightest) } else { 0.0 };
        let burden = self.surcharge[site] + self.excess.get(site).map_or(0.0, |excess| excess * side[2 * outlets]);
        Tariff { fixed: light.0 - slope * data.lightest, unit: slope + burden, outlets: [light.1, heavy.1] }
    }

    pub fn filling(&self, site: usize, size: u32, take: impl FnMut(usize, f64)) -> Filling {
        let data = &self.network.sites[site];
        self.knapsacks[site].fill(data.lightest * f64::from(size), data.heaviest * f64::from(size), take)
    }

    fn gather(&mut self, site: usize, most: u32, prices: &[f64]) {
        let (data, knapsack) = (&self.network.sites[site], &mut self.knapsacks[site]);
        knapsack.gather(&self.arcs[site], self.tariffs[site].unit, prices, &self.network.waste);
        if most == 1 && data.lightest == 0.0 { knapsack.arrange(data.heaviest) } else { knapsack.sort() }
    }

    /// Chooses the sizes, and returns the sum of the sites' values.
    fn choose(&mut self, allowed: &Sizes) -> f64 {
        let (mut marginals, mut sum) = (std::mem::take(&mut self.marginals), 0.0);
        marginals.clear();
        for (site, &(least, most)) in allowed.iter().enumerate().filter(|(_, range)| range.1 > 0) {
            let value = |size: u32| {
                if size == 0 {
                    0.0
                } else {
                    self.tariffs[site].fixed * f64::from(size) + self.filling(site, size, |_, _| {}).cost
                }
            };
            let mut before = value(least);
            sum += before;
            for size in least + 1..=most {
                let now = value(size);
                marginals.push((if now.is_finite() { now - before } else { f64::INFINITY }, site as u32, size));
                before = now;
            }
        }
        marginals.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.2.cmp(&b.2)));
        self.sizes = allowed.iter().map(|range| range.0).collect();
        let (built, (least, most)) = (self.sizes.iter().sum::<u32>() as usize, self.network.modules);
        let (needed, room) = ((least as usize).saturating_sub(built), (most as usize).checked_sub(built));
        self.taken = marginals
            .partition_point(|marginal| marginal.0 < 0.0)
            .min(room.unwrap_or(0))
            .max(needed)
            .min(marginals.len());
        for &(value, site, _) in &marginals[..self.taken] {
            self.sizes[site as usize] += 1;
            sum += value;
        }
        self.marginals = marginals;
        if self.taken < needed || room.is_none_or(|room| room < needed) { f64::INFINITY } else { sum }
    }
}

impl Dual for Relaxation<'_> {
    fn weights(&self) -> &[f64] {
        &self.weights
    }

    fn price_range(&self, row: usize) -> (f64, f64) {
        self.price_caps.get(row).map_or((0.0, f64::INFINITY), |&cap| (f64::NEG_INFINITY, cap))
    }

    fn gradient(&self) -> &[f64] {
        &self.gradient
    }

    fn sizes(&self) -> &[u32] {
        &self.sizes
    }

    fn evaluate(&mut self, prices: &[f64], allowed: &Sizes) -> f64 {
        let (network, sources) = (self.network, self.network.waste.len());
        for site in (0..allowed.len()).filter(|&site| allowed[site].1 > 0) {
            self.tariffs[site] = self.tariff(site, prices);
            self.gather(site, allowed[site].1, prices);
        }
        let nudge = 1e-3 * prices[..sources].iter().map(|price| price.abs()).sum::<f64>() / sources as f64 + 1e-9;
        let mut bound = self.choose(allowed);
        // A site that is short of its minimum load looks further, until it is filled with real sources.
        for _ in 0..200 {
            let short: Vec<usize> = (0..allowed.len())
                .filter(|&site| {
                    network.sites[site].lightest > 0.0 && self.filling(site, self.sizes[site], |_, _| {}).padded
                })
                .collect();
            if short.is_empty() {
                break;
            }
            for site in short {
                self.knapsacks[site].reach = 2.0 * self.knapsacks[site].reach + 10.0 * nudge;
                self.gather(site, allowed[site].1, prices);
            }
            bound = self.choose(allowed);
        }

        let (mut gradient, outlets) = (std::mem::take(&mut self.gradient), network.outlets.len());
        let module = network.sites.iter().map(|site| site.heaviest).fold(0.0, f64::max);
        let sides = network
            .outlets
            .iter()
            .map(|outlet| -outlet.tonnes)
            .chain(network.outlets.iter().map(|outlet| -outlet.modules * module));
        for (row, side) in network.waste.iter().copied().chain(sides).chain([0.0]).enumerate() {
            gradient[row] = if self.weights[row] > 0.0 { side } else { 0.0 };
            bound += prices[row] * gradient[row];
        }
        for site in (0..allowed.len()).filter(|&site| self.sizes[site] > 0) {
            let (data, size) = (&network.sites[site], f64::from(self.sizes[site]));
            let filling = self.filling(site, self.sizes[site], |source, tonnes| gradient[source] -= tonnes);
            let full = if data.heaviest > data.lightest {
                (filling.load - size * data.lightest) / (data.heaviest - data.lightest)
            } else {
                0.0
            };
            for (outlet, (modules, load)) in
                self.tariffs[site].outlets.into_iter().zip([(size - full, data.lightest), (full, data.heaviest)])
            {
                gradient[sources + outlet] += modules * load;
                gradient[sources + outlets + outlet] += modules * data.heaviest;
            }
            gradient[sources + 2 * outlets] += self.excess.get(site).map_or(0.0, |excess| excess * filling.load);
        }
        self.knapsacks.iter_mut().for_each(|knapsack| knapsack.reach *= 0.97);
        self.gradient = gradient;
        bound
    }

    /// Whether these sizes can hold all the waste within the burden's limit, wherever it comes from.
    fn can_hold(&self, allowed: &Sizes) -> bool {
        let total: f64 = self.network.waste.iter().sum();
        let sites = || {
            self.network.sites.iter().zip(allowed).enumerate().map(|(site, (data, range))| {
                (
                    self.excess.get(site).copied().unwrap_or(0.0),
                    data.lightest * f64::from(range.0),
                    data.heaviest * f64::from(range.1),
                )
            })
        };
        let (mut left, mut excess) =
            sites().fold((total, 0.0), |(left, sum), (excess, least, _)| (left - least, sum + excess * least));
        let mut room: Vec<(f64, f64)> = sites().map(|(excess, least, most)| (excess, most - least)).collect();
        room.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (rate, tonnes) in room {
            let tonnes = tonnes.min(left.max(0.0));
            (left, excess) = (left - tonnes, excess + rate * tonnes);
        }
        left.abs() <= 1e-7 * total && excess <= 2e-7 * total
    }
}
