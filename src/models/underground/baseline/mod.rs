//! Liu et al.'s GGA-GVNS: a genetic algorithm on the locations with greedy allocation, then one on all decisions with neighbourhood search.

use rand::RngExt;
use rand::seq::IndexedRandom;
use wasteopt_solver::run::Random;
use wasteopt_solver::search::metaheuristics::{Plans, Trial, tournament};

use super::data::Underground;
use super::plan::Plan;
use crate::models::contract::{Baseline, Setting};

pub const BASELINE: Baseline<Underground, Plan> =
    Baseline { name: "gga-gvns", settings: &Setting::genetic(200.0, 100.0, 0.8, 0.1), run };

/// The standard deviation of the Gaussian mutation.
const SPREAD: f64 = 0.3;

/// Each source's hub and each hub's station. A facility that nothing uses is closed.
#[derive(Clone)]
struct Network {
    hub_of: Vec<usize>,
    station_of: Vec<usize>,
    /// With a penalty for every broken limit.
    cost: f64,
}

/// Genes from 0 to 1: hubs and stations, which are chosen above a half, then the sources' and the hubs' allocations.
type Genes = Vec<f64>;

struct Coding<'a> {
    data: &'a Underground,
    /// What is within reach, the nearest first.
    hubs_of: Vec<Vec<usize>>,
    stations_of: Vec<Vec<usize>>,
    penalty: f64,
}

/// Those of `options` that are chosen, or else the nearest.
fn chosen(options: &[usize], flags: &[f64]) -> Vec<usize> {
    let chosen: Vec<usize> = options.iter().copied().filter(|&option| flags[option] > 0.5).collect();
    if chosen.is_empty() { options.iter().copied().take(1).collect() } else { chosen }
}

impl<'a> Coding<'a> {
    fn new(data: &'a Underground) -> Option<Self> {
        let by_distance = |km: &[f64], reaches: &dyn Fn(usize) -> bool| {
            let mut options: Vec<usize> = (0..km.len()).filter(|&option| reaches(option)).collect();
            options.sort_by(|&a, &b| km[a].total_cmp(&km[b]));
            options
        };
        let stations_of: Vec<_> = data
            .hubs
            .positions()
            .map(|hub| by_distance(data.trunk_km.row(hub), &|station| data.has_trunk(hub, station)))
            .collect();
        let hubs_of: Vec<_> = data
            .sources
            .positions()
            .map(|source| {
                by_distance(data.feeder_km.row(source), &|hub| {
                    data.has_feeder(source, hub) && !stations_of[hub].is_empty()
                })
            })
            .collect();
        let dearest = stations_of.iter().enumerate().flat_map(|(hub, stations)| {
            stations.iter().map(move |&station| data.trunk_charge(hub, station) + data.station_charge(station))
        });
        hubs_of.iter().all(|hubs| !hubs.is_empty()).then_some(Self {
            data,
            penalty: 10.0 * dearest.fold(1.0, f64::max),
            hubs_of,
            stations_of,
        })
    }

    fn hub_loads(&self, hub_of: &[usize]) -> Vec<Option<f64>> {
        let mut loads = vec![None; self.data.hubs.len()];
        hub_of.iter().zip(&self.data.inflow).for_each(|(&hub, inflow)| *loads[hub].get_or_insert(0.0) += inflow);
        loads
    }

    fn priced(&self, hub_of: Vec<usize>, station_of: Vec<usize>) -> Network {
        let (data, mut received, mut hubs) = (self.data, vec![None; self.data.stations.len()], 0.0);
        let over = |amount: f64, most: f64| {
            if amount > most * (1.0 + 1e-9) {
                self.penalty * (1.0 + (amount - most) / most.clamp(1e-9, 10.0))
            } else {
                0.0
            }
        };
        let mut cost: f64 = hub_of.iter().enumerate().map(|(source, &hub)| data.feeder_charge(source, hub)).sum();
        for (hub, load) in self.hub_loads(&hub_of).into_iter().enumerate().filter_map(|(hub, load)| Some((hub, load?)))
        {
            let station = station_of[hub];
            cost += data.trunk_charge(hub, station)
                + load * data.tonne_charge(hub, station)
                + data.devices_for(load) * data.device_cost / data.lifetime
                + over(load, data.hub_room());
            *received[station].get_or_insert(0.0) += load;
            hubs += 1.0;
        }
        cost += received
            .iter()
            .enumerate()
            .filter_map(|(station, load)| Some(data.station_charge(station) + over((*load)?, data.station_capacity)))
            .sum::<f64>();
        Network {
            cost: cost + over(hubs, data.max_hubs) + over(received.iter().flatten().count() as f64, data.max_stations),
            hub_of,
            station_of,
        }
    }

