//! The integer coding: each source's gene is its station. The solver's annealing uses it too.

use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};
use wasteopt_solver::run::{Random, Task};
use wasteopt_solver::search::metaheuristics::{Breed, Fitness};

use super::hauls::Hauls;
use super::repair::{Repair, nearest};
use crate::models::shared::assignment;
use crate::models::shared::location::Located;
use crate::models::sizing::data::{Rule, Sizing};
use crate::models::sizing::plan::{Haul, Plan};

/// A random genome's fewest stations have about this many tanks each, so that some start with a few large ones.
const MOST_TANKS_PER_STATION: usize = 3;
/// Its most stations are this many for each tank that the waste needs. More would leave the tanks mostly empty.
const MOST_STATIONS_PER_TANK: u32 = 2;

#[derive(Clone, Copy)]
enum Mutation {
    /// A source goes to another open station.
    MoveSource,
    /// Two sources trade stations.
    TradeSources,
    /// All of a station's sources go to another station together.
    MoveStation,
    /// After this and the next two, every source goes to its nearest open station.
    Open,
    Close,
    CloseAndOpen,
}

/// All are equally likely: the first three adjust the loads, and the others change the set of stations.
const MUTATIONS: [Mutation; 6] = [
    Mutation::MoveSource,
    Mutation::TradeSources,
    Mutation::MoveStation,
    Mutation::Open,
    Mutation::Close,
    Mutation::CloseAndOpen,
];

pub struct Coding<'a> {
    data: &'a Sizing,
    /// For each station.
    most_tanks: Vec<f64>,
    /// The stations that can have a tank.
    pub usable: Vec<usize>,
}

impl<'a> Coding<'a> {
    pub fn new(data: &'a Sizing, task: &Task) -> Self {
        let most_tanks: Vec<f64> = data.sizes(task).iter().map(|&(_, most)| most.into()).collect();
        let usable = data.stations.positions().filter(|&station| most_tanks[station] > 0.0).collect();
        Self { data, most_tanks, usable }
    }

    /// Each station's tonnes; `None` for one that no source names.
    fn loads(&self, genes: &[usize]) -> Vec<Option<f64>> {
        let mut loads = vec![None; self.most_tanks.len()];
        for (&station, waste) in genes.iter().zip(&self.data.waste) {
            *loads[station].get_or_insert(0.0) += waste;
        }
        loads
    }

    fn open(&self, genes: &[usize]) -> Vec<usize> {
        self.loads(genes).iter().enumerate().filter_map(|(station, load)| load.map(|_| station)).collect()
    }

    /// The genes that send every source to its nearest of these stations.
    fn to_nearest(&self, open: &[usize]) -> Vec<usize> {
        let gene = |source: usize| nearest(self.data, source, open.iter().copied()).unwrap_or_default();
        self.data.sources.positions().map(gene).collect()
    }

    fn hauls(&self, genes: &[usize]) -> Hauls {
        Hauls::new(self.data, &self.most_tanks, &self.loads(genes))
    }

    pub fn plan(&self, genes: &[usize]) -> Plan {
        let data = self.data;
        let shares: Vec<_> = genes.iter().enumerate().map(|(source, &station)| (source, station, 1.0)).collect();
        let hauls = self.hauls(genes).shipments.into_iter().map(|shipment| Haul {
            station: data.stations.name(shipment.station),
            site: data.sites.name(shipment.site),
            tanks: shipment.tanks,
            tonnes: shipment.tonnes,
        });
        Plan { assignments: assignment::rows(&shares, &data.sources, &data.stations), hauls: hauls.collect() }
    }

    /// May repair the genes.
    pub fn assess(&self, genes: &mut Vec<usize>) -> Fitness {
        let data = self.data;
        if data.rule == Rule::Nearest {
            *genes = self.to_nearest(&self.open(genes));
        }
        let mut hauls = self.hauls(genes);
        if hauls.violation > 0.0 && data.rule != Rule::Nearest {
            Repair::new(data, &self.most_tanks, self.loads(genes)).apply(genes);
            hauls = self.hauls(genes);
        }
        let collecting = |(source, &station): (usize, &usize)| data.waste[source] * data.tonne_cost(source, station);
        let cost = genes.iter().enumerate().map(collecting).sum::<f64>() + hauls.cost(data);
        let nuisance = data.nuisance.as_ref().map(|per_tonne| hauls.nuisance(per_tonne));
        // A missing link makes the cost infinite, which counts as worse than misplacing all the waste.
        let overrun = if cost.is_finite() { (cost / data.budget - 1.0).max(0.0) } else { data.total_waste() + 1.0 };
        Fitness {
            objectives: [cost.min(f64::MAX)].into_iter().chain(nuisance).collect(),
            violation: hauls.violation + overrun,
        }
    }
}

impl Breed for Coding<'_> {
    type Genome = Vec<usize>;
    type Decoded = Vec<usize>;

    /// Random stations, each with its nearest sources. Genes drawn one by one would open every station.
    fn random(&self, random: &mut Random) -> Vec<usize> {
        let (least_tanks, most_tanks) = self.data.network().modules;
        let fewest = (least_tanks as usize / MOST_TANKS_PER_STATION).max(1);
        let most = most_tanks.max(least_tanks).min(MOST_STATIONS_PER_TANK * least_tanks) as usize;
        let mut stations = self.usable.clone();
        stations.shuffle(random);
        stations.truncate(random.random_range(fewest..=most));
        self.to_nearest(&stations)
    }

    /// Two-point crossover.
    fn cross(&self, a: &mut Vec<usize>, b: &mut Vec<usize>, random: &mut Random) {
        let one = random.random_range(0..=a.len());
        let other = random.random_range(0..=a.len());
        let cut = one.min(other)..one.max(other);
        a[cut.clone()].swap_with_slice(&mut b[cut]);
    }

    fn mutate(&self, genes: &mut Vec<usize>, random: &mut Random) {
        let mut open = self.open(genes);
        let source = random.random_range(0..genes.len());
        let its_station = genes[source];
        let any_station = self.usable.choose(random).copied().unwrap_or_default();
        match MUTATIONS[random.random_range(0..MUTATIONS.len())] {
            Mutation::MoveSource => genes[source] = open.choose(random).copied().unwrap_or(its_station),
            Mutation::TradeSources => {
                let other = random.random_range(0..genes.len());
                genes.swap(source, other);
            }
            Mutation::MoveStation => {
                for gene in genes.iter_mut().filter(|gene| **gene == its_station) {
                    *gene = any_station;
                }
            }
            Mutation::Open => {
                open.push(any_station);
                *genes = self.to_nearest(&open);
            }
            Mutation::Close if open.len() > 1 => {
                open.retain(|&station| station != its_station);
                *genes = self.to_nearest(&open);
            }
            Mutation::Close | Mutation::CloseAndOpen => {
                open.retain(|&station| station != its_station);
                open.push(any_station);
                *genes = self.to_nearest(&open);
            }
        }
    }

    fn decode(&self, genes: &mut Vec<usize>) -> (Fitness, Vec<usize>) {
        (self.assess(genes), genes.clone())
    }
}
