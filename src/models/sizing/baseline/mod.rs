//! Wan et al.'s integer coding for NSGA-II: each source's gene is its station.

use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};
use wasteopt_solver::run::{Random, Task};
use wasteopt_solver::search::metaheuristics::{Breed, Fitness, Plans, Trial, Variant, nsga2};

use super::data::{Rule, Sizing};
use super::plan::{Haul, Plan};
use crate::models::contract::{Baseline, Setting};
use crate::models::shared::location::Located;
use crate::models::shared::{assignment, units_to_hold};

const SETTINGS: &[Setting] = &Setting::genetic(500.0, 150.0, 0.5, 0.1);

pub const BASELINES: [Baseline<Sizing, Plan>; 2] = [
    Baseline { name: "nsga2", settings: SETTINGS, run: |data, trial| evolve(data, trial, Variant::Standard) },
    Baseline { name: "improved-nsga2", settings: SETTINGS, run: |data, trial| evolve(data, trial, Variant::Improved) },
];

fn evolve<'a>(data: &'a Sizing, trial: &mut Trial, variant: Variant) -> Plans<'a, Plan> {
    let coding = Coding::new(data, &Task::new(2));
    if coding.usable.is_empty() {
        return Plans::none();
    }
    let front = nsga2(&coding, trial, variant);
    trial.hand_over(front.into_iter().map(move |genes| coding.plan(&genes)))
}

pub struct Coding<'a> {
    data: &'a Sizing,
    most_tanks: Vec<f64>,
    pub usable: Vec<usize>,
}

/// Station, site, tanks and tonnes.
type Hauls = Vec<(usize, usize, f64, f64)>;

/// Where a source at a station should go under some loads, if anywhere.
type Wish<'a> = dyn Fn(usize, usize, &[f64]) -> Option<usize> + 'a;

impl<'a> Coding<'a> {
    pub fn new(data: &'a Sizing, task: &Task) -> Self {
        let most_tanks: Vec<f64> = data.sizes(task).iter().map(|range| range.1.into()).collect();
        Self {
            data,
            usable: data.stations.positions().filter(|&station| most_tanks[station] > 0.0).collect(),
            most_tanks,
        }
    }

    /// `None` for a station that no source names.
    fn loads(&self, genes: &[usize]) -> Vec<Option<f64>> {
        let mut loads = vec![None; self.most_tanks.len()];
        genes.iter().zip(&self.data.waste).for_each(|(&station, waste)| *loads[station].get_or_insert(0.0) += waste);
        loads
    }

    fn open(&self, genes: &[usize]) -> Vec<usize> {
        self.loads(genes).iter().enumerate().filter_map(|(station, load)| load.map(|_| station)).collect()
    }

    fn nearest(&self, source: usize, stations: impl Iterator<Item = usize>) -> Option<usize> {
        let km = self.data.collection_km.row(source);
        stations.min_by(|&a, &b| km[a].total_cmp(&km[b]))
    }

    fn to_nearest(&self, open: &[usize]) -> Vec<usize> {
        self.data
            .sources
            .positions()
            .map(|source| self.nearest(source, open.iter().copied()).unwrap_or_default())
            .collect()
    }

    /// Gives each station the tanks nearest to its load, and moves the sources that mind least until all are well filled.
    fn repair(&self, genes: &mut [usize]) {
        let (data, open) = (self.data, self.open(genes));
        let mut loads: Vec<f64> = self.loads(genes).into_iter().map(Option::unwrap_or_default).collect();
        let mut tanks: Vec<f64> = loads
            .iter()
            .zip(&self.most_tanks)
            .map(|(load, most)| (load / data.tank + 1.0 - data.min_load / 2.0 - 1e-9).floor().min(*most))
            .collect();
        let (least, most) = data.network().modules;
        loop {
            let (count, excess) =
                (tanks.iter().sum::<f64>(), |&station: &usize| loads[station] - data.tank * tanks[station]);
            let by_excess = |a: &usize, b: &usize| excess(a).total_cmp(&excess(b));
            let (station, change) = match count {
                _ if count < least.into() => (
                    self.usable
                        .iter()
                        .copied()
                        .filter(|&station| tanks[station] < self.most_tanks[station])
                        .max_by(by_excess),
                    1.0,
                ),
                _ if count > most.max(least).into() => {
                    (open.iter().copied().filter(|&station| tanks[station] > 0.0).min_by(by_excess), -1.0)
                }
                _ => break,
            };
            let Some(station) = station else { return };
            tanks[station] += change;
        }
        let built: Vec<usize> = data.stations.positions().filter(|&station| tanks[station] > 0.0).collect();
        let (km, room, floor) = (
            &data.collection_km,
            |station: usize| data.tank * tanks[station],
            |station: usize| data.lightest_tank() * tanks[station],
        );
        let mut relocate = |genes: &mut [usize], wanted: &Wish| {
            let mut moves: Vec<(f64, usize)> = (0..genes.len())
                .filter_map(|source| {
                    Some((km.at(source, wanted(source, genes[source], &loads)?) - km.at(source, genes[source]), source))
                })
                .collect();
            moves.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
            for (_, source) in moves {
                let Some(to) = wanted(source, genes[source], &loads) else { continue };
                loads[std::mem::replace(&mut genes[source], to)] -= data.waste[source];
                loads[to] += data.waste[source];
            }
        };
        let with_room =
            |source: usize, loads: &[f64], station: usize| loads[station] + data.waste[source] <= room(station);
        relocate(genes, &|source, from, loads| {
            (loads[from] > room(from) || tanks[from] == 0.0)
                .then(|| self.nearest(source, built.iter().copied().filter(|&to| with_room(source, loads, to))))?
        });
        relocate(genes, &|source, from, loads| {
            (loads[from] - data.waste[source] >= floor(from)).then(|| {
                self.nearest(
                    source,
                    built.iter().copied().filter(|&to| loads[to] < floor(to) && with_room(source, loads, to)),
                )
            })?
        });
    }

