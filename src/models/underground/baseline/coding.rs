//! Liu et al.'s two chromosomes, with genes from 0 to 1.
//!
//! GGA's (5.1) has a gene for each hub and then for each station, which says whether it is selected. GVNS's (5.2.1) goes
//! on with one for each source's hub and one for each hub's station. A *client* is a source of a hub, or a hub of a station.

use rand::RngExt;
use wasteopt_solver::run::Random;

use super::network::{Network, Region};

/// A location gene is 0 or 1 until a mutation draws a real number for it, which is then rounded.
const SELECTED_ABOVE: f64 = 0.5;
/// Each random chromosome selects its own share of the facilities, from this one up to all. At a fixed half, none would
/// keep the capacities where most facilities are needed.
const LEAST_DENSITY: f64 = 0.3;

pub type Genes = Vec<f64>;

/// A chromosome of GGA's first generation.
pub fn random_locations(region: &Region, random: &mut Random) -> Genes {
    let density = random.random_range(LEAST_DENSITY..1.0);
    (0..region.data.hubs.len() + region.data.stations.len()).map(|_| f64::from(random.random_bool(density))).collect()
}

/// 5.1: the network of a chromosome of GGA.
pub fn decode_greedily(region: &Region, genes: &[f64]) -> Network {
    let data = region.data;
    let (hubs, stations) = genes.split_at(data.hubs.len());
    let (hub_of, hub_loads) = allocate(&region.hubs_in_reach, hubs, &data.inflow, data.hub_room());
    let (station_of, _) = allocate(&region.stations_in_reach, stations, &hub_loads, data.station_capacity);
    region.priced(hub_of, station_of)
}

/// Each client takes the nearest selected facility with room, those with the least choice first.
///
/// Returns each client's facility, and each facility's load.
fn allocate(in_reach: &[Vec<usize>], locations: &[f64], amounts: &[f64], capacity: f64) -> (Vec<usize>, Vec<f64>) {
    let options: Vec<Vec<usize>> = in_reach.iter().map(|in_reach| eligible(in_reach, locations)).collect();
    let mut order: Vec<usize> = (0..options.len()).collect();
    order.sort_by_key(|&client| options[client].len());
    let mut facility_of = vec![0; options.len()];
    let mut loads = vec![0.0; locations.len()];
    for client in order {
        let with_room = options[client].iter().find(|&&facility| loads[facility] + amounts[client] <= capacity);
        if let Some(&facility) = with_room.or(options[client].first()) {
            facility_of[client] = facility;
            loads[facility] += amounts[client];
        }
    }
    (facility_of, loads)
}

/// 5.2.1: the network of a chromosome of GVNS.
pub fn decode(region: &Region, genes: &[f64]) -> Network {
    let (hubs, rest) = genes.split_at(region.data.hubs.len());
    let (stations, rest) = rest.split_at(region.data.stations.len());
    let (feeders, trunks) = rest.split_at(region.data.sources.len());
    region.priced(pick(&region.hubs_in_reach, hubs, feeders), pick(&region.stations_in_reach, stations, trunks))
}

/// Each client's facility: the eligible ones divide the range of its gene into equal parts.
///
/// So the allocations always agree with the locations, which 5.2.2 asks for after a crossover.
fn pick(in_reach: &[Vec<usize>], locations: &[f64], allocations: &[f64]) -> Vec<usize> {
    let facility = |(in_reach, gene): (&Vec<usize>, &f64)| {
        let options = eligible(in_reach, locations);
        let part = (gene * options.len() as f64) as usize;
        options.get(part).or(options.last()).copied().unwrap_or_default()
    };
    in_reach.iter().zip(allocations).map(facility).collect()
}

/// The chromosome of GVNS that decodes to this network.
pub fn encode(region: &Region, network: &Network) -> Genes {
    let hubs: Genes = network.open_hubs().into_iter().map(f64::from).collect();
    let stations: Genes = network.open_stations(region.data.stations.len()).into_iter().map(f64::from).collect();
    let feeders = allocation_genes(&region.hubs_in_reach, &hubs, &network.hub_of);
    let trunks = allocation_genes(&region.stations_in_reach, &stations, &network.station_of);
    [hubs, stations, feeders, trunks].concat()
}

/// The inverse of [`pick`]: the middle of the part that stands for each client's facility.
fn allocation_genes(in_reach: &[Vec<usize>], locations: &[f64], facility_of: &[usize]) -> Genes {
    let gene = |(in_reach, facility): (&Vec<usize>, &usize)| {
        let options = eligible(in_reach, locations);
        let part = options.iter().position(|option| option == facility).unwrap_or(0);
        (part as f64 + 0.5) / options.len().max(1) as f64
    };
    in_reach.iter().zip(facility_of).map(gene).collect()
}

/// The selected facilities within a client's reach, or else the nearest one.
fn eligible(in_reach: &[usize], locations: &[f64]) -> Vec<usize> {
    let mut selected = in_reach.to_vec();
    selected.retain(|&facility| locations[facility] > SELECTED_ABOVE);
    if selected.is_empty() {
        selected.extend(in_reach.first());
    }
    selected
}
