//! A first plan without prices, for models on which the first ascent and dive take seconds.
//!
//! Modules go where the most waste is nearest, and each source goes whole to a cheap site with room. The model's MILP
//! then has only the outlets to choose. It may find no plan where capacities or limits are tight, and proves nothing.

use wasteopt_base::Result;
use wasteopt_solver::mip::Milp;
use wasteopt_solver::run::Run;
use wasteopt_solver::search::ascent::Sizes;
use wasteopt_solver::search::best_first::BestFirst;

use super::located::{Located, Scope};
use super::network::{Network, Site};
use super::tuning::SPARE_ROOM;

pub fn offer_plan<L: Located>(model: &L, run: &Run<L::Plan>) -> Result<()> {
    let network = model.network();
    let allowed = model.sizes(run.task());
    let mut sizes = needed_sizes(network, &allowed);
    open_sites_that_pay(network, &allowed, &mut sizes);
    let Some(sites) = assign(network, &sizes) else {
        log::debug!("the greedy plan has no room for every source");
        return Ok(());
    };
    let scope = Scope {
        sizes: sizes.into_iter().map(|size| (size, size)).collect(),
        arcs: sites.into_iter().map(|site| vec![site]).collect(),
        is_rough: false,
    };
    Milp::new(&model.restricted(&scope, run.task())?, run).dive()?;
    Ok(())
}

/// A source's cheapest site.
#[derive(Clone, Copy)]
struct Nearest {
    site: usize,
    /// Per tonne; infinite if the source reaches no site.
    cost: f64,
}

/// By source, among `sites`.
fn nearest(network: &Network, sites: &[usize]) -> Vec<Nearest> {
    let mut nearest = vec![Nearest { site: 0, cost: f64::INFINITY }; network.waste.len()];
    for &site in sites {
        consider(network, site, &mut nearest);
    }
    nearest
}

/// Makes `site` the nearest of the sources for which it is cheaper.
fn consider(network: &Network, site: usize, nearest: &mut [Nearest]) {
    for (nearest, &cost) in nearest.iter_mut().zip(network.cost.row(site)) {
        if cost < nearest.cost {
            *nearest = Nearest { site, cost };
        }
    }
}

fn open_sites(sizes: &[u32]) -> Vec<usize> {
    (0..sizes.len()).filter(|&site| sizes[site] > 0).collect()
}

/// The load at which a module leaves whole sources some play, both upwards and downwards.
fn easy_load(site: &Site) -> f64 {
    (site.heaviest * (1.0 - SPARE_ROOM)).max(site.lightest.midpoint(site.heaviest))
}

/// Adds modules where the most waste still lacks one, until all of it fits with ease.
fn needed_sizes(network: &Network, allowed: &Sizes) -> Vec<u32> {
    let (mut sizes, largest): (Vec<u32>, Vec<u32>) = allowed.iter().copied().unzip();
    let usable: Vec<usize> =
        (0..sizes.len()).filter(|&site| largest[site] > 0 && network.sites[site].heaviest > 0.0).collect();
    let mut catchment = vec![0.0; sizes.len()];
    for (nearest, waste) in nearest(network, &usable).iter().zip(&network.waste) {
        if nearest.cost.is_finite() {
            catchment[nearest.site] += waste;
        }
    }
    let held = |site: usize, size: u32| easy_load(&network.sites[site]) * f64::from(size);
    // The site with the least room to spare comes first.
    let mut neediest = BestFirst::new();
    for &site in &usable {
        neediest.push(held(site, sizes[site]) - catchment[site], 0, site);
    }
    let (fewest, most) = network.modules;
    let mut count: u32 = sizes.iter().sum();
    let mut homeless = network.total_waste() - usable.iter().map(|&site| held(site, sizes[site])).sum::<f64>();
    while (homeless > 0.0 || count < fewest) && count < most {
        let Some(site) = neediest.pop() else { break };
        if sizes[site] >= largest[site] {
            continue;
        }
        // Very many modules are added in batches: this site's equal share of those that are missing.
        let share = (homeless / held(site, 1) / usable.len() as f64) as u32;
        let batch = share.clamp(1, (largest[site] - sizes[site]).min(most - count));
        sizes[site] += batch;
        count += batch;
        homeless -= held(site, batch);
        neediest.push(held(site, sizes[site]) - catchment[site], 0, site);
    }
    sizes
}