    /// Section 5.1: each takes the nearest chosen facility that has room.
    fn greedy(&self, genes: &Genes) -> Network {
        let (data, (hubs, stations)) = (self.data, genes.split_at(self.data.hubs.len()));
        let allocate = |options: &[Vec<usize>], flags: &[f64], amounts: &[f64], room: f64| {
            let (mut loads, options): (_, Vec<_>) =
                (vec![0.0; flags.len()], options.iter().map(|options| chosen(options, flags)).collect());
            let (mut order, mut choice): (Vec<usize>, _) = ((0..options.len()).collect(), vec![0; options.len()]);
            order.sort_by_key(|&client| options[client].len());
            for client in order {
                let Some(&option) = options[client]
                    .iter()
                    .find(|&&option| loads[option] + amounts[client] <= room)
                    .or(options[client].first())
                else {
                    continue;
                };
                loads[option] += amounts[client];
                choice[client] = option;
            }
            (choice, loads)
        };
        let (hub_of, loads) = allocate(&self.hubs_of, hubs, &data.inflow, data.hub_room());
        self.priced(hub_of, allocate(&self.stations_of, stations, &loads, data.station_capacity).0)
    }

    /// Section 5.2.1: a real gene picks among the chosen facilities within reach.
    fn decode(&self, genes: &Genes) -> Network {
        let (hubs, rest) = genes.split_at(self.data.hubs.len());
        let (stations, allocations) = rest.split_at(self.data.stations.len());
        let pick = |options: &[Vec<usize>], flags: &[f64], genes: &[f64]| {
            let one = |(options, gene): (&Vec<usize>, &f64)| {
                Some(chosen(options, flags))
                    .and_then(|options| options.get((gene * options.len() as f64) as usize).or(options.last()).copied())
            };
            options.iter().zip(genes).map(|pair| one(pair).unwrap_or_default()).collect()
        };
        self.priced(
            pick(&self.hubs_of, hubs, allocations),
            pick(&self.stations_of, stations, &allocations[self.hubs_of.len()..]),
        )
    }

    fn encode(&self, network: &Network) -> Genes {
        let hubs: Genes = self.hub_loads(&network.hub_of).iter().map(|load| f64::from(load.is_some())).collect();
        let mut stations = vec![0.0; self.data.stations.len()];
        network.hub_of.iter().for_each(|&hub| stations[network.station_of[hub]] = 1.0);
        let gene = |options: Vec<usize>, used: usize| {
            (options.iter().position(|&option| option == used).unwrap_or(0) as f64 + 0.5) / options.len().max(1) as f64
        };
        let feeders = self.hubs_of.iter().zip(&network.hub_of).map(|(options, &hub)| gene(chosen(options, &hubs), hub));
        let trunks = self
            .stations_of
            .iter()
            .zip(&network.station_of)
            .map(|(options, &station)| gene(chosen(options, &stations), station));
        hubs.iter().chain(&stations).copied().chain(feeders).chain(trunks).collect()
    }

    /// Section 5.2.3: the moves of one of the four neighbourhoods, as who moves and where to.
    fn moves(&self, network: &Network, neighbourhood: usize) -> Vec<(usize, usize)> {
        let genes = self.encode(network);
        let (hubs, stations) = genes[..self.data.hubs.len() + self.data.stations.len()].split_at(self.data.hubs.len());
        let exchanges = |flags: &[f64]| {
            (0..flags.len())
                .flat_map(|from| (0..flags.len()).map(move |to| (from, to)))
                .filter(|&(from, to)| flags[from] > 0.5 && from != to)
                .collect()
        };
        let reassignments = |options: &[Vec<usize>], flags: &[f64]| {
            options
                .iter()
                .enumerate()
                .flat_map(|(client, options)| chosen(options, flags).into_iter().map(move |to| (client, to)))
                .collect()
        };
        match neighbourhood {
            0 => exchanges(hubs),
            1 => reassignments(&self.hubs_of, hubs),
            2 => exchanges(stations),
            _ => reassignments(&self.stations_of, stations),
        }
    }

    fn moved(&self, network: &Network, neighbourhood: usize, (from, to): (usize, usize)) -> Network {
        let (mut hub_of, mut station_of) = (network.hub_of.clone(), network.station_of.clone());
        // Clients that cannot reach the new facility go to the nearest other one in use.
        let exchange = |choice: &mut Vec<usize>, options: &[Vec<usize>]| {
            let in_use = choice.clone();
            for (used, options) in choice.iter_mut().zip(options).filter(|(used, _)| **used == from) {
                *used = if options.contains(&to) {
                    to
                } else {
                    options.iter().copied().find(|other| *other != from && in_use.contains(other)).unwrap_or(from)
                };
            }
        };
        match neighbourhood {
            0 => exchange(&mut hub_of, &self.hubs_of),
            1 => hub_of[from] = to,
            2 => exchange(&mut station_of, &self.stations_of),
            _ => station_of[from] = to,
        }
        self.priced(hub_of, station_of)
    }

