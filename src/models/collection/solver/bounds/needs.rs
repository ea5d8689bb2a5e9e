//! How often trucks must come to a set of bins and sites, which holds no depot.

use super::network::Network;
use crate::models::collection::data::Vehicle;
use crate::models::collection::reach::Reach;
use crate::models::shared::routes::leeway::with_leeway;
use crate::models::shared::units_to_hold;

/// The work in a set, over all days.
#[derive(Clone, Copy)]
pub struct Work {
    weight: f64,
    visits: f64,
    service: f64,
    /// Of any one bin.
    most_visits: f64,
    /// The least minutes from a depot to any of its bins, and from any of them back.
    there: f64,
    back: f64,
    has_site: bool,
}

impl Work {
    pub const NONE: Self = Self {
        weight: 0.0,
        visits: 0.0,
        service: 0.0,
        most_visits: 0.0,
        there: f64::INFINITY,
        back: f64::INFINITY,
        has_site: false,
    };

    pub fn and(self, other: Self) -> Self {
        Self {
            weight: self.weight + other.weight,
            visits: self.visits + other.visits,
            service: self.service + other.service,
            most_visits: self.most_visits.max(other.most_visits),
            there: self.there.min(other.there),
            back: self.back.min(other.back),
            has_site: self.has_site || other.has_site,
        }
    }
}

pub struct Needs {
    /// By node of a bin or a site.
    pub work: Vec<Work>,
    /// The limits of the vehicle that has most of each.
    room: f64,
    daily_capacity: f64,
    max_stops: f64,
    minutes: f64,
}

impl Needs {
    pub fn new(network: &Network) -> Self {
        let data = network.data;
        let reach = Reach::of(data, network.task, &network.depots);
        let work = |node: usize| {
            if !data.is_bin(node) {
                return Work { has_site: true, ..Work::NONE };
            }
            let visits = data.visits[node] as f64;
            Work {
                weight: visits * data.weights[node],
                visits,
                service: visits * data.hours[node].service,
                most_visits: visits,
                there: reach.there[node],
                back: reach.back[node],
                has_site: false,
            }
        };
        let most = |limit: &dyn Fn(&Vehicle) -> f64| {
            network.fleet.iter().map(|&row| limit(&data.vehicles[row])).fold(0.0, f64::max)
        };
        Self {
            work: (0..data.site_nodes().end).map(work).collect(),
            room: network.room,
            daily_capacity: most(&|vehicle| vehicle.daily_capacity),
            max_stops: most(&|vehicle| vehicle.max_stops),
            minutes: most(&|vehicle| data.most_work(vehicle)),
        }
    }

    /// The fewest times that trucks enter a set: once for each shift that it needs, and for each trip if it has no site.
    pub fn entries(&self, work: Work) -> f64 {
        let limits = [
            (work.weight, if work.has_site { self.daily_capacity } else { self.room }),
            (work.visits, self.max_stops),
            (work.service, with_leeway(self.minutes) - work.there - work.back),
        ];
        let binding = limits.into_iter().filter(|&(_, room)| room > 0.0);
        binding.map(|(amount, room)| units_to_hold(amount, room)).fold(work.most_visits, f64::max)
    }
}
