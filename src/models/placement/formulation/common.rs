//! The variables and rows that both formulations have. Equations are those of Liang and Liu (2018).

use good_lp::{Expression, Variable, constraint};
use wasteopt_solver::program::Builder;

use crate::models::placement::data::Placement;
use crate::models::shared::arcs::{self, Arcs};

/// t(j,k): the tonnes a day from each station to each landfill in its reach.
pub struct Hauls<'a> {
    data: &'a Placement,
    pub by_station: Vec<Arcs>,
}

impl<'a> Hauls<'a> {
    pub fn new(data: &'a Placement, builder: &mut Builder, can_open: impl Fn(usize) -> bool) -> Self {
        let total = data.total_waste();
        let mut by_station = vec![Arcs::new(); data.sites.len()];
        for station in data.sites.positions().filter(|&station| can_open(station)) {
            for landfill in data.landfills_in_reach(station) {
                let ids = [data.sites.id(station), data.landfills.id(landfill)];
                by_station[station].push((landfill, builder.continuous("haul", &ids, total)));
            }
        }
        Self { data, by_station }
    }

    /// Eq. 19, the linear form of Eq. 8: a station hauls away its whole load.
    ///
    /// Departure: an instance without landfills has no haul, and no such row.
    pub fn balance(&self, builder: &mut Builder, station: usize, load: &Expression) {
        if !self.data.landfills.is_empty() {
            let hauled = arcs::sum(&self.by_station[station]);
            builder.rule("balance", &[self.data.sites.id(station)], constraint!(hauled == load.clone()));
        }
    }

    /// Not in the paper: a landfill takes at most its capacity.
    pub fn landfill_capacities(&self, builder: &mut Builder) {
        let data = self.data;
        for (landfill, dumped) in arcs::sums_by_end(&self.by_station, data.landfills.len()).into_iter().enumerate() {
            let capacity = data.landfill_capacity[landfill];
            builder.rule("landfill-capacity", &[data.landfills.id(landfill)], constraint!(dumped <= capacity));
        }
    }

    /// The second term of Eq. 24: 365 · δ · Σ d(j,k) · t(j,k).
    pub fn cost(&self) -> Expression {
        let mut cost = Expression::default();
        for (station, hauls) in self.by_station.iter().enumerate() {
            for &(landfill, tonnes) in hauls {
                cost.add_mul(self.data.haul_cost(station, landfill), tonnes);
            }
        }
        cost
    }
}

/// The number of open stations is within its limits. The paper has no such rows: it solves each number in turn.
pub fn station_count(data: &Placement, builder: &mut Builder, open: &[Variable]) {
    let count: Expression = open[..data.stations.len()].iter().sum();
    builder.rule("min-stations", &[], constraint!(count.clone() >= data.min_stations));
    builder.rule("max-stations", &[], constraint!(count <= data.max_stations));
}
