//! The drives that any shift could make, each at the least that any vehicle pays for it.

use wasteopt_solver::run::Task;

use crate::models::collection::data::{Collection, Figures};
use crate::models::collection::solver::floors;
use crate::models::collection::solver::rates::Rates;
use crate::models::shared::routes::leeway::with_leeway;

pub struct Network<'a> {
    pub data: &'a Collection,
    pub task: &'a Task,
    pub weights: Figures,
    /// The rows of vehicles that can work.
    pub fleet: Vec<usize>,
    /// The nodes that shifts can use.
    pub bins: Vec<usize>,
    pub sites: Vec<usize>,
    pub depots: Vec<usize>,
    /// The most that any trip carries.
    pub room: f64,
    /// What every plan pays in fees, at least.
    pub fees: f64,
    least_rates: Rates,
}

impl<'a> Network<'a> {
    pub fn new(data: &'a Collection, task: &'a Task, weights: Figures) -> Self {
        let fleet = data.fleet(task);
        let vehicles = || fleet.iter().map(|&row| &data.vehicles[row]);
        let least = |rate: fn(Rates) -> f64| {
            vehicles().map(|vehicle| rate(Rates::of(weights, vehicle))).fold(f64::INFINITY, f64::min)
        };
        Self {
            bins: data.due_bins().collect(),
            sites: data.usable_sites(task),
            depots: data.depot_nodes().filter(|&depot| vehicles().any(|vehicle| vehicle.home == depot)).collect(),
            room: vehicles().map(|vehicle| vehicle.capacity.min(vehicle.daily_capacity)).fold(0.0, f64::max),
            fees: weights.cost * floors::least_fees(data, task),
            least_rates: Rates {
                per_minute: least(|rates| rates.per_minute),
                per_km: least(|rates| rates.per_km),
                per_shift: least(|rates| rates.per_shift),
                per_fee: weights.cost,
            },
            data,
            task,
            weights,
            fleet,
        }
    }

    /// In ascending order.
    pub fn nodes(&self) -> impl Iterator<Item = usize> + Clone + '_ {
        self.bins.iter().chain(&self.sites).chain(&self.depots).copied()
    }

    pub fn is_depot(&self, node: usize) -> bool {
        self.data.depot_nodes().contains(&node)
    }

    /// Whether a drive keeps the order of a shift: from the depot to a bin, from there to a bin or a site, and from
    /// there to a bin or the depot.
    pub fn is_in_order(&self, from: usize, to: usize) -> bool {
        if self.data.is_bin(to) {
            from != to
        } else if self.is_depot(to) {
            self.data.site_nodes().contains(&from)
        } else {
            self.data.is_bin(from)
        }
    }

    /// Infinite if its two ends rule the drive out. The drive home bears the shift's own cost.
    pub fn price(&self, from: usize, to: usize) -> f64 {
        let data = self.data;
        let drive = data.drives.between(from, to);
        let arrival = data.hours[from].earliest + data.hours[from].service + drive.minutes;
        let is_possible = self.is_in_order(from, to)
            && drive.minutes.is_finite()
            && arrival <= with_leeway(data.hours[to].latest)
            && data.weights[from] + data.weights[to] <= with_leeway(self.room);
        if !is_possible {
            return f64::INFINITY;
        }
        self.least_rates.of_drive(drive) + if self.is_depot(to) { self.least_rates.per_shift } else { 0.0 }
    }

    /// In the quicker direction.
    pub fn minutes_apart(&self, one: usize, other: usize) -> f64 {
        self.data.drives.minutes(one, other).min(self.data.drives.minutes(other, one))
    }

    /// Of the cheaper direction.
    pub fn edge_price(&self, [one, other]: [usize; 2]) -> f64 {
        self.price(one, other).min(self.price(other, one))
    }

    /// The most drives between two nodes, both ways and all days together. `one` is the lower.
    pub fn most_drives(&self, one: usize, other: usize) -> f64 {
        let visits = &self.data.visits;
        let most = if self.data.is_bin(other) {
            visits[one].min(visits[other])
        } else if !self.data.is_bin(one) {
            self.data.total_visits()
        } else if self.is_depot(other) {
            visits[one]
        } else {
            2 * visits[one]
        };
        most as f64
    }
}
