//! What follows from the data for one pipe, hub or station: whether it can be built, what it holds, and what it costs
//! a day. The checker does its own arithmetic.

use wasteopt_solver::program::tolerance::LEEWAY;
use wasteopt_solver::run::Task;

use super::data::Underground;
use crate::models::shared::{units_to_hold, units_to_spend};

/// Whether there is a link, and it is no longer than the radius but for a rounding error.
pub fn is_within(km: f64, radius: f64) -> bool {
    km.is_finite() && km <= radius * (1.0 + LEEWAY)
}

/// A last hub within this share of being empty or full gives a row that is all rounding error, or says nothing.
const LEAST_PART_OF_HUB: f64 = 1e-3;

/// An open station's load is at most `base`, and `per_hub` for each of its hubs.
///
/// That is the line through its load with one hub too few to fill it, and with just enough. With fewer the hubs hold no
/// more than this, and with more the station does not.
#[derive(Clone, Copy)]
pub struct WholeHubs {
    pub base: f64,
    pub per_hub: f64,
}

impl Underground {
    /// Whether this feeder pipe can be built.
    pub fn has_feeder(&self, source: usize, hub: usize) -> bool {
        is_within(self.feeder_km.at(source, hub), self.hub_radius)
    }

    /// Whether this trunk pipe can be built.
    pub fn has_trunk(&self, hub: usize, station: usize) -> bool {
        is_within(self.trunk_km.at(hub, station), self.station_radius) && self.reaches_plants(station)
    }

    /// Whether a station has a link to the plant of every type. If not, it cannot open.
    pub fn reaches_plants(&self, station: usize) -> bool {
        self.types.iter().all(|kind| self.outlet_km.at(station, kind.position).is_finite())
    }

    pub fn stations_that_reach_plants(&self) -> impl Iterator<Item = usize> + '_ {
        self.stations.positions().filter(|&station| self.reaches_plants(station))
    }

    /// What the most devices at one hub can handle.
    pub fn device_room(&self) -> f64 {
        // Either may be infinite, and 0 · ∞ is not a number.
        if self.max_devices > 0.0 && self.device_capacity > 0.0 { self.max_devices * self.device_capacity } else { 0.0 }
    }

    /// The most that a hub can handle. All of it passes its devices, one trunk pipe and one station.
    pub fn hub_room(&self) -> f64 {
        self.device_room().min(self.trunk_capacity).min(self.station_capacity)
    }

    /// The most that a hub can get in any plan, which is finite.
    pub fn heaviest_hub(&self) -> f64 {
        self.hub_room().min(self.total_inflow())
    }

    /// `None` if full hubs fill a station exactly.
    pub fn whole_hubs(&self) -> Option<WholeHubs> {
        let (hub, station) = (self.heaviest_hub(), self.station_capacity.min(self.total_inflow()));
        let full_hubs = (station / hub).floor();
        let per_hub = station - full_hubs * hub;
        let is_partial = (LEAST_PART_OF_HUB..1.0 - LEAST_PART_OF_HUB).contains(&(per_hub / hub));
        is_partial.then_some(WholeHubs { base: full_hubs * (hub - per_hub), per_hub })
    }

    pub fn devices_for(&self, load: f64) -> f64 {
        units_to_hold(load, self.device_capacity)
    }

    /// The most devices that a hub with at most this load has in a plan worth considering.
    ///
    /// Without `max_devices`, those are the devices for the load, and idle ones that reach a lower limit on the cost.
    pub fn useful_devices(&self, load: f64, task: &Task) -> f64 {
        if self.max_devices.is_finite() {
            return self.max_devices;
        }
        let least_cost = task.lower[0];
        self.devices_for(load) + units_to_spend(least_cost, self.device_charge())
    }

    /// A day of one device.
    pub fn device_charge(&self) -> f64 {
        self.device_cost / self.lifetime
    }

    /// A day of a feeder pipe.
    pub fn feeder_charge(&self, source: usize, hub: usize) -> f64 {
        self.feeder_pipe_cost * self.feeder_km.at(source, hub) / self.lifetime
    }

    /// A day of an open hub with its trunk pipe.
    pub fn trunk_charge(&self, hub: usize, station: usize) -> f64 {
        (self.hub_cost + self.trunk_pipe_cost * self.trunk_km.at(hub, station)) / self.lifetime
    }

    /// A day of an open station with its outlet pipes.
    pub fn station_charge(&self, station: usize) -> f64 {
        let piped = self.types.iter().filter(|kind| kind.piped);
        let km: f64 = piped.map(|kind| self.outlet_km.at(station, kind.position)).sum();
        (self.station_cost + self.outlet_pipe_cost * km) / self.lifetime
    }

    /// One tonne from a hub through a station to the plants.
    pub fn tonne_charge(&self, hub: usize, station: usize) -> f64 {
        let haul: f64 = self
            .types
            .iter()
            .map(|kind| self.part(kind) * kind.haul_cost * self.outlet_km.at(station, kind.position))
            .sum();
        self.trunk_cost * self.trunk_km.at(hub, station) + haul
    }
}
