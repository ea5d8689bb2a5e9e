//! The variables and rows that both formulations have: what is built. Equations are those of Liu et al. (2023).

use good_lp::{Expression, Variable, constraint};
use wasteopt_solver::program::Builder;

use crate::models::shared::Allocation;
use crate::models::shared::arcs::{self, Arcs};
use crate::models::underground::data::Underground;

/// What a plan decides. The flows follow from it, and differ between the formulations.
pub struct Layout<'a> {
    pub data: &'a Underground,
    /// x(j): 1 if hub j is open.
    pub hubs: Vec<Variable>,
    /// η(j): the devices at hub j.
    pub devices: Vec<Variable>,
    /// y(m): 1 if station m is open.
    pub stations: Vec<Variable>,
    /// Z(i,j): 1 if source i has its feeder pipe to hub j.
    pub feeders: Allocation<'a>,
    /// S(j,m), by hub: 1 if hub j has its trunk pipe to station m.
    pub trunks: Vec<Arcs>,
    /// At one hub.
    pub most_devices: f64,
    /// Whether a plan gets only the devices that its loads need, whatever the variables say.
    pub spares_devices: bool,
}

impl<'a> Layout<'a> {
    /// Eq. 18, for the variables that are whole. `feeders` lists the hubs of each source.
    pub fn new(
        data: &'a Underground,
        builder: &mut Builder,
        feeders: &[Vec<usize>],
        has_trunk: impl Fn(usize, usize) -> bool,
        most_devices: f64,
    ) -> Self {
        let hubs = data.hubs.iter().map(|hub| builder.binary("hub", &[&hub.id])).collect();
        let devices = data.hubs.iter().map(|hub| builder.integer("devices", &[&hub.id], most_devices)).collect();
        let stations = data.stations.iter().map(|station| builder.binary("station", &[&station.id])).collect();
        let feeders = Allocation::new(builder, &data.sources, &data.inflow, &data.hubs, feeders, true);
        let mut trunks = Vec::new();
        for hub in data.hubs.positions() {
            let pipe = |station| (station, builder.binary("trunk", &[data.hubs.id(hub), data.stations.id(station)]));
            trunks.push(data.stations.positions().filter(|&station| has_trunk(hub, station)).map(pipe).collect());
        }
        Self { data, hubs, devices, stations, feeders, trunks, most_devices, spares_devices: false }
    }

    /// Eq. 13, first part: Σj Z(i,j) = 1.
    pub fn one_feeder_each(&self, builder: &mut Builder) {
        self.feeders.served_in_full(builder);
    }

    /// Eq. 13, second part: Σm S(j,m) ≤ 1.
    ///
    /// Repair: the sum equals x(j), so that an open hub has its trunk pipe and a closed one has none.
    pub fn one_trunk(&self, builder: &mut Builder, hub: usize) {
        let pipes = arcs::sum(&self.trunks[hub]);
        builder.rule("one-trunk", &[self.data.hubs.id(hub)], constraint!(pipes == self.hubs[hub]));
    }

    /// Eq. 14, η(j) ≤ T · x(j), and Eq. 17, η(j) ≤ p₃, in one row with p₃ as T.
    ///
    /// Repair: Eq. 18 asks for at least one device everywhere. Here a closed hub has none.
    pub fn max_devices(&self, builder: &mut Builder, hub: usize) {
        let most = self.data.max_devices.min(self.most_devices);
        builder.rule("max-devices", &[self.data.hubs.id(hub)], constraint!(self.devices[hub] <= most * self.hubs[hub]));
    }

    /// Eq. 16: Σ x(j) ≤ p₁ and Σ y(m) ≤ p₂.
    pub fn facility_counts(&self, builder: &mut Builder) {
        let hubs: Expression = self.hubs.iter().sum();
        builder.rule("max-hubs", &[], constraint!(hubs <= self.data.max_hubs));
        let stations: Expression = self.stations.iter().sum();
        builder.rule("max-stations", &[], constraint!(stations <= self.data.max_stations));
    }

    /// Repair: S(j,m) ≤ y(m). Nothing in the paper ties a trunk pipe to an open station.
    pub fn trunk_only_to_open(&self, builder: &mut Builder, hub: usize) {
        for &(station, pipe) in &self.trunks[hub] {
            let ids = [self.data.hubs.id(hub), self.data.stations.id(station)];
            builder.rule("closed-station", &ids, constraint!(pipe <= self.stations[station]));
        }
    }

    /// Not in the paper: y(m) ≤ Σj S(j,m), as a plan opens a station only through a hub that names it.
    pub fn open_stations_have_trunks(&self, builder: &mut Builder) {
        for (station, pipes) in arcs::sums_by_end(&self.trunks, self.stations.len()).into_iter().enumerate() {
            let id = self.data.stations.id(station);
            builder.rule("station-named", &[id], constraint!(self.stations[station] <= pipes));
        }
    }
}
