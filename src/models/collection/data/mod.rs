//! The validated input.

mod drives;
pub mod read;
pub mod schema;

use std::ops::Range;
use std::sync::{Arc, OnceLock};

pub use drives::{Drive, Drives};
use wasteopt_base::Id;
use wasteopt_data::{Geography, Node};
use wasteopt_solver::run::Task;

use crate::models::shared::Nodes;
use crate::models::shared::routes::removal::StringRemoval;
use crate::models::shared::routes::stretch::Stretch;

/// When something may start, and how long it takes, in minutes. A depot's are when it opens and closes.
#[derive(Clone, Copy, Debug)]
pub struct Hours {
    pub earliest: f64,
    pub latest: f64,
    pub service: f64,
}

/// A row of `vehicles`, which stands for `count` alike. A limit that is absent is infinite.
#[derive(Clone, Copy, Debug)]
pub struct Vehicle {
    /// The node of its depot.
    pub home: usize,
    pub capacity: f64,
    pub count: f64,
    pub max_shift: f64,
    pub daily_capacity: f64,
    pub max_stops: f64,
    pub shift_cost: f64,
    pub km_cost: f64,
    pub minute_cost: f64,
}

/// One shift by positions. Its stops are nodes, and its day counts from 0.
#[derive(Clone, Debug, PartialEq)]
pub struct Round {
    pub day: usize,
    pub vehicle: usize,
    pub stops: Vec<usize>,
}

/// A figure for each objective, whether or not the instance has a cost.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Figures {
    pub cost: f64,
    pub time: f64,
    pub vehicles: f64,
}

/// An instance. The *nodes* are the bins, the unloading sites and the depots, numbered in that order.
pub struct Collection {
    pub days: usize,
    /// Of the break.
    pub rest: Option<Hours>,
    pub bins: Nodes,
    pub sites: Nodes,
    pub depots: Nodes,
    /// By bin.
    pub visits: Vec<usize>,
    /// By node. Only bins have a weight, and only sites a fee.
    pub hours: Vec<Hours>,
    pub weights: Vec<f64>,
    pub fees: Vec<f64>,
    pub vehicle_nodes: Nodes,
    pub vehicles: Vec<Vehicle>,
    pub has_cost: bool,
    pub drives: Drives,
    pub geography: Arc<Geography>,
    /// A unit of which all driving times are multiples, if they have one.
    pub grain: Option<f64>,
    /// What the reasons call a weight.
    pub weight_unit: String,
    /// Each bin's neighbours. They are found when a method first asks for them.
    pub removal: OnceLock<StringRemoval>,
}

impl Hours {
    #[inline]
    pub fn stretch(self) -> Stretch {
        Stretch::stop(self.earliest, self.latest, self.service)
    }
}

impl Collection {
    #[inline]
    pub fn is_bin(&self, node: usize) -> bool {
        node < self.visits.len()
    }

    pub fn site_nodes(&self) -> Range<usize> {
        self.bins.len()..self.bins.len() + self.sites.len()
    }

    pub fn depot_nodes(&self) -> Range<usize> {
        self.site_nodes().end..self.hours.len()
    }

    fn node(&self, node: usize) -> &Node {
        if self.is_bin(node) {
            &self.bins[node]
        } else if self.site_nodes().contains(&node) {
            &self.sites[node - self.bins.len()]
        } else {
            &self.depots[node - self.site_nodes().end]
        }
    }

    pub fn id(&self, node: usize) -> &Id {
        &self.node(node).id
    }

    /// For the summary, whether or not they cost anything.
    pub fn km(&self, from: usize, to: usize) -> Option<f64> {
        self.geography.distance(self.node(from), self.node(to))
    }

    /// The bin or the site with this id.
    pub fn stop(&self, id: &str) -> Option<usize> {
        self.bins.find(id).or_else(|| Some(self.bins.len() + self.sites.find(id)?))
    }

    /// The facilities are the sites and the depots, in the order of their nodes.
    pub fn facility_nodes(&self) -> Range<usize> {
        self.bins.len()..self.hours.len()
    }

    /// Whether a task wants a site or a depot used, or not used.
    pub fn fixed(&self, task: &Task, node: usize) -> Option<bool> {
        task.fixed(node - self.bins.len())
    }

    pub fn usable_sites(&self, task: &Task) -> Vec<usize> {
        self.site_nodes().filter(|&site| self.fixed(task, site) != Some(false)).collect()
    }

    /// The rows of `vehicles` that have any, and whose depot the task does not close.
    pub fn fleet(&self, task: &Task) -> Vec<usize> {
        let can_work = |vehicle: &Vehicle| vehicle.count > 0.0 && self.fixed(task, vehicle.home) != Some(false);
        (0..self.vehicles.len()).filter(|&row| can_work(&self.vehicles[row])).collect()
    }

    /// The bins that are emptied at all.
    pub fn due_bins(&self) -> impl Iterator<Item = usize> + Clone + '_ {
        self.bins.positions().filter(|&bin| self.visits[bin] > 0)
    }

    /// Σ `figure(bin)` over all visits of all days.
    pub fn over_visits(&self, figure: impl Fn(usize) -> f64) -> f64 {
        self.due_bins().map(|bin| self.visits[bin] as f64 * figure(bin)).sum::<f64>() + 0.0
    }

    pub fn total_visits(&self) -> usize {
        self.visits.iter().sum()
    }

    pub fn total_weight(&self) -> f64 {
        self.over_visits(|bin| self.weights[bin])
    }

    /// In the order of the model's objectives.
    pub fn listed(&self, Figures { cost, time, vehicles }: Figures) -> Vec<f64> {
        [cost, time, vehicles][usize::from(!self.has_cost)..].to_vec()
    }

    /// The reverse. Without a cost, that figure is `absent`.
    pub fn figures(&self, listed: &[f64], absent: f64) -> Figures {
        let (cost, rest) = if self.has_cost { (listed[0], &listed[1..]) } else { (absent, listed) };
        Figures { cost, time: rest[0], vehicles: rest[1] }
    }

    /// The most minutes of driving and service in one shift of a vehicle.
    pub fn most_work(&self, vehicle: &Vehicle) -> f64 {
        let Hours { earliest: opens, latest: closes, .. } = self.hours[vehicle.home];
        let longest = vehicle.max_shift.min(closes - opens);
        let Some(rest) = self.rest else { return longest };
        let without_break = (rest.latest - opens).max(closes - rest.latest).min(longest);
        without_break.max(longest - rest.service)
    }

    pub fn removal(&self) -> &StringRemoval {
        let minutes = |from: usize, to: usize| self.drives.minutes(from, to);
        self.removal.get_or_init(|| StringRemoval::new(self.bins.len(), &Vec::from_iter(self.due_bins()), minutes))
    }
}
