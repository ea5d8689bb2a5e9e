//! The LP over trips. It is the whole model, with the collection stated by totals that trips add up to.

use good_lp::{Expression, Variable, constraint};
use rustc_hash::FxHashSet;

use super::enumeration;
use super::graph::{Graph, Prizes};
use super::labelling::{Thoroughness, label};
use crate::engine::{Milp, Run};
use crate::error::Result;
use crate::milp::highs::{Ending, Highs};
use crate::milp::{Builder, Linear};
use crate::models::routing::PROFIT;
use crate::models::routing::data::{Route, Routing};
use crate::models::routing::milp::delivery::Deliveries;
use crate::models::routing::milp::{Collections, assemble};
use crate::models::routing::plan::Plan;
use crate::models::shared::units_to_hold;

/// How many arcs the quick pricings follow from each bin, before the exact one.
const QUICK_ARCS: [usize; 2] = [7, 18];
const COLUMNS_PER_PRICING: usize = 40;

/// The end of a branch's column generation.
pub struct Priced {
    pub bound: f64,
    /// The LP's number of trips, if it converged.
    pub trips: Option<f64>,
    /// For each graph, the prizes that `bound` belongs to and the least reduced cost under them, at most 0.
    prizes: Vec<(Prizes, f64)>,
}

/// Rows are in this order: time, trips, each centre's weight and use, each graph's count, each bin.
pub struct Master<'a> {
    data: &'a Routing,
    run: &'a Run<Plan>,
    highs: Highs,
    graphs: Vec<Graph>,
    /// For each graph, whether its capacity has turned out to matter.
    tracks_loads: Vec<bool>,
    /// The row of each bin that is considered.
    bin_rows: Vec<Option<usize>>,
    trips_column: usize,
    first_route_column: usize,
    routes: Vec<Route>,
    known: FxHashSet<Route>,
}

impl<'a> Master<'a> {
    pub fn new(data: &'a Routing, run: &'a Run<Plan>, most_bins: usize) -> Result<Option<Self>> {
        let (task, total) = (run.task(), data.total_weight());
        let optional_can_help = !data.is_metric || task.involves(PROFIT) || task.fixed.contains(&Some(true));
        let bins: Vec<usize> =
            (0..data.bins.len()).filter(|&bin| data.bins[bin].must_be_emptied || optional_can_help).collect();
        let fleet: Vec<usize> =
            data.fleet(true).filter(|&vehicle| task.fixed(data.vehicles[vehicle].centre) != Some(false)).collect();
        if bins.is_empty() || bins.len() > most_bins || fleet.len() * bins.len().pow(2) > 10_000_000 || run.is_over() {
            return Ok(None);
        }
        let mut builder = Builder::new(bins.len())?;
        let (time, trips) =
            (builder.continuous("time", &[], f64::INFINITY), builder.continuous("trips", &[], f64::INFINITY));
        builder.rule("time", &[], constraint!(Expression::default() <= time));
        builder.rule("trips", &[], constraint!(Expression::default() == trips));
        let mut collections = Collections { time: time.into(), trips: trips.into(), ..Collections::none(data) };
        for (centre, id) in data.centres.ids().enumerate() {
            let totals: [Variable; 2] = [("received", total), ("used", f64::INFINITY)]
                .map(|(name, most)| builder.continuous(name, &[&id], most));
            totals.iter().for_each(|&sum| builder.rule("sum", &[&id], constraint!(Expression::default() == sum)));
            [collections.received[centre], collections.used[centre]] = totals.map(Expression::from);
        }
        fleet.iter().for_each(|&vehicle| {
            builder.rule("fleet", &[], constraint!(Expression::default() <= data.vehicles[vehicle].count))
        });
        let (mut bin_rows, first_bin_row) = (vec![None; data.bins.len()], builder.milp.rows.len());
        for (position, &bin) in bins.iter().enumerate() {
            bin_rows[bin] = Some(first_bin_row + position);
            builder.rule(
                "visit",
                &[],
                if data.bins[bin].must_be_emptied {
                    constraint!(Expression::default() == 1)
                } else {
                    constraint!(Expression::default() <= 1)
                },
            );
        }
        let largest = fleet.iter().map(|&vehicle| data.trip_room(vehicle)).fold(0.0, f64::max);
        builder.rule("enough-trips", &[], constraint!(trips >= units_to_hold(data.due_weight(), largest).min(1e9)));
        let deliveries = Deliveries::by_tours(data, &mut builder, data.tours(task, true));
        let trips_column = builder.milp.column(trips);
        let encoding = assemble(data, builder, collections, deliveries);
        let (program, objective) = Milp::new(&encoding, run).into_program();
        let mut highs = Highs::new(&program, &objective, false)?;
        highs.set_text(c"presolve", c"off");
        highs.set_whole(c"simplex_strategy", 4);
        // Costly stand-ins keep the LP feasible. They only relax it, so every bound still holds.
        let scale = [
            run.value().abs(),
            task.goal.direction().iter().zip([data.horizon(), 1.0, total]).map(|(weight, size)| weight * size).sum(),
        ];
        let penalty = 10.0 * scale.into_iter().filter(|size| size.is_finite()).fold(1e-6, f64::max);
        let weight_row = |row: usize| (2..2 + 2 * data.centres.len()).contains(&row) && row.is_multiple_of(2);
        let linked = (1..2 + 2 * data.centres.len()).chain(first_bin_row..first_bin_row + bins.len());
        let stand_ins: Vec<Linear> = linked
            .map(|row| Linear::of([(row, if weight_row(row) { total / bins.len() as f64 } else { 1.0 })], penalty))
            .collect();
        highs.add_columns(&stand_ins)?;
        let graphs: Vec<Graph> = fleet.iter().map(|&vehicle| Graph::new(data, vehicle, &bins)).collect();
        let first_route_column = program.columns() + stand_ins.len();
        Ok(Some(Self {
            data,
            run,
            highs,
            tracks_loads: vec![false; graphs.len()],
            graphs,
            bin_rows,
            trips_column,
            first_route_column,
            routes: Vec::new(),
            known: FxHashSet::default(),
        }))
    }

