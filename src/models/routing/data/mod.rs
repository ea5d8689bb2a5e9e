//! The validated input.

pub mod read;
pub mod schema;
mod warnings;

use std::sync::OnceLock;

use wasteopt_data::Matrix;
use wasteopt_solver::run::Task;

use crate::models::shared::Nodes;

/// Positions among the objectives.
pub const TIME: usize = 0;
pub const VEHICLES: usize = 1;
pub const PROFIT: usize = 2;

#[derive(Clone, Copy, Debug)]
pub struct Bin {
    pub weight: f64,
    pub must_be_emptied: bool,
    /// The first and the last minute at which its service may start, and the minutes that it takes.
    pub earliest: f64,
    pub latest: f64,
    pub service: f64,
}

/// A row of `vehicles`, which stands for `count` alike.
#[derive(Clone, Copy, Debug)]
pub struct Vehicle {
    pub centre: usize,
    /// Otherwise it delivers.
    pub collects: bool,
    pub capacity: f64,
    pub count: f64,
    pub unit_cost: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct WasteType {
    /// Of the weight that a centre receives.
    pub share: f64,
    /// The mean and the standard deviation of the profit for a unit delivered.
    pub mean: f64,
    pub deviation: f64,
}

/// A collecting trip, by positions.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Route {
    pub vehicle: usize,
    pub bins: Vec<usize>,
}

/// An instance. A *node* is a position in `minutes`, so a bin's node is its own position.
pub struct Routing {
    /// Φ⁻¹ of the confidence.
    pub quantile: f64,
    pub confidence: f64,
    pub min_delivered: f64,
    /// What the notes call a weight.
    pub weight_unit: String,
    pub bin_nodes: Nodes,
    pub bins: Vec<Bin>,
    pub centres: Nodes,
    pub centre_capacity: Vec<f64>,
    pub closes: Vec<f64>,
    pub vehicle_nodes: Nodes,
    pub vehicles: Vec<Vehicle>,
    pub plants: Nodes,
    pub type_nodes: Nodes,
    pub types: Vec<WasteType>,
    /// By plant and type; 0 for a type that it does not take.
    pub plant_capacity: Matrix,
    /// Between bins, centres and plants, numbered in that order.
    pub minutes: Matrix,
    /// A unit of which all of them are multiples, if they have one that is not lost in their sums.
    pub grain: Option<f64>,
    /// Whether all times come from places, so that a detour never saves any.
    pub is_metric: bool,
    /// Whether each drive takes as long as the one back.
    pub is_symmetric: bool,
    /// Every collecting trip worth making, if they are few. It is filled at the first call of `few_routes`.
    pub all_routes: OnceLock<Option<Vec<Route>>>,
}

impl Routing {
    /// The node of a vehicle's centre.
    pub fn home(&self, vehicle: usize) -> usize {
        self.bins.len() + self.vehicles[vehicle].centre
    }

    pub fn plant_node(&self, plant: usize) -> usize {
        self.bins.len() + self.centres.len() + plant
    }

    /// The rows of `vehicles` that collect, or that deliver, and have any.
    pub fn fleet(&self, collects: bool) -> impl Iterator<Item = usize> + Clone + '_ {
        (0..self.vehicles.len())
            .filter(move |&vehicle| self.vehicles[vehicle].collects == collects && self.vehicles[vehicle].count > 0.0)
    }

    /// The rows that collect, but for those at the centres that the task closes.
    pub fn available_fleet(&self, task: &Task) -> Vec<usize> {
        self.fleet(true).filter(|&vehicle| task.fixed(self.vehicles[vehicle].centre) != Some(false)).collect()
    }

    /// The bins that a best plan may have to visit.
    ///
    /// One below its threshold helps only as a short cut, for the profit, or to use a centre that the task opens.
    pub fn useful_bins(&self, task: &Task) -> Vec<usize> {
        let any_can_help = !self.is_metric || task.involves(PROFIT) || task.fixed.contains(&Some(true));
        (0..self.bins.len()).filter(|&bin| any_can_help || self.bins[bin].must_be_emptied).collect()
    }

    /// The most that one collecting trip can bring in.
    pub fn trip_room(&self, vehicle: usize) -> f64 {
        self.vehicles[vehicle].capacity.min(self.centre_capacity[self.vehicles[vehicle].centre])
    }

    pub fn total_weight(&self) -> f64 {
        self.bins.iter().map(|bin| bin.weight).sum()
    }

    /// The weight of the bins that must be emptied.
    pub fn due_weight(&self) -> f64 {
        self.bins.iter().filter(|bin| bin.must_be_emptied).map(|bin| bin.weight).sum::<f64>() + 0.0
    }

    /// The share of what a centre receives that is of any of the types.
    pub fn sorted_share(&self) -> f64 {
        self.types.iter().map(|kind| kind.share).sum()
    }

    /// The most that all plants together take of a type.
    pub fn plant_room(&self, kind: usize) -> f64 {
        self.plants.positions().map(|plant| self.plant_capacity.at(plant, kind)).sum::<f64>() + 0.0
    }

    /// The most that all vehicles of these rows carry together.
    pub fn fleet_room(&self, fleet: impl IntoIterator<Item = usize>) -> f64 {
        fleet.into_iter().map(|vehicle| self.vehicles[vehicle].count * self.vehicles[vehicle].capacity).sum()
    }
}
