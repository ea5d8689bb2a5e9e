//! The vehicles that a set of arcs stands for.

use wasteopt_base::Id;

use crate::models::routing::data::Routing;

/// Some vehicles of one row that share a set of arcs.
pub struct Fleet {
    pub vehicle: usize,
    pub name: Id,
    pub count: usize,
}

impl Fleet {
    pub fn whole_row(data: &Routing, vehicle: usize) -> Self {
        Self { vehicle, name: data.vehicle_nodes.id(vehicle).clone(), count: data.vehicles[vehicle].count as usize }
    }

    /// Each single vehicle that collects, or that delivers, as a fleet of its own.
    pub fn one_by_one(data: &Routing, collects: bool) -> Vec<Self> {
        let mut fleets = Vec::new();
        for vehicle in data.fleet(collects) {
            let row = Self::whole_row(data, vehicle);
            let single = |copy: usize| Self { vehicle, name: format!("{}.{copy}", row.name).into(), count: 1 };
            fleets.extend((1..=row.count).map(single));
        }
        fleets
    }

    /// How many those are, without making them.
    pub fn single_vehicles(data: &Routing, collects: bool) -> usize {
        data.fleet(collects).map(|vehicle| data.vehicles[vehicle].count as usize).sum()
    }
}
