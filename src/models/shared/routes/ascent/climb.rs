//! Looks for the prices that give the highest bound.
//!
//! Each round finds the cheapest trip through each bin, and gives the bin its share of that trip's reduced cost, which
//! brings all of those near 0. Together the trips and their shares are a fractional plan. A bin that it visits too
//! seldom then gets dearer, and one that it visits too often cheaper.
//!
//! Rounds follow only near arcs, and prove nothing. A bound comes from a pass over all arcs.

use wasteopt_base::Stop;
use wasteopt_base::cores::Cores;
use wasteopt_base::lists::median;
use wasteopt_solver::program::tolerance::ROUNDING;

use super::grid::Grid;
use super::links::{MOST_UNITS, Rates, Units};
use super::table::{Reach, Table, Through, cheapest_by_bucket, join};
use crate::models::shared::routes::direction::Direction;
use crate::models::shared::routes::gave_up::GaveUp;
use crate::models::shared::routes::leeway::with_leeway;
use crate::models::shared::routes::scope::{Resource, Scope};
use crate::models::shared::routes::streets::Streets;

/// Time is no resource for the grid if more than this share of the bins can be reached in no time.
const MOST_PADDED: f64 = 0.5;
/// The first stride, as a share of the cost of a near arc. It is halved after this many rounds, and shrinks ever slower.
const FIRST_STRIDE: f64 = 0.25;
const HALVING_ROUNDS: f64 = 15.0;
/// A bin's own near arcs count as this many usual ones at most, as they may stand for "no road".
const MOST_SCALE: f64 = 10.0;
/// The share of the last direction that a round keeps. Single rounds zigzag, and their average does not.
const MOMENTUM: f64 = 0.9;
/// A bin counts as visited this many times at most, so that one short cycle does not throw its price far off.
const MOST_VISITS: f64 = 4.0;
/// The rounds without a step that go before a proof. Each leaves a fraction of the negative reduced costs.
const SETTLING_ROUNDS: usize = 5;

/// What the trips must do.
pub struct Demand {
    /// By bin: whether it must be visited. Any other may be, once.
    pub is_due: Vec<bool>,
    pub most_trips: f64,
    pub rates: Rates,
}

pub struct Ascent<'a, S> {
    grid: Grid<'a, S>,
    units: Units,
    most_trips: usize,
    /// Forward, and backward unless that is the same.
    tables: Vec<Table>,
    /// By node: its claim to a trip's reduced cost; 0 if it need not be visited, and its price is then 0 at most.
    claims: Vec<f64>,
    /// By node, in units.
    prices: Vec<f64>,
    direction: Vec<f64>,
    /// By node: the cost of its near arcs, of which strides are shares.
    scales: Vec<f64>,
    rounds: usize,
    overloaded_share: f64,
    cores: &'a Cores,
    stop: &'a Stop,
}

/// The cheapest trip through a bin that must be visited.
struct Cheapest {
    node: usize,
    /// In units.
    reduced_cost: f64,
    /// In driving order.
    nodes: Vec<usize>,
    /// Of all of its nodes together.
    claims: f64,
}

