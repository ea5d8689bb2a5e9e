//! From the bins' keys to the collecting trips (Hashemi-Amiri et al., Tables 4 and 5).
//!
//! The paper does not say what becomes of a bin that breaks a window or a capacity where its keys put it. Here it takes
//! the latest place that fits, on the same truck or else on the next.

use wasteopt_base::Stop;

use super::keys::{CENTRE, EMPTIED, Fleet, PER_BIN, TURN, VEHICLE, is_yes, pick};
use crate::models::routing::data::{Route, Routing};

/// From this many bins on, decoding one genome takes long enough to be worth a look at the clock for each bin.
const MANY_BINS: usize = 200;

pub struct Collection {
    pub routes: Vec<Route>,
    /// The weight at each centre.
    pub received: Vec<f64>,
    /// The number of full bins that fit nowhere; infinite if time ran out.
    pub unserved: f64,
}

pub fn collect(data: &Routing, fleet: &Fleet, keys: &[f64], stop: &Stop) -> Collection {
    let key = |bin: usize, which: usize| keys[PER_BIN * bin + which];
    let mut order: Vec<usize> =
        (0..data.bins.len()).filter(|&bin| data.bins[bin].must_be_emptied || is_yes(key(bin, EMPTIED))).collect();
    order.sort_by(|&a, &b| key(a, TURN).total_cmp(&key(b, TURN)));

    let mut trucks = Trucks::new(data, fleet);
    let mut unserved = 0.0;
    for bin in order {
        if data.bins.len() >= MANY_BINS && stop.is_due() {
            unserved = f64::INFINITY;
            break;
        }
        let at_centre = pick(key(bin, CENTRE), &fleet.by_centre);
        let truck = at_centre.and_then(|trucks| pick(key(bin, VEHICLE), trucks));
        let is_served = truck.is_some_and(|&truck| trucks.serve(bin, truck));
        if !is_served && data.bins[bin].must_be_emptied {
            unserved += 1.0;
        }
    }
    let Trucks { mut routes, received, .. } = trucks;
    routes.retain(|route| !route.bins.is_empty());
    Collection { routes, received, unserved }
}

/// The trips while they are built.
struct Trucks<'a> {
    data: &'a Routing,
    /// These two are by position in [`Fleet::collecting`].
    routes: Vec<Route>,
    loads: Vec<f64>,
    received: Vec<f64>,
}

impl<'a> Trucks<'a> {
    fn new(data: &'a Routing, fleet: &Fleet) -> Self {
        Self {
            data,
            routes: fleet.collecting.iter().map(|&vehicle| Route { vehicle, bins: Vec::new() }).collect(),
            loads: vec![0.0; fleet.collecting.len()],
            received: vec![0.0; data.centres.len()],
        }
    }

    /// Puts the bin on the first truck from `preferred` on that can take it. False if none can.
    fn serve(&mut self, bin: usize, preferred: usize) -> bool {
        let weight = self.data.bins[bin].weight;
        for truck in (preferred..self.routes.len()).chain(0..preferred) {
            let route = &mut self.routes[truck];
            let vehicle = &self.data.vehicles[route.vehicle];
            let has_room = self.loads[truck] + weight <= vehicle.capacity
                && self.received[vehicle.centre] + weight <= self.data.centre_capacity[vehicle.centre];
            if has_room && let Some(position) = latest_position(self.data, route, bin) {
                route.bins.insert(position, bin);
                self.loads[truck] += weight;
                self.received[vehicle.centre] += weight;
                return true;
            }
        }
        false
    }
}

/// The last position on the route at which the bin makes nothing late.
fn latest_position(data: &Routing, route: &Route, bin: usize) -> Option<usize> {
    (0..=route.bins.len()).rev().find(|&position| {
        let (before, after) = route.bins.split_at(position);
        is_on_time(data, route.vehicle, before.iter().chain([&bin]).chain(after).copied())
    })
}

fn is_on_time(data: &Routing, vehicle: usize, bins: impl Iterator<Item = usize>) -> bool {
    let home = data.home(vehicle);
    let mut at = home;
    let mut clock = 0.0;
    for bin in bins {
        let start = (clock + data.minutes.at(at, bin)).max(data.bins[bin].earliest);
        if start > data.bins[bin].latest {
            return false;
        }
        at = bin;
        clock = start + data.bins[bin].service;
    }
    let back = clock + data.minutes.at(at, home);
    back.is_finite() && back <= data.closes[data.vehicles[vehicle].centre]
}