    /// Sends tanks to the cheapest site with room, first from the stations that gain most by it. Also returns the tonnes that break a rule.
    fn hauls(&self, loads: &[Option<f64>]) -> (Hauls, f64) {
        let (data, mut room, mut hauls, mut violation) =
            (self.data, self.data.site_capacity.clone(), Hauls::new(), 0.0);
        let costs = |station: usize| data.sites.positions().map(move |site| data.tank_cost(station, site));
        let gain = |station: usize| costs(station).fold(0.0, f64::max) - costs(station).fold(f64::INFINITY, f64::min);
        let mut open: Vec<(usize, f64)> =
            loads.iter().enumerate().filter_map(|(station, load)| Some((station, (*load)?))).collect();
        open.sort_by(|a, b| gain(b.0).total_cmp(&gain(a.0)));
        for (station, mut left) in open {
            let tanks = units_to_hold(left, data.tank).max(1.0);
            violation += (data.lightest_tank() * tanks - left - 1e-9).max(0.0)
                + data.tank * (tanks - self.most_tanks[station]).max(0.0);
            for after in (0..tanks.min(self.most_tanks[station]) as usize).rev() {
                let tonnes = (left - data.tank * after as f64).max(data.lightest_tank()).min(left);
                let fits =
                    costs(station).enumerate().filter(|&(site, cost)| room[site] + 1e-9 >= tonnes && cost.is_finite());
                left -= tonnes;
                let Some((site, _)) = fits.min_by(|a, b| a.1.total_cmp(&b.1)) else {
                    violation += tonnes.max(1e-6);
                    continue;
                };
                room[site] -= tonnes;
                match hauls.iter_mut().rev().take_while(|haul| haul.0 == station).find(|haul| haul.1 == site) {
                    Some(haul) => (haul.2, haul.3) = (haul.2 + 1.0, haul.3 + tonnes),
                    None => hauls.push((station, site, 1.0, tonnes)),
                }
            }
        }
        (hauls, violation)
    }

    pub fn plan(&self, genes: &[usize]) -> Plan {
        let (data, shares): (_, Vec<_>) =
            (self.data, genes.iter().enumerate().map(|(source, &station)| (source, station, 1.0)).collect());
        let haul = |(station, site, tanks, tonnes)| Haul {
            station: data.stations.name(station),
            site: data.sites.name(site),
            tanks,
            tonnes,
        };
        Plan {
            assignments: assignment::rows(&shares, &data.sources, &data.stations),
            hauls: self.hauls(&self.loads(genes)).0.into_iter().map(haul).collect(),
        }
    }

    /// May repair the genes.
    pub fn assess(&self, genes: &mut Vec<usize>) -> Fitness {
        let data = self.data;
        if data.rule == Rule::Nearest {
            *genes = self.to_nearest(&self.open(genes));
        }
        let (mut hauls, mut violation) = self.hauls(&self.loads(genes));
        if violation > 0.0 && data.rule != Rule::Nearest {
            self.repair(genes);
            (hauls, violation) = self.hauls(&self.loads(genes));
        }
        let collection: f64 = genes
            .iter()
            .enumerate()
            .map(|(source, &station)| data.waste[source] * data.tonne_cost(source, station))
            .sum();
        let cost = collection
            + hauls.iter().map(|&(station, site, tanks, _)| tanks * data.tank_cost(station, site)).sum::<f64>();
        let nuisance =
            data.nuisance.as_ref().map(|per_tonne| hauls.iter().map(|haul| per_tonne[haul.0] * haul.3).sum());
        let overrun = if cost.is_finite() { (cost / data.budget - 1.0).max(0.0) } else { data.total_waste() + 1.0 };
        Fitness {
            objectives: [cost.min(f64::MAX)].into_iter().chain(nuisance).collect(),
            violation: violation + overrun,
        }
    }
}

impl Breed for Coding<'_> {
    type Genome = Vec<usize>;
    type Decoded = Vec<usize>;

    fn random(&self, random: &mut Random) -> Vec<usize> {
        let (mut stations, (least, most)) = (self.usable.clone(), self.data.network().modules);
        stations.shuffle(random);
        stations.truncate(random.random_range((least as usize / 3).max(1)..=most.max(least).min(2 * least) as usize));
        self.to_nearest(&stations)
    }

    /// Two-point crossover.
    fn cross(&self, a: &mut Vec<usize>, b: &mut Vec<usize>, random: &mut Random) {
        let [one, other] = [(); 2].map(|()| random.random_range(0..=a.len()));
        let cut = one.min(other)..one.max(other);
        a[cut.clone()].swap_with_slice(&mut b[cut]);
    }

    fn mutate(&self, genes: &mut Vec<usize>, random: &mut Random) {
        let (mut open, source) = (self.open(genes), random.random_range(0..genes.len()));
        let (from, any) = (genes[source], self.usable.choose(random).copied().unwrap_or_default());
        match random.random_range(0..6) {
            0 => genes[source] = open.choose(random).copied().unwrap_or(from),
            1 => {
                let other = random.random_range(0..genes.len());
                genes.swap(source, other);
            }
            2 => genes.iter_mut().filter(|gene| **gene == from).for_each(|gene| *gene = any),
            kind => {
                open.retain(|&station| station != from || kind == 3);
                open.extend((kind != 4 || open.is_empty()).then_some(any));
                *genes = self.to_nearest(&open);
            }
        }
    }

    fn decode(&self, genes: &mut Vec<usize>) -> (Fitness, Vec<usize>) {
        (self.assess(genes), genes.clone())
    }
}
