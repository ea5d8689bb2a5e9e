//! Repairs genes whose loads fit no whole number of well-filled tanks, as few do by chance.
//!
//! Each station gets the tanks nearest to its load, and then the sources that mind least move until the loads fit.

use wasteopt_solver::program::tolerance::WHOLE;

use crate::models::shared::location::Located;
use crate::models::sizing::data::Sizing;

pub fn nearest(data: &Sizing, source: usize, stations: impl Iterator<Item = usize>) -> Option<usize> {
    let km = data.collection_km.row(source);
    stations.min_by(|&a, &b| km[a].total_cmp(&km[b]))
}

/// All vectors but `built` are by station.
pub struct Repair<'a> {
    data: &'a Sizing,
    most_tanks: &'a [f64],
    loads: Vec<f64>,
    tanks: Vec<f64>,
    /// The stations with a tank, once the tanks are settled.
    built: Vec<usize>,
}

impl<'a> Repair<'a> {
    pub fn new(data: &'a Sizing, most_tanks: &'a [f64], loads: Vec<Option<f64>>) -> Self {
        let loads: Vec<f64> = loads.into_iter().map(Option::unwrap_or_default).collect();
        // A last tank is kept if it has more than half of its minimum load.
        let rounded = |load: f64| (load / data.tank + 1.0 - data.min_load / 2.0 - WHOLE).floor();
        let tanks = loads.iter().zip(most_tanks).map(|(&load, &most)| rounded(load).min(most)).collect();
        Self { data, most_tanks, loads, tanks, built: Vec::new() }
    }

    /// The genes may still break a rule afterwards.
    pub fn apply(mut self, genes: &mut [usize]) {
        if !self.settle_tanks() {
            return;
        }
        self.built = self.data.stations.positions().filter(|&station| self.tanks[station] > 0.0).collect();
        self.move_sources(genes, Self::relief_for_overload);
        self.move_sources(genes, Self::underload_to_fill);
    }

    /// Adds or removes tanks until all the waste can fill them. False if the stations cannot have that many.
    fn settle_tanks(&mut self) -> bool {
        let (least, most) = self.data.network().modules;
        loop {
            let excess = |station: usize| self.loads[station] - self.room(station);
            let by_excess = |a: &usize, b: &usize| excess(*a).total_cmp(&excess(*b));
            let stations = self.data.stations.positions();
            let count: f64 = self.tanks.iter().sum();
            if count < least.into() {
                let can_grow = stations.filter(|&station| self.tanks[station] < self.most_tanks[station]);
                let Some(fullest) = can_grow.max_by(by_excess) else { return false };
                self.tanks[fullest] += 1.0;
            } else if count > most.max(least).into() {
                let can_shrink = stations.filter(|&station| self.tanks[station] > 0.0);
                let Some(emptiest) = can_shrink.min_by(by_excess) else { return false };
                self.tanks[emptiest] -= 1.0;
            } else {
                return true;
            }
        }
    }

    /// Moves sources to their `target`, the shortest detours first. Each move can change the others' targets.
    fn move_sources(&mut self, genes: &mut [usize], target: impl Fn(&Self, usize, usize) -> Option<usize>) {
        let km = &self.data.collection_km;
        let mut detours: Vec<(f64, usize)> = Vec::new();
        for (source, &from) in genes.iter().enumerate() {
            if let Some(to) = target(self, source, from) {
                detours.push((km.at(source, to) - km.at(source, from), source));
            }
        }
        detours.sort_unstable_by(|(a, _), (b, _)| a.total_cmp(b));
        for (_, source) in detours {
            let from = genes[source];
            if let Some(to) = target(self, source, from) {
                genes[source] = to;
                self.loads[from] -= self.data.waste[source];
                self.loads[to] += self.data.waste[source];
            }
        }
    }

    /// If the source's station has too much or has no tank, the nearest one with room.
    fn relief_for_overload(&self, source: usize, from: usize) -> Option<usize> {
        if self.loads[from] <= self.room(from) && self.tanks[from] != 0.0 {
            return None;
        }
        nearest(self.data, source, self.with_room_for(source))
    }

    /// If the source's station can spare it, the nearest one that has too little.
    fn underload_to_fill(&self, source: usize, from: usize) -> Option<usize> {
        if self.loads[from] - self.data.waste[source] < self.least_load(from) {
            return None;
        }
        nearest(self.data, source, self.with_room_for(source).filter(|&to| self.loads[to] < self.least_load(to)))
    }

    fn with_room_for(&self, source: usize) -> impl Iterator<Item = usize> {
        let waste = self.data.waste[source];
        self.built.iter().copied().filter(move |&station| self.loads[station] + waste <= self.room(station))
    }

    fn room(&self, station: usize) -> f64 {
        self.data.tank * self.tanks[station]
    }

    fn least_load(&self, station: usize) -> f64 {
        self.data.lightest_tank() * self.tanks[station]
    }
}