    fn neighbourhood_search(&self, start: &Network, trial: &mut Trial) -> Network {
        let shaken = trial.random.random_range(0..4);
        let mut current = self
            .moves(start, shaken)
            .choose(&mut trial.random)
            .map_or_else(|| start.clone(), |&change| self.moved(start, shaken, change));
        let mut neighbourhood = 0;
        while neighbourhood < 4 && !trial.stop.is_due() {
            let before = current.cost;
            for change in self.moves(&current, neighbourhood).into_iter().take_while(|_| !trial.stop.is_due()) {
                current = Some(self.moved(&current, neighbourhood, change))
                    .filter(|next| next.cost < current.cost)
                    .unwrap_or(current);
            }
            neighbourhood = if current.cost < before && neighbourhood > 0 { 0 } else { neighbourhood + 1 };
        }
        current
    }
}

fn gaussian(random: &mut Random) -> f64 {
    (-2.0 * (1.0 - random.random::<f64>()).ln()).sqrt() * (std::f64::consts::TAU * random.random::<f64>()).cos()
}

/// Section 5.2.2: tournaments of four, shuffle crossover and Gaussian mutation. The best member survives, and stays first.
fn next_generation(
    members: &[(Genes, Network)],
    trial: &mut Trial,
    decode: impl Fn(&Genes) -> Network,
) -> Vec<(Genes, Network)> {
    let (crossover, mutation, mut next) =
        (trial.number("crossover"), trial.number("mutation"), vec![members[0].clone()]);
    while next.len() < members.len() && !trial.stop.is_due() {
        let random = &mut trial.random;
        let [parent, other] = [(); 2].map(|()| &members[tournament(members.len(), 4, random)]);
        // Cutting a shuffled chromosome takes each gene from the other parent with one random chance.
        let cut = if random.random_bool(crossover) { random.random::<f64>() } else { 0.0 };
        let mut genes: Genes = parent
            .0
            .iter()
            .zip(&other.0)
            .map(|(&own, &foreign)| if random.random_bool(cut) { foreign } else { own })
            .collect();
        if random.random_bool(mutation) {
            for _ in 0..3 {
                let gene = random.random_range(0..genes.len());
                genes[gene] = (0.5 + SPREAD * gaussian(random)).clamp(0.0, 1.0);
            }
        }
        let network = if genes == parent.0 { parent.1.clone() } else { decode(&genes) };
        next.push((genes, network));
    }
    next.sort_by(|a, b| a.1.cost.total_cmp(&b.1.cost));
    next
}

fn run<'a>(data: &'a Underground, trial: &mut Trial) -> Plans<'a, Plan> {
    let Some(coding) = Coding::new(data) else { return Plans::none() };
    let (size, generations, whole) = (trial.population(), trial.count("generations"), trial.stop.clone());
    let founder = |_| {
        let density = trial.random.random_range(0.3..1.0);
        let genes: Genes =
            (0..data.hubs.len() + data.stations.len()).map(|_| f64::from(trial.random.random_bool(density))).collect();
        (genes.clone(), coding.greedy(&genes))
    };
    let mut members: Vec<_> = (0..size).take_while(|&born| born == 0 || !whole.is_due()).map(founder).collect();
    members.sort_by(|a, b| a.1.cost.total_cmp(&b.1.cost));
    trial.stop = whole.share(0.5);
    for _ in 0..generations {
        if trial.stop.is_due() {
            break;
        }
        let next = next_generation(&members, trial, |genes| coding.greedy(genes));
        members.splice(..next.len(), next);
    }
    trial.stop = whole.clone();
    for (genes, network) in members.iter_mut().take_while(|_| !whole.is_due()) {
        *genes = coding.encode(network);
    }
    for _ in (0..generations).take_while(|_| !whole.is_due()) {
        members = next_generation(&members, trial, |genes| coding.decode(genes));
        if whole.is_due() {
            break;
        }
        let improved = coding.neighbourhood_search(&members[0].1, trial);
        members
            .pop_if(|last| last.1.cost > improved.cost)
            .into_iter()
            .for_each(|_| members.push((coding.encode(&improved), improved.clone())));
        members.sort_by(|a, b| a.1.cost.total_cmp(&b.1.cost));
    }
    let Network { hub_of, station_of, .. } = &members[0].1;
    let trunks = coding
        .hub_loads(hub_of)
        .into_iter()
        .enumerate()
        .filter_map(|(hub, load)| Some((hub, station_of[hub], data.devices_for(load?))));
    trial.hand_over([data.plan(hub_of.iter().copied().enumerate(), trunks)].into_iter())
}
