//! GGA-GVNS against random search and the proved optimum, and its steps against the paper's words.

use std::sync::Arc;

use rand::RngExt;
use wasteopt_base::Stop;
use wasteopt_data::Draft;
use wasteopt_solver::run::Random;
use wasteopt_solver::search::metaheuristics::Trial;
use wasteopt_solver::search::metaheuristics::control::untimed;

use super::coding::{decode, decode_greedily, encode, random_locations};
use super::genetic::{Individual, Population};
use super::gga_gvns;
use super::neighbourhoods::{NEIGHBOURHOODS, Neighbourhood, Vns};
use super::network::{Network, Region};
use crate::models::bound_tests::read;
use crate::models::contract::Model;
use crate::models::underground::Underground;
use crate::support::{assert_near, cases, solve};
use crate::{Instance, Models};

fn district(size: &str) -> Draft {
    Models::default().generate("underground", Some(size), 1).unwrap()
}

/// So many candidates that their sets cannot be tried one by one.
fn many_candidates() -> Draft {
    district("30,25,4")
}

/// Hubs so small that many moves overload one.
fn small_hubs() -> Arc<Underground> {
    read(&district("24,9,3").parameter("device_capacity", 12.0))
}

fn settings(population: f64, generations: f64) -> Trial {
    untimed(&[("population", population), ("generations", generations), ("crossover", 0.8), ("mutation", 0.1)], 1)
}

/// The checker's cost of a network, which must be valid.
fn checked_cost(region: &Region, network: &Network) -> f64 {
    let audit = region.data.check(&region.plan(network));
    assert!(audit.violations.is_empty(), "{:?}", audit.violations);
    audit.objectives[0]
}

/// A random chromosome of GVNS.
fn random_genes(region: &Region, random: &mut Random) -> Vec<f64> {
    let mut genes = random_locations(region, random);
    genes.extend((0..region.data.sources.len() + region.data.hubs.len()).map(|_| random.random::<f64>()));
    genes
}

/// The least cost of this many random networks.
fn random_search(region: &Region, evaluations: usize, mut draw: impl FnMut() -> Network) -> f64 {
    checked_cost(region, &(0..evaluations).map(|_| draw()).min_by(|a, b| a.cost.total_cmp(&b.cost)).unwrap())
}

#[test]
fn gga_gvns_beats_random_search_on_either_chromosome_and_comes_near_the_optimum() {
    let data = read::<Underground>(&many_candidates());
    let region = Region::new(&data).unwrap();
    let mut trial = settings(30.0, 8.0);
    let found = checked_cost(&region, &gga_gvns(&region, &mut trial));

    let evaluations = region.evaluations.get();
    let random = &mut trial.random;
    let greedy = random_search(&region, evaluations, || decode_greedily(&region, &random_locations(&region, random)));
    let whole = random_search(&region, evaluations, || decode(&region, &random_genes(&region, random)));

    let proved = solve(&Instance::build(&many_candidates()).unwrap(), |options| options.gap = Some(0.005));
    let [gap, random_gap] = [found, greedy.min(whole)].map(|cost| cost / proved.bound.unwrap() - 1.0);
    assert!(gap < 0.01 && random_gap > 0.05, "{gap} against {random_gap}");
}

/// The neighbourhood search could hide a genetic algorithm that does nothing.
#[test]
fn gga_alone_beats_random_search() {
    let data = read::<Underground>(&many_candidates());
    let region = Region::new(&data).unwrap();
    let mut trial = settings(80.0, 20.0);
    let mut population = Population::random(&region, &mut trial);
    population.gga(&mut trial, &Stop::after(f64::INFINITY));
    let found = checked_cost(&region, population.best());

    let draw = || decode_greedily(&region, &random_locations(&region, &mut trial.random));
    let by_chance = random_search(&region, region.evaluations.get(), draw);
    assert!(by_chance > 1.08 * found, "{found} against {by_chance}");
}

/// Networks that keep all limits, with some hubs and some stations closed.
fn feasible_networks(region: &Region) -> Vec<Network> {
    let draw = |seed: u64| decode_greedily(region, &random_locations(region, &mut untimed(&[], seed).random));
    let has_closed =
        |network: &Network| network.open_hubs().contains(&false) && network.open_stations(3).contains(&false);
    let networks: Vec<Network> =
        (0..200).map(draw).filter(|network| network.penalty == 0.0 && has_closed(network)).take(5).collect();
    assert_eq!(networks.len(), 5);
    networks
}