impl<'a, S: Streets> Ascent<'a, S> {
    /// `guess` has a price for each bin. `None` if the instance is too large for any grid.
    pub fn new(
        streets: &'a S,
        scope: &Scope,
        resource: Resource,
        demand: &Demand,
        guess: &[f64],
        cores: &'a Cores,
        stop: &'a Stop,
    ) -> Option<Self> {
        let in_time = || Grid::new(streets, scope, Resource::Time).filter(|grid| grid.padded_share() <= MOST_PADDED);
        let preferred = if resource == Resource::Time { in_time() } else { None };
        let grid = preferred.or_else(|| Grid::new(streets, scope, Resource::Load))?;
        let units = Units::new(&grid, demand.rates);
        let scope = &grid.scope;
        let directions = [Direction::Forward, Direction::Backward];
        let directions = &directions[..if grid.is_symmetric() { 1 } else { 2 }];
        let tables = cores.map(directions, |&direction| Table::new(&grid, units, direction));

        let claim = |node: usize| match (demand.is_due[scope.bins[node]], grid.resource) {
            (false, _) => 0.0,
            (true, Resource::Time) => 1.0,
            (true, Resource::Load) => grid.step(node, node) as f64,
        };
        let claims: Vec<f64> = (0..grid.nodes()).map(claim).collect();
        let near_cost = |node: usize| median(tables[0].inlets[node].near.iter().map(|link| link.cost() as f64));
        let usual_cost = median((0..grid.nodes()).filter_map(near_cost)).unwrap_or(0.0);
        let own_cost = demand.rates.per_trip / units.value / scope.stops_by_load(streets).max(1.0);
        let scales = (0..grid.nodes())
            .map(|node| own_cost + usual_cost.midpoint(near_cost(node).unwrap_or(0.0).min(MOST_SCALE * usual_cost)));
        let first_price = |(&bin, &claim): (&usize, &f64)| if claim > 0.0 { guess[bin] / units.value } else { 0.0 };
        Some(Self {
            units,
            most_trips: demand.most_trips as usize,
            prices: scope.bins.iter().zip(&claims).map(first_price).collect(),
            direction: vec![0.0; grid.nodes()],
            scales: scales.collect(),
            rounds: 0,
            overloaded_share: 0.0,
            claims,
            tables,
            grid,
            cores,
            stop,
        })
    }

    /// By bin; 0 for those outside the scope.
    pub fn prices(&self) -> Vec<f64> {
        let mut prices = vec![0.0; self.grid.streets.bin_count()];
        for (&bin, price) in self.grid.scope.bins.iter().zip(&self.prices) {
            prices[bin] = price * self.units.value;
        }
        prices
    }

    /// The share of the cheapest trips, at the last proof, that carry more than a truck holds.
    pub fn overloaded_share(&self) -> f64 {
        self.overloaded_share
    }

    /// Goes on until it has done this many rounds in all, and returns a bound on the cost of the trips of any plan.
    pub fn prove_after(&mut self, rounds: usize) -> Result<f64, GaveUp> {
        while self.rounds < rounds {
            self.climb()?;
        }
        self.prove()
    }

    fn climb(&mut self) -> Result<(), GaveUp> {
        self.rounds += 1;
        let stride = FIRST_STRIDE / (1.0 + self.rounds as f64 / HALVING_ROUNDS);
        let trips = self.cheapest_trips(Reach::Near)?;
        let mut visits = vec![0.0; self.grid.nodes()];
        for trip in &trips {
            for &node in &trip.nodes {
                visits[node] += self.claims[trip.node] / trip.claims;
            }
        }
        // A short trip says little about how much all others through its bin could bear.
        let usual_claims = median(trips.iter().map(|trip| trip.claims)).unwrap_or(0.0);
        let mut has_trip = vec![false; self.grid.nodes()];
        for trip in &trips {
            let claims = if trip.reduced_cost > 0.0 { trip.claims.max(usual_claims) } else { trip.claims };
            self.prices[trip.node] += trip.reduced_cost * self.claims[trip.node] / claims;
            has_trip[trip.node] = true;
        }
        for node in 0..self.grid.nodes() {
            let is_optional = self.claims[node] == 0.0;
            if has_trip[node] || is_optional {
                let missing = 1.0 - f64::min(visits[node], MOST_VISITS);
                self.direction[node] = MOMENTUM * self.direction[node] + (1.0 - MOMENTUM) * missing;
                self.prices[node] += stride * self.scales[node] * self.direction[node];
            }
            let most = if is_optional { 0.0 } else { MOST_UNITS as f64 };
            self.prices[node] = self.prices[node].clamp(-MOST_UNITS as f64, most);
        }
        Ok(())
    }

    /// Lowers the prices until hardly any trip has a negative reduced cost, and returns the bound at those.
    ///
    /// The arcs of the cheapest trips count as near from then on.
    fn prove(&mut self) -> Result<f64, GaveUp> {
        let trips = self.cheapest_trips(Reach::All)?;
        self.learn_arcs(&trips);
        self.lower_prices(&trips);
        for _ in 0..SETTLING_ROUNDS {
            let trips = self.cheapest_trips(Reach::Near)?;
            self.lower_prices(&trips);
        }
        let trips = self.cheapest_trips(Reach::All)?;
        let bound = self.bound(&trips);
        self.overloaded_share =
            trips.iter().filter(|trip| self.is_overloaded(trip)).count() as f64 / trips.len().max(1) as f64;
        self.learn_arcs(&trips);
        self.lower_prices(&trips);
        Ok(bound)
    }

