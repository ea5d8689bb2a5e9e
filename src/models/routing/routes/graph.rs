//! The trips of one row of vehicles as paths with a resource, forward or backward.

use crate::models::routing::data::Routing;

/// What the LP's duals make of a trip's cost.
#[derive(Clone, Debug)]
pub struct Prizes {
    pub per_minute: f64,
    pub per_trip: f64,
    /// What serving each of the graph's bins takes off.
    pub bins: Vec<f64>,
}

impl Prizes {
    pub fn none(bins: usize) -> Self {
        Self { per_minute: 0.0, per_trip: 0.0, bins: vec![0.0; bins] }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Arc {
    pub to: usize,
    /// How much of the resource it takes.
    pub step: f64,
    pub minutes: f64,
}

/// Nodes are positions in `bins`; the centre comes last, as both start and end.
///
/// The resource is the start of service. Where no window limits a trip it is the load, which then does.
#[derive(Clone, Debug)]
pub struct Graph {
    pub vehicle: usize,
    pub bins: Vec<usize>,
    pub windows: Vec<(f64, f64)>,
    pub arcs: Vec<Vec<Arc>>,
    pub weights: Vec<f64>,
    /// Infinite where the resource already keeps it.
    pub capacity: f64,
    pub is_reversed: bool,
    /// The bins that a path remembers at each bin, starting with that bin.
    pub memory: Vec<Vec<usize>>,
}

impl Graph {
    pub fn new(data: &Routing, vehicle: usize, bins: &[usize]) -> Self {
        let (home, closes, room) =
            (data.home(vehicle), data.closes[data.vehicles[vehicle].centre], data.trip_room(vehicle) * (1.0 + 1e-9));
        let nodes: Vec<usize> = bins.iter().copied().chain([home]).collect();
        let weights: Vec<f64> = nodes.iter().map(|&node| data.bins.get(node).map_or(0.0, |bin| bin.weight)).collect();
        let by_time = closes.is_finite() || bins.iter().any(|&bin| data.bins[bin].latest.is_finite());
        let end = if by_time {
            closes.min(data.horizon()) * (1.0 + 1e-9)
        } else {
            room.min(data.total_weight() * (1.0 + 1e-9))
        };
        let window = |node: usize| {
            data.bins
                .get(node)
                .filter(|_| by_time)
                .map_or((0.0, end), |bin| (bin.earliest, (bin.latest * (1.0 + 1e-9)).min(end)))
        };
        let windows: Vec<(f64, f64)> = nodes.iter().map(|&node| window(node)).collect();
        let arc = |from: usize, to: usize| {
            let minutes = data.minutes.at(nodes[from], nodes[to]);
            let step =
                if by_time { minutes + data.bins.get(nodes[from]).map_or(0.0, |bin| bin.service) } else { weights[to] };
            let is_possible = from != to && minutes.is_finite() && weights[from] + weights[to] <= room;
            (is_possible && (windows[from].0 + step).max(windows[to].0) <= windows[to].1).then_some(Arc {
                to,
                step,
                minutes,
            })
        };
        let arcs: Vec<Vec<Arc>> =
            (0..nodes.len()).map(|from| (0..nodes.len()).filter_map(|to| arc(from, to)).collect()).collect();
        let remembered = if bins.len() <= 40 { 10 } else { 8 };
        let memory = |node: usize| {
            let round_trip =
                |arc: &Arc| Some((arc.minutes + arcs[arc.to].iter().find(|back| back.to == node)?.minutes, arc.to));
            let mut near: Vec<(f64, usize)> =
                arcs[node].iter().filter(|arc| arc.to < bins.len()).filter_map(round_trip).collect();
            near.sort_by(|a, b| a.0.total_cmp(&b.0));
            [node].into_iter().chain(near.into_iter().map(|other| other.1)).take(remembered).collect()
        };
        let capacity = if by_time && room < weights.iter().sum() { room } else { f64::INFINITY };
        Self {
            vehicle,
            bins: bins.to_vec(),
            windows,
            memory: (0..bins.len()).map(memory).collect(),
            arcs,
            weights,
            capacity,
            is_reversed: false,
        }
    }

    pub fn centre(&self) -> usize {
        self.bins.len()
    }

    /// The most of the resource that a trip may use.
    pub fn end(&self) -> f64 {
        self.windows[self.centre()].1
    }

    /// A path here with resource r at a bin continues a forward one that has at most `end` − r there.
    pub fn reversed(&self) -> Self {
        let mut arcs = vec![Vec::new(); self.arcs.len()];
        for (from, arc) in self.arcs.iter().enumerate().flat_map(|(from, arcs)| arcs.iter().map(move |arc| (from, arc)))
        {
            arcs[arc.to].push(Arc { to: from, ..*arc });
        }
        let end = self.end();
        Self {
            arcs,
            windows: self.windows.iter().map(|&(least, most)| (end - most, (end - least) + 1e-12 * end)).collect(),
            is_reversed: true,
            ..self.clone()
        }
    }

    /// An arc's part of the reduced cost. A bin's prize goes with the arc that enters it in driving order.
    pub fn cost(&self, from: usize, arc: &Arc, prizes: &Prizes) -> f64 {
        let entered = if self.is_reversed { from } else { arc.to };
        prizes.per_minute * arc.minutes + prizes.bins.get(entered).map_or(prizes.per_trip, |prize| -prize)
    }
}