    fn count_row(&self, graph: usize) -> usize {
        2 + 2 * self.data.centres.len() + graph
    }

    fn column(&self, route: &Route) -> Option<Linear> {
        let (data, graph) = (self.data, self.graphs.iter().position(|graph| graph.vehicle == route.vehicle)?);
        let (centre, minutes) =
            (2 + 2 * data.vehicles[route.vehicle].centre, data.driving(route.vehicle, route.bins.iter().copied()));
        let visits: Vec<(usize, f64)> =
            route.bins.iter().map(|&bin| Some((self.bin_rows[bin]?, 1.0))).collect::<Option<_>>()?;
        Some(Linear::of(
            [
                (0, minutes),
                (1, 1.0),
                (centre, data.weight(&route.bins)),
                (centre + 1, 1.0),
                (self.count_row(graph), 1.0),
            ]
            .into_iter()
            .chain(visits),
            0.0,
        ))
    }

    /// Returns how many were new.
    fn add(&mut self, routes: Vec<Route>) -> Result<usize> {
        let mut columns = Vec::new();
        for route in routes.into_iter().filter(|route| !route.bins.is_empty()) {
            if let Some(column) = self.column(&route).filter(|_| self.known.insert(route.clone())) {
                columns.push(column);
                self.routes.push(route);
            }
        }
        self.highs.add_columns(&columns).map(|()| columns.len())
    }

    fn forget_unpromising(&mut self) {
        let (first, kept) = (self.first_route_column, 1000 + 4 * self.bin_rows.len());
        if self.routes.len() > 2 * kept {
            let costs = self.highs.reduced_costs();
            let most = costs[first..].to_vec().select_nth_unstable_by(kept, f64::total_cmp).1.max(1e-9);
            let keep: Vec<bool> =
                costs.iter().enumerate().map(|(column, &cost)| column < first || cost <= most).collect();
            self.highs.retain_columns(&keep);
            self.routes = std::mem::take(&mut self.routes)
                .into_iter()
                .zip(&keep[first..])
                .filter(|(_, keep)| **keep)
                .map(|(route, _)| route)
                .collect();
            self.known = self.routes.iter().cloned().collect();
        }
    }

    fn prizes(&self, graph: usize, duals: &[f64]) -> Prizes {
        let (of, centre) = (&self.graphs[graph], 2 + 2 * self.data.vehicles[self.graphs[graph].vehicle].centre);
        let prize = |&bin: &usize| {
            self.bin_rows[bin].map_or(0.0, |row| duals[row]) + duals[centre] * self.data.bins[bin].weight
        };
        Prizes {
            per_minute: (-duals[0]).max(0.0),
            per_trip: -duals[1] - duals[centre + 1] - duals[self.count_row(graph)],
            bins: of.bins.iter().map(prize).collect(),
        }
    }

    /// The least reduced cost of a graph's trips, and some that are below `−tolerance`.
    fn price(&mut self, graph: usize, prizes: &Prizes, arcs: usize, tolerance: f64) -> Option<(f64, Vec<Route>)> {
        let of = &self.graphs[graph];
        let labels = label(of, prizes, Thoroughness { arcs, loads: self.tracks_loads[graph] }, &self.run.stop)?;
        let fits = |path: &Vec<usize>| path.iter().map(|&node| of.weights[node]).sum::<f64>() <= of.capacity;
        if !self.tracks_loads[graph]
            && arcs == usize::MAX
            && labels.paths(-tolerance).next().is_some()
            && !labels.paths(-tolerance).any(|path| fits(&path))
        {
            self.tracks_loads[graph] = true;
            return self.price(graph, prizes, arcs, tolerance);
        }
        // Trips that end alike are nearly the same column.
        let mut endings = vec![0; of.centre()];
        let varied = labels.paths(-tolerance).take(3000).filter(fits).filter(|path| {
            endings[path[path.len() - 1]] += 1;
            endings[path[path.len() - 1]] <= 3
        });
        let routes: Vec<Route> = varied
            .take(COLUMNS_PER_PRICING)
            .map(|path| Route { vehicle: of.vehicle, bins: path.into_iter().map(|node| of.bins[node]).collect() })
            .collect();
        // Where most cheap paths are too heavy, the capacity matters from the start.
        self.tracks_loads[graph] |= routes.is_empty() && labels.least() < -tolerance;
        Some((labels.least(), routes))
    }

