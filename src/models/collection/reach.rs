//! The quickest ways between the depots and each node, from which bounds and explanations follow.

use wasteopt_solver::run::Task;

use super::data::Collection;
use crate::models::shared::routes::ascent::shortest_times;

/// By node of a bin or a site, the least minutes of driving and service. They are infinite where there is no way.
pub struct Reach {
    /// From leaving a depot to the arrival.
    pub there: Vec<f64>,
    /// From the end of the service to a depot, by way of an unloading site.
    pub back: Vec<f64>,
}

impl Reach {
    /// `homes` are nodes of depots.
    pub fn of(data: &Collection, task: &Task, homes: &[usize]) -> Self {
        let (stops, sites) = (data.site_nodes().end, data.usable_sites(task));
        let minutes = |from: usize, to: usize| data.drives.minutes(from, to);
        if data.drives.are_metric() {
            let nearest =
                |minutes: &dyn Fn(usize) -> f64| homes.iter().map(|&home| minutes(home)).fold(f64::INFINITY, f64::min);
            let home_from = |site: usize| nearest(&|home| minutes(site, home));
            let back = |node: usize| {
                let by_site =
                    sites.iter().map(|&site| minutes(node, site) + data.hours[site].service + home_from(site));
                if data.is_bin(node) { by_site.fold(f64::INFINITY, f64::min) } else { home_from(node) }
            };
            let there = (0..stops).map(|node| nearest(&|home| minutes(home, node))).collect();
            return Self { there, back: (0..stops).map(back).collect() };
        }
        let is_stop = |node: usize| if data.is_bin(node) { data.visits[node] > 0 } else { sites.contains(&node) };
        let drive = |from: usize, to: usize| {
            let is_driven = match (from < stops, to < stops) {
                (true, true) => is_stop(from) && is_stop(to) && (data.is_bin(from) || data.is_bin(to)),
                (true, false) => sites.contains(&from),
                (false, _) => data.is_bin(to),
            };
            if is_driven { minutes(from, to) } else { f64::INFINITY }
        };
        Self {
            there: shortest_times(stops, homes, |near, far| data.hours[near].service + drive(near, far)),
            back: shortest_times(stops, homes, |near, far| drive(far, near) + data.hours[near].service),
        }
    }
}
