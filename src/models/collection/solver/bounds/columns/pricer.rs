//! The shifts of one row of vehicles, as paths for the labelling.
//!
//! A *stop* here is a position among the network's bins and then its sites. Paths know the load and one clock: the time
//! of day, or the minutes of work if those are what limits a shift. They know no break and no daily limits.

use std::iter::once;
use std::sync::Arc;

use wasteopt_base::Stop;
use wasteopt_base::cores::Cores;
use wasteopt_data::Matrix;

use crate::models::collection::solver::bounds::network::Network;
use crate::models::collection::solver::rates::Rates;
use crate::models::shared::routes::gave_up::GaveUp;
use crate::models::shared::routes::labelling::{CutPrices, Graph, Prices, Thoroughness, cheapest};
use crate::models::shared::routes::scope::{Resource, Scope};
use crate::models::shared::routes::streets::Streets;
use crate::models::shared::routes::window::Window;

/// All cycles of up to this many stops are forbidden at once, as the LP would turn to them next.
const SHORT_CYCLE: usize = 8;

#[derive(Clone)]
pub struct Column {
    /// The position of its row in the network's fleet.
    pub pricer: usize,
    pub stops: Vec<usize>,
    pub price: f64,
}

pub struct Duals {
    /// By stop: what a call there takes off a shift's price.
    pub stops: Vec<f64>,
    /// By row of vehicles: what working a shift at all takes off.
    pub shifts: Vec<f64>,
    /// The sum of the rows' sides at their prices, and that of their sizes.
    pub earned: f64,
    pub size: f64,
}

/// By stop, and then for the depot.
struct Stops {
    bins: usize,
    minutes: Matrix,
    windows: Vec<Window>,
    weights: Vec<f64>,
}

impl Streets for Stops {
    fn bin_count(&self) -> usize {
        self.windows.len() - 1
    }

    fn minutes(&self) -> &Matrix {
        &self.minutes
    }

    fn window(&self, node: usize) -> Window {
        self.windows[node]
    }

    fn weight_at(&self, node: usize) -> f64 {
        self.weights[node]
    }

    fn is_unloading(&self, bin: usize) -> bool {
        bin >= self.bins
    }

    fn horizon(&self) -> f64 {
        self.windows[self.bin_count()].closes()
    }
}

pub struct Pricer {
    stops: Stops,
    graph: Graph,
    /// What a path costs, before any duals.
    prices: Prices,
    /// Of all days together.
    pub most_shifts: f64,
}

impl Pricer {
    pub fn new(network: &Network, row: usize) -> Self {
        let (data, vehicle) = (network.data, &network.data.vehicles[row]);
        let nodes: Vec<usize> = network.bins.iter().chain(&network.sites).copied().chain(once(vehicle.home)).collect();
        let depot = nodes.len() - 1;
        let room = vehicle.capacity.min(vehicle.daily_capacity).min(data.total_weight());
        let counts_work = vehicle.max_shift < data.hours[vehicle.home].latest - data.hours[vehicle.home].earliest;
        let window = |&node: &usize| {
            let hours = data.hours[node];
            let (opens, closes) =
                if counts_work { (0.0, data.most_work(vehicle)) } else { (hours.earliest, hours.latest) };
            Window::new(opens, closes, hours.service)
        };
        let is_possible = |from: usize, to: usize| network.price(nodes[from], nodes[to]).is_finite();
        let minutes = |from: usize, to: usize| {
            if is_possible(from, to) { data.drives.minutes(nodes[from], nodes[to]) } else { f64::INFINITY }
        };
        // A load never falls below 0, so a site that takes off more than a truck holds empties it.
        let weight = |node: &usize| if network.sites.contains(node) { -2.0 * room } else { data.weights[*node] };
        let stops = Stops {
            bins: network.bins.len(),
            minutes: Matrix::from_fn(nodes.len(), nodes.len(), minutes),
            windows: nodes.iter().map(window).collect(),
            weights: nodes.iter().map(weight).collect(),
        };
        let mut graph =
            Graph::new(&stops, &Scope { bins: (0..depot).collect(), homes: vec![depot], room }, Resource::Time);
        graph.follow_load();

        let rates = Rates::of(network.weights, vehicle);
        let mut by_km = CutPrices::new(depot);
        let arcs = (0..=depot).flat_map(|from| (0..=depot).map(move |to| (from, to)));
        for (from, to) in arcs.filter(|&(from, to)| rates.per_km > 0.0 && is_possible(from, to)) {
            let price = rates.per_km * data.drives.between(nodes[from], nodes[to]).km;
            if to == depot { by_km.charge_way_home(from, price) } else { by_km.reward_arc(from, to, -price) }
        }
        let prices = Prices {
            per_minute: rates.per_minute,
            per_trip: rates.per_shift,
            cuts: Arc::new(by_km),
            ..Prices::none(depot)
        };
        let most_shifts = (vehicle.count * data.days as f64).min(data.total_visits() as f64);
        Self { stops, graph, prices, most_shifts }
    }

    /// `position` is its own among the pricers.
    pub fn column(&self, position: usize, stops: Vec<usize>) -> Column {
        let depot = self.stops.bin_count();
        let legs = once(&depot).chain(&stops).zip(stops.iter().chain(once(&depot)));
        let minutes = legs.map(|(&from, &to)| self.stops.minutes.at(from, to)).sum();
        Column { pricer: position, price: self.prices.without_penalties(&stops, minutes, 0.0), stops }
    }

    /// Paths of negative reduced cost, each with that cost.
    pub fn cheapest(
        &self,
        position: usize,
        duals: &Duals,
        how: Thoroughness,
        cores: &Cores,
        stop: &Stop,
    ) -> Result<Vec<(f64, Column)>, GaveUp> {
        let per_trip = self.prices.per_trip - duals.shifts[position];
        let prices = Prices { per_trip, bins: duals.stops.clone(), ..self.prices.clone() };
        let paths = cheapest(&self.graph, &prices, how, cores, stop)?.paths;
        Ok(paths.into_iter().map(|path| (path.reduced_cost, self.column(position, path.bins))).collect())
    }

    /// Returns whether the path came back to a bin, and now cannot.
    pub fn forbid_cycles(&mut self, column: &Column) -> bool {
        self.admits(column) && self.graph.forbid_cycles(&column.stops, SHORT_CYCLE)
    }

    pub fn admits(&self, column: &Column) -> bool {
        self.graph.admits(&column.stops)
    }
}