    /// Generates columns for the plans with `least` to `most` trips. `report` gets each bound on them.
    pub fn solve(&mut self, least: f64, most: f64, report: &dyn Fn(f64)) -> Result<Priced> {
        let mut priced = Priced { bound: f64::NEG_INFINITY, trips: None, prizes: Vec::new() };
        self.highs.set_bounds(self.trips_column, least, most);
        let (mut level, mut turn, mut seen_value, mut smoothed) = (0, 0, f64::INFINITY, Vec::<f64>::new());
        while self.run.task.round_bound(priced.bound) < self.run.cutoff() {
            if self.run.value() < std::mem::replace(&mut seen_value, self.run.value()) {
                self.add(self.run.best().and_then(|plan| self.data.routes_of(&plan)).unwrap_or_default())?;
            }
            let outcome = self.highs.solve(&self.run.stop, &mut ());
            let (Ending::Solved, Some(values)) = (outcome.ending, outcome.values) else {
                priced.bound = if outcome.ending == Ending::Infeasible { f64::INFINITY } else { priced.bound };
                break;
            };
            let (duals, tolerance) = (self.highs.duals(), 1e-9 * outcome.bound.abs().max(1e-3));
            self.forget_unpromising();
            if let Some(&arcs) = QUICK_ARCS.get(level) {
                // Prices that swing less give columns that last (Wentges 1997).
                smoothed = if smoothed.is_empty() {
                    duals.clone()
                } else {
                    smoothed.iter().zip(&duals).map(|(old, new)| 0.8 * old + 0.2 * new).collect()
                };
                let mut added = 0;
                for (attempt, prices) in [&smoothed, &duals]
                    .into_iter()
                    .flat_map(|prices| (0..self.graphs.len()).map(move |attempt| (attempt, prices)))
                    .collect::<Vec<_>>()
                {
                    turn = (turn + 1) % self.graphs.len();
                    let Some((_, mut routes)) = self.price(turn, &self.prizes(turn, prices), arcs, 1e4 * tolerance)
                    else {
                        return Ok(priced);
                    };
                    routes.retain(|route| {
                        self.column(route).is_some_and(|column| column.value(&duals) > 1e4 * tolerance)
                    });
                    added += self.add(routes)?;
                    if added >= COLUMNS_PER_PRICING || (added > 0 && attempt + 1 == self.graphs.len()) {
                        break;
                    }
                }
                level += usize::from(added == 0);
                continue;
            }
            let (mut prizes, mut added) = (Vec::new(), 0);
            for graph in 0..self.graphs.len() {
                let of_graph = self.prizes(graph, &duals);
                let Some((cheapest, routes)) = self.price(graph, &of_graph, usize::MAX, tolerance) else {
                    return Ok(priced);
                };
                added += self.add(routes)?;
                prizes.push((of_graph, cheapest.min(0.0)));
            }
            let bound = outcome.bound + self.most_gained(&prizes, most);
            if bound > priced.bound || added == 0 {
                (priced.bound, priced.prizes) = (bound, prizes);
                report(bound);
            }
            if added == 0 {
                priced.trips = Some(values[self.trips_column]);
                break;
            }
            level = QUICK_ARCS.len() - 1;
        }
        Ok(priced)
    }

    /// The least that up to `trips` trips can add up to in reduced cost.
    fn most_gained(&self, prizes: &[(Prizes, f64)], mut trips: f64) -> f64 {
        let mut gains: Vec<(f64, f64)> = prizes
            .iter()
            .zip(&self.graphs)
            .map(|((_, least), graph)| (*least, self.data.vehicles[graph.vehicle].count))
            .collect();
        gains.sort_by(|a, b| a.0.total_cmp(&b.0));
        let take = |(gain, count): (f64, f64)| {
            let taken = count.min(trips);
            trips -= taken;
            gain * taken
        };
        gains.into_iter().map(take).sum()
    }

    /// Every trip that a plan less than `gap` above the branch's bound can use; `None` if they are over `most`.
    pub fn list(&self, priced: &Priced, gap: f64, most: usize) -> Option<Vec<Route>> {
        let mut routes = Vec::new();
        for (graph, (prizes, _)) in self.graphs.iter().zip(&priced.prizes) {
            routes.extend(enumeration::list(
                self.data,
                graph,
                prizes,
                Some(gap),
                most.checked_sub(routes.len())?,
                &self.run.stop,
            )?);
        }
        Some(routes)
    }
}
