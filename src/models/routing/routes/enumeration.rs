//! Every trip whose reduced cost is within a gap, each bin once at most.

use rustc_hash::FxHashMap;
use wasteopt_base::Stop;

use super::graph::{Graph, Prizes};
use super::labelling::{Label, Thoroughness, label};
use crate::models::routing::data::{Route, Routing};

/// A set of bins is one `u128`.
pub const MOST_BINS: usize = 128;
/// Partial trips that may be held for each whole one that is allowed.
const PATHS_PER_ROUTE: usize = 40;

#[derive(Clone, Copy)]
struct Path {
    visited: u128,
    node: usize,
    parent: usize,
    cost: f64,
    minutes: f64,
    resource: f64,
    load: f64,
}

/// For each bin, the cheapest ways home from it, with the other bins that each is known to visit.
fn completions(graph: &Graph, prizes: &Prizes, stop: &Stop) -> Option<Vec<Vec<(Label, u128)>>> {
    let labels = label(&graph.reversed(), prizes, Thoroughness { arcs: usize::MAX, loads: true }, stop)?;
    let of_bin = |(memory, mut labels): (&Vec<usize>, Vec<Label>)| {
        labels.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        let visits = |label: &Label| {
            memory
                .iter()
                .enumerate()
                .skip(1)
                .filter(|(bit, _)| label.remembers >> bit & 1 == 1)
                .fold(0, |set, (_, bin)| set | 1 << bin)
        };
        labels.into_iter().map(|label| (label, visits(&label))).collect()
    };
    Some(graph.memory.iter().zip(labels.settled).map(of_bin).collect())
}

/// The quickest trip through each set of bins, of those within `gap` if one is given. `None` beyond `most`, or if stopped.
pub fn list(
    data: &Routing,
    graph: &Graph,
    prizes: &Prizes,
    gap: Option<f64>,
    most: usize,
    stop: &Stop,
) -> Option<Vec<Route>> {
    let (centre, room) = (graph.centre(), data.trip_room(graph.vehicle) * (1.0 + 1e-9));
    (centre <= MOST_BINS).then_some(())?;
    let (completions, gap) = match gap.filter(|gap| gap.is_finite()) {
        Some(gap) => (Some(completions(graph, prizes, stop)?), gap),
        None => (None, f64::INFINITY),
    };
    let can_finish = |path: &Path, own_weight: f64| {
        let fits = |(way, visits): &(Label, u128)| {
            visits & path.visited == 0
                && path.resource + way.resource <= graph.end() * (1.0 + 1e-9)
                && path.load + way.load - own_weight <= graph.capacity * (1.0 + 1e-9)
        };
        completions
            .as_ref()
            .is_none_or(|ways| ways[path.node].iter().take_while(|(way, _)| path.cost + way.cost <= gap).any(fits))
    };
    let mut paths =
        vec![Path { visited: 0, node: centre, parent: 0, cost: 0.0, minutes: 0.0, resource: 0.0, load: 0.0 }];
    let (mut frontier, mut trips) = (vec![0], FxHashMap::<u128, (f64, usize)>::default());
    while !frontier.is_empty() {
        let mut longer = FxHashMap::<(u128, usize), Vec<usize>>::default();
        for (turn, position) in frontier.into_iter().enumerate() {
            let path = paths[position];
            if trips.len() > most
                || paths.len() > PATHS_PER_ROUTE * most.max(100)
                || (turn % 1024 == 0 && stop.is_due())
            {
                return None;
            }
            for arc in graph.arcs[path.node].iter().filter(|arc| arc.to == centre || path.visited >> arc.to & 1 == 0) {
                let (resource, load) =
                    ((path.resource + arc.step).max(graph.windows[arc.to].0), path.load + graph.weights[arc.to]);
                let (cost, minutes) = (path.cost + graph.cost(path.node, arc, prizes), path.minutes + arc.minutes);
                if resource > graph.windows[arc.to].1 || load > room {
                    continue;
                }
                if arc.to == centre {
                    if cost <= gap && trips.get(&path.visited).is_none_or(|known| minutes < known.0) {
                        trips.insert(path.visited, (minutes, position));
                    }
                    continue;
                }
                let next = Path {
                    visited: path.visited | 1 << arc.to,
                    node: arc.to,
                    parent: position,
                    cost,
                    minutes,
                    resource,
                    load,
                };
                if !can_finish(&next, graph.weights[arc.to]) {
                    continue;
                }
                let rivals = longer.entry((next.visited, next.node)).or_default();
                if !rivals.iter().any(|&rival| paths[rival].minutes <= minutes && paths[rival].resource <= resource) {
                    rivals.retain(|&rival| paths[rival].minutes < minutes || paths[rival].resource < resource);
                    rivals.push(paths.len());
                    paths.push(next);
                }
            }
        }
        frontier = longer.into_values().flatten().collect();
        frontier.sort_unstable();
    }
    let mut lasts: Vec<usize> = trips.into_values().map(|trip| trip.1).collect();
    lasts.sort_unstable();
    let route = |last: usize| {
        let mut bins: Vec<usize> = std::iter::successors(Some(last), |&path| Some(paths[path].parent))
            .take_while(|&path| path != 0)
            .map(|path| graph.bins[paths[path].node])
            .collect();
        bins.reverse();
        Route { vehicle: graph.vehicle, bins }
    };
    (lasts.len() <= most).then(|| lasts.into_iter().map(route).collect())
}