    fn is_overloaded(&self, trip: &Cheapest) -> bool {
        let Grid { streets, scope, .. } = &self.grid;
        trip.nodes.iter().map(|&node| streets.weight_at(scope.bins[node])).sum::<f64>() > with_leeway(scope.room)
    }

    /// The prices as the tables count them.
    fn whole_prices(&self) -> Vec<i64> {
        self.prices.iter().map(|&price| (price as i64).clamp(-MOST_UNITS, MOST_UNITS)).collect()
    }

    fn cheapest_trips(&mut self, reach: Reach) -> Result<Vec<Cheapest>, GaveUp> {
        if self.stop.is_due() {
            return Err(GaveUp::Stopped);
        }
        let prices = self.whole_prices();
        let filled = self.cores.map(&mut self.tables, |table| table.fill(&prices, reach, self.stop));
        filled.into_iter().collect::<Result<(), GaveUp>>()?;
        let all = join(&self.tables[0], self.tables.get(1)).into_iter().flatten();
        let due = all.filter(|through| self.claims[through.forward.node] > 0.0);
        Ok(due.map(|through| self.trip(through, &prices)).collect())
    }

    fn trip(&self, through: Through, prices: &[i64]) -> Cheapest {
        let node = through.forward.node;
        let mut nodes = vec![node];
        self.tables[0].trace(&self.grid, through.forward, &mut nodes);
        nodes.reverse();
        self.tables[self.tables.len() - 1].trace(&self.grid, through.backward, &mut nodes);
        let claims = nodes.iter().map(|&node| self.claims[node]).sum();
        Cheapest { node, reduced_cost: (through.cost + prices[node]) as f64, nodes, claims }
    }

    fn lower_prices(&mut self, trips: &[Cheapest]) {
        for trip in trips.iter().filter(|trip| trip.reduced_cost < 0.0) {
            // One unit more, as a price is cut to a whole number of them.
            self.prices[trip.node] += trip.reduced_cost * self.claims[trip.node] / trip.claims - 1.0;
        }
    }

    /// A trip with a negative reduced cost visits a due bin, which no other trip of the plan does.
    fn bound(&self, trips: &[Cheapest]) -> f64 {
        let mut floors: Vec<i64> = trips.iter().map(|trip| (trip.reduced_cost as i64).min(0)).collect();
        floors.sort_unstable();
        let loss = floors.iter().take(self.most_trips).sum::<i64>().max(self.loss_by_load(trips).unwrap_or(i64::MIN));
        let units = self.whole_prices().iter().sum::<i64>() + loss;
        units.max(0) as f64 * self.units.value * (1.0 - ROUNDING)
    }

    /// Another floor for the sum of a plan's reduced costs, which is far higher where trips have many bins.
    ///
    /// A trip costs no less than the cheapest through any of its bins, nor than the cheapest of its load. So each bin
    /// has a floor for what a trip through it costs for each bucket, and bears that for its own buckets.
    fn loss_by_load(&self, trips: &[Cheapest]) -> Option<i64> {
        if self.grid.resource != Resource::Load || self.claims.contains(&0.0) {
            return None;
        }
        let by_load = cheapest_by_bucket(&self.tables[0], self.tables.get(1));
        let of_bin = |trip: &Cheapest| {
            let per_bucket = |load: usize| trip.reduced_cost.max(by_load[load] as f64) / load as f64;
            let own = self.claims[trip.node];
            (own * (own as usize..by_load.len()).map(per_bucket).fold(0.0, f64::min)).floor() as i64
        };
        Some(trips.iter().map(of_bin).sum())
    }

    fn learn_arcs(&mut self, trips: &[Cheapest]) {
        let backward = self.tables.len() - 1;
        for pair in trips.iter().flat_map(|trip| trip.nodes.windows(2)) {
            self.tables[0].inlets[pair[1]].learn(pair[0]);
            self.tables[backward].inlets[pair[0]].learn(pair[1]);
        }
    }
}