fn neighbours(region: &Region, network: &Network, neighbourhood: Neighbourhood) -> Vec<Network> {
    let vns = Vns { region, stop: &Stop::after(f64::INFINITY) };
    vns.moves(network, neighbourhood).into_iter().filter_map(|change| vns.apply(network, change)).collect()
}

#[test]
fn an_exchange_closes_one_facility_and_opens_an_unselected_one() {
    let data = small_hubs();
    let region = Region::new(&data).unwrap();
    let assert_exchanges = |neighbourhood: Neighbourhood, open: fn(&Network) -> Vec<bool>| {
        let mut exchanges = 0;
        for network in feasible_networks(&region) {
            for neighbour in neighbours(&region, &network, neighbourhood) {
                let changes: Vec<_> =
                    open(&network).into_iter().zip(open(&neighbour)).filter(|(a, b)| a != b).collect();
                assert!(changes == [(true, false), (false, true)] || changes == [(false, true), (true, false)]);
                exchanges += 1;
            }
        }
        assert!(exchanges > 0);
    };
    assert_exchanges(Neighbourhood::ExchangeHubs, Network::open_hubs);
    assert_exchanges(Neighbourhood::ExchangeStations, |network| network.open_stations(3));
}

#[test]
fn a_reassignment_tries_every_other_facility_in_reach_whether_open_or_not() {
    let data = small_hubs();
    let region = Region::new(&data).unwrap();
    let feeders = (0..24).flat_map(|source| (0..9).map(move |hub| (source, hub)));
    let feeders = feeders.filter(|&(source, hub)| data.feeder_km.at(source, hub) <= data.hub_radius).count();
    for network in feasible_networks(&region) {
        assert_eq!(neighbours(&region, &network, Neighbourhood::ReassignSource).len(), feeders - 24);
        // Every hub reaches all three stations.
        assert_eq!(
            neighbours(&region, &network, Neighbourhood::ReassignHub).len(),
            2 * region.plan(&network).hubs.len()
        );
    }
}

#[test]
fn shaking_and_mutation_change_a_network_and_keep_it_feasible() {
    let data = small_hubs();
    let region = Region::new(&data).unwrap();
    let vns = Vns { region: &region, stop: &Stop::after(f64::INFINITY) };
    let mut trial = settings(2.0, 0.0);
    let mut population = Population::random(&region, &mut trial);
    // Without generations, this only changes to the chromosomes of GVNS.
    population.gvns(&mut trial);
    let networks = feasible_networks(&region);
    let overloading = networks.iter().flat_map(|network| neighbours(&region, network, Neighbourhood::ReassignSource));
    assert!(overloading.filter(|neighbour| neighbour.penalty > 0.0).count() > 10);

    let mut mutants = 0;
    for network in networks.iter().cycle().take(50) {
        let cost = checked_cost(&region, network);
        for shaken in NEIGHBOURHOODS.map(|neighbourhood| vns.shake(network, neighbourhood, &mut trial.random)) {
            assert!(shaken.is_none_or(|shaken| checked_cost(&region, &shaken) != cost));
        }
        assert!(vns.shake(network, Neighbourhood::ReassignSource, &mut trial.random).is_some());
        let child = Individual { genes: encode(&region, network), network: network.clone() };
        let mutant = population.mutated(child, &mut trial.random);
        mutants += usize::from(checked_cost(&region, &mutant.network) != cost);
    }
    assert!(mutants > 10);
}

#[test]
fn the_local_search_ends_where_no_neighbour_is_cheaper() {
    let data = small_hubs();
    let region = Region::new(&data).unwrap();
    for network in feasible_networks(&region) {
        let end = Vns { region: &region, stop: &Stop::after(f64::INFINITY) }.descend(network);
        for neighbourhood in NEIGHBOURHOODS {
            assert!(neighbours(&region, &end, neighbourhood).iter().all(|neighbour| neighbour.cost >= end.cost));
        }
    }
}

#[test]
fn a_network_survives_its_encoding_and_the_checker_agrees_with_its_price() {
    let data = small_hubs();
    let region = Region::new(&data).unwrap();
    for seed in cases(40) {
        let network = decode(&region, &random_genes(&region, &mut untimed(&[], seed).random));
        assert_eq!(region.plan(&decode(&region, &encode(&region, &network))), region.plan(&network));
        let audit = data.check(&region.plan(&network));
        assert_eq!(audit.violations.is_empty(), network.penalty == 0.0);
        assert_near(network.cost - network.penalty + data.handling_cost * data.total_inflow(), audit.objectives[0]);
    }
}
