//! What the genes leave open: each station's tanks, and the disposal site that each tank goes to.

use crate::models::shared::units_to_hold;
use crate::models::sizing::data::Sizing;

/// The tonnes by which a sum of loads may miss a limit through rounding alone.
const ROUNDING_TONNES: f64 = 1e-9;
/// A tank that no site takes counts for this many tonnes at least, so that even an empty one breaks a rule.
const LEAST_STRANDED_TONNES: f64 = 1e-6;

/// The tanks that go from one station to one site.
pub struct Shipment {
    pub station: usize,
    pub site: usize,
    pub tanks: f64,
    pub tonnes: f64,
}

pub struct Hauls {
    /// Station by station.
    pub shipments: Vec<Shipment>,
    /// The tonnes that break a rule.
    pub violation: f64,
}

impl Hauls {
    /// Sends each tank to the cheapest site with room, first from the stations to which the site matters most.
    pub fn new(data: &Sizing, most_tanks: &[f64], loads: &[Option<f64>]) -> Self {
        let regret = |station: usize| {
            let costs = || data.sites.positions().map(|site| data.tank_cost(station, site));
            costs().fold(0.0, f64::max) - costs().fold(f64::INFINITY, f64::min)
        };
        let mut open: Vec<(usize, f64)> =
            loads.iter().enumerate().filter_map(|(station, load)| Some((station, (*load)?))).collect();
        open.sort_by(|&(a, _), &(b, _)| regret(b).total_cmp(&regret(a)));
        let mut hauls = Self { shipments: Vec::new(), violation: 0.0 };
        let mut room = data.site_capacity.clone();
        for (station, load) in open {
            hauls.empty_station(data, station, load, most_tanks[station], &mut room);
        }
        hauls
    }

    /// Ships a station's load in the fewest tanks that hold it. `room` is what each site can still take.
    fn empty_station(&mut self, data: &Sizing, station: usize, load: f64, most_tanks: f64, room: &mut [f64]) {
        let tanks = units_to_hold(load, data.tank).max(1.0);
        let underload = (data.lightest_tank() * tanks - load - ROUNDING_TONNES).max(0.0);
        let overload = data.tank * (tanks - most_tanks).max(0.0);
        self.violation += underload + overload;
        let mut left = load;
        for later_tanks in (0..tanks.min(most_tanks) as usize).rev() {
            // The first tanks are as light as they may be, so that the most of them fit the cheapest site.
            let tonnes = (left - data.tank * later_tanks as f64).max(data.lightest_tank()).min(left);
            left -= tonnes;
            match cheapest_site(data, station, tonnes, room) {
                Some(site) => {
                    room[site] -= tonnes;
                    self.add_tank(station, site, tonnes);
                }
                None => self.violation += tonnes.max(LEAST_STRANDED_TONNES),
            }
        }
    }

    fn add_tank(&mut self, station: usize, site: usize, tonnes: f64) {
        let mut of_station = self.shipments.iter_mut().rev().take_while(|shipment| shipment.station == station);
        match of_station.find(|shipment| shipment.site == site) {
            Some(shipment) => {
                shipment.tanks += 1.0;
                shipment.tonnes += tonnes;
            }
            None => self.shipments.push(Shipment { station, site, tanks: 1.0, tonnes }),
        }
    }

    /// Of building the tanks and of hauling them.
    pub fn cost(&self, data: &Sizing) -> f64 {
        self.shipments.iter().map(|shipment| shipment.tanks * data.tank_cost(shipment.station, shipment.site)).sum()
    }

    pub fn nuisance(&self, per_tonne: &[f64]) -> f64 {
        self.shipments.iter().map(|shipment| per_tonne[shipment.station] * shipment.tonnes).sum()
    }
}

fn cheapest_site(data: &Sizing, station: usize, tonnes: f64, room: &[f64]) -> Option<usize> {
    data.sites
        .positions()
        .map(|site| (site, data.tank_cost(station, site)))
        .filter(|&(site, cost)| room[site] + ROUNDING_TONNES >= tonnes && cost.is_finite())
        .min_by(|(_, a), (_, b)| a.total_cmp(b))
        .map(|(site, _)| site)
}