/// Opens each further site that saves more in collection than its module costs, unless it has a minimum load to meet.
fn open_sites_that_pay(network: &Network, allowed: &Sizes, sizes: &mut [u32]) {
    let (_, most) = network.modules;
    let mut count: u32 = sizes.iter().sum();
    let mut nearest = nearest(network, &open_sites(sizes));
    for (position, (site, &(_, largest))) in network.sites.iter().zip(allowed).enumerate() {
        let is_candidate = sizes[position] == 0 && largest > 0 && site.lightest == 0.0 && site.heaviest > 0.0;
        if count >= most || !is_candidate {
            continue;
        }
        let mut saving = 0.0;
        for ((nearest, &cost), &waste) in nearest.iter().zip(network.cost.row(position)).zip(&network.waste) {
            if cost < nearest.cost && waste > 0.0 {
                saving += waste * (nearest.cost - cost);
            }
        }
        if site.routes.iter().any(|route| route.per_module < saving) {
            sizes[position] = 1;
            count += 1;
            consider(network, position, &mut nearest);
        }
    }
}

/// Each source's site. `None` if one finds no room.
fn assign(network: &Network, sizes: &[u32]) -> Option<Vec<usize>> {
    let open = open_sites(sizes);
    let mut filling = Filling { network, sizes, loads: vec![0.0; sizes.len()], sites: vec![None; network.waste.len()] };
    let nearest = nearest(network, &open);
    for &site in &open {
        filling.reach_minimum(site, &nearest);
    }
    // The heaviest sources are the hardest to fit, so they choose first.
    let mut others = filling.unassigned();
    others.sort_by(|&a, &b| network.waste[b].total_cmp(&network.waste[a]));
    for source in others {
        let fitting = open.iter().copied().filter(|&site| filling.fits(source, site));
        let site = fitting.min_by(|&a, &b| network.cost.at(a, source).total_cmp(&network.cost.at(b, source)))?;
        filling.send(source, site);
    }
    filling.sites.into_iter().collect()
}

/// An assignment in the making.
struct Filling<'a> {
    network: &'a Network,
    sizes: &'a [u32],
    /// By site.
    loads: Vec<f64>,
    /// By source.
    sites: Vec<Option<usize>>,
}

impl Filling<'_> {
    fn unassigned(&self) -> Vec<usize> {
        (0..self.sites.len()).filter(|&source| self.sites[source].is_none()).collect()
    }

    fn fits(&self, source: usize, site: usize) -> bool {
        let network = self.network;
        network.cost.at(site, source).is_finite()
            && self.loads[site] + network.waste[source] <= network.sites[site].most_load(self.sizes[site])
    }

    fn send(&mut self, source: usize, site: usize) {
        self.sites[source] = Some(site);
        self.loads[site] += self.network.waste[source];
    }

    /// Gives a site the sources with the shortest detour to it, until it has its minimum load.
    fn reach_minimum(&mut self, site: usize, nearest: &[Nearest]) {
        let network = self.network;
        let minimum = network.sites[site].least_load(self.sizes[site]);
        if minimum <= 0.0 {
            return;
        }
        let detour = |source: usize| network.cost.at(site, source) - nearest[source].cost;
        let mut sources = self.unassigned();
        sources.sort_by(|&a, &b| detour(a).total_cmp(&detour(b)));
        for (rank, &source) in sources.iter().enumerate() {
            let missing = minimum - self.loads[site];
            if network.waste[source] < missing {
                if self.fits(source, site) {
                    self.send(source, site);
                }
                continue;
            }
            // One site's surplus may be lacking at another, so the last source is the lightest that is enough.
            let enough =
                sources[rank..].iter().filter(|&&last| network.waste[last] >= missing && self.fits(last, site));
            if let Some(&last) = enough.min_by(|&&a, &&b| network.waste[a].total_cmp(&network.waste[b])) {
                self.send(last, site);
            }
            break;
        }
    }
}
