//! The LP over trips. It is the whole model, with the collection stated by totals that trips add up to.

use good_lp::{Expression, Variable, constraint};
use rustc_hash::FxHashSet;
use wasteopt_base::Result;
use wasteopt_solver::mip::Milp;
use wasteopt_solver::program::highs::Highs;
use wasteopt_solver::program::proof::{self, Settings};
use wasteopt_solver::program::{Builder, Ending, Linear, Program, Rows, shrink};
use wasteopt_solver::run::Run;

use crate::models::routing::data::{PROFIT, TIME, VEHICLES};
use crate::models::routing::data::{Route, Routing};
use crate::models::routing::formulation::common::assembly::assemble;
use crate::models::routing::formulation::common::collection::Collections;
use crate::models::routing::formulation::tight::tours::DeliveryForm;
use crate::models::routing::plan::Plan;
use crate::models::routing::routes::enumeration;
use crate::models::routing::routes::graph::{Graph, Prizes};
use crate::models::routing::routes::labelling::{Thoroughness, label};
use crate::models::shared::units_to_hold;

/// How many arcs the quick pricings follow from each bin, before the exact one.
const QUICK_ARCS: [usize; 2] = [7, 18];
const COLUMNS_PER_PRICING: usize = 40;
const ROUNDS_BETWEEN_BOUNDS: usize = 50;

/// Duals by row, with the LP's value for them.
type Duals = (Vec<f64>, f64);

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
    /// The LP without stand-ins and trips, from which every bound is recomputed.
    program: Program,
    objective: Linear,
    /// The rows that trips have a part in; they come first.
    trip_rows: usize,
    graphs: Vec<Graph>,
    /// For each graph, whether its capacity has turned out to matter.
    tracks_loads: Vec<bool>,
    /// The row of each bin that is considered.
    bin_rows: Vec<Option<usize>>,
    /// The bins that must be emptied; two stand-ins for each, before the routes, hold its dual in a box.
    boxed: Vec<usize>,
    penalty: f64,
    trips_column: usize,
    first_route_column: usize,
    routes: Vec<Route>,
    known: FxHashSet<Route>,
}

/// About the most that the goal can differ between plans worth having.
fn goal_size(data: &Routing, run: &Run<Plan>) -> f64 {
    // A link that stands for "no road" says nothing about the length of a plan.
    const LONGEST: f64 = 1e3;
    let planned = run.incumbent().map_or(0.0, |best| best.objectives[TIME]);
    let minutes = if planned > 0.0 { data.horizon().min(LONGEST * planned) } else { data.horizon() };
    let weighted = run.task.goal.direction().into_iter().zip([minutes, 1.0, data.total_weight()]);
    let sizes = [run.value().abs(), weighted.map(|(weight, size)| weight * size).sum()];
    sizes.into_iter().filter(|size| size.is_finite()).fold(1e-6, f64::max)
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
        let mut used_columns = Vec::new();
        for (centre, id) in data.centres.ids().enumerate() {
            let totals: [Variable; 2] = [("received", total), ("used", f64::INFINITY)]
                .map(|(name, most)| builder.continuous(name, &[&id], most));
            totals.iter().for_each(|&sum| builder.rule("sum", &[&id], constraint!(Expression::default() == sum)));
            used_columns.push(builder.milp.column(totals[1]));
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
        let trip_rows = builder.milp.rows.len();
        let largest = fleet.iter().map(|&vehicle| data.trip_room(vehicle)).fold(0.0, f64::max);
        builder.rule("enough-trips", &[], constraint!(trips >= units_to_hold(data.due_weight(), largest).min(1e9)));
        let deliveries = DeliveryForm::for_bound(data, task).deliver(data, &mut builder);
        let (time_column, trips_column) = (builder.milp.column(time), builder.milp.column(trips));
        let encoding = assemble(data, builder, collections, deliveries);
        let (mut program, objective) = Milp::new(&encoding, run).into_program();
        // Stand-ins keep the LP feasible. They only limit its duals, so every bound still holds.
        let penalty = 10.0 * goal_size(data, run);
        let answer = Some(run.value()).filter(|value| value.is_normal()).unwrap_or(0.1 * penalty);
        let mut highs = Highs::new(&program, &objective, Some(answer))?;
        highs.set_text(c"presolve", c"off");
        highs.set_whole(c"simplex_strategy", 4);
        // No plan needs more, and a bound from duals that are slightly off needs a limit on every column.
        program.upper[time_column] = (data.bins.len() + 1) as f64 * data.horizon();
        used_columns.into_iter().for_each(|column| program.upper[column] = data.bins.len() as f64);
        let weight_row = |row: usize| row >= 2 && row.is_multiple_of(2);
        let totals = (1..2 + 2 * data.centres.len())
            .map(|row| Linear::of([(row, if weight_row(row) { total / bins.len() as f64 } else { 1.0 })], penalty));
        let boxed: Vec<usize> = bins.iter().copied().filter(|&bin| data.bins[bin].must_be_emptied).collect();
        let walls = boxed
            .iter()
            .filter_map(|&bin| bin_rows[bin])
            .flat_map(|row| [1.0, -1.0].map(|side| Linear::of([(row, side)], 0.0)));
        let stand_ins: Vec<Linear> = totals.chain(walls).collect();
        highs.add_columns(&stand_ins)?;
        let graphs: Vec<Graph> = fleet.iter().map(|&vehicle| Graph::new(data, vehicle, &bins)).collect();
        let (first_route_column, tracks_loads) = (program.columns() + stand_ins.len(), vec![false; graphs.len()]);
        Ok(Some(Self {
            data,
            run,
            highs,
            program,
            objective,
            trip_rows,
            graphs,
            tracks_loads,
            bin_rows,
            boxed,
            penalty,
            trips_column,
            first_route_column,
            routes: Vec::new(),
            known: FxHashSet::default(),
        }))
    }

    /// Keeps each full bin's dual within `width` of `centre`, which is by bin.
    fn box_duals(&mut self, centre: &[f64], width: f64) {
        let first = self.first_route_column - 2 * self.boxed.len();
        for (position, &bin) in self.boxed.iter().enumerate() {
            self.highs.set_cost(first + 2 * position, centre[bin] + width);
            self.highs.set_cost(first + 2 * position + 1, width - centre[bin]);
        }
    }

    /// A first guess at the duals, by bin: each trip's cost in the best plan, shared out by the arcs beside each bin.
    fn guess_duals(&self, routes: &[Route]) -> Vec<f64> {
        let (data, weights, mut guess) = (self.data, self.run.task.goal.direction(), vec![0.0; self.data.bins.len()]);
        for route in routes {
            let way = [&[data.home(route.vehicle)], &route.bins[..], &[data.home(route.vehicle)]].concat();
            let beside: Vec<f64> = way
                .windows(3)
                .map(|three| data.minutes.at(three[0], three[1]).midpoint(data.minutes.at(three[1], three[2])))
                .collect();
            let rest = weights[TIME]
                * (data.driving(route.vehicle, route.bins.iter().copied()) - beside.iter().sum::<f64>())
                + weights[VEHICLES];
            route
                .bins
                .iter()
                .zip(&beside)
                .for_each(|(&bin, minutes)| guess[bin] = weights[TIME] * minutes + rest / beside.len() as f64);
        }
        guess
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
        let (first, kept) = (self.first_route_column, 300 + 2 * self.boxed.len());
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

    /// Adds columns from a few arcs of one graph after another. Returns how many, and the least reduced cost met.
    fn price_quickly(&mut self, duals: &[f64], arcs: usize, tolerance: f64, turn: &mut usize) -> Result<(usize, f64)> {
        let (mut added, mut least) = (0, 0.0_f64);
        for _ in 0..self.graphs.len() {
            *turn = (*turn + 1) % self.graphs.len();
            let Some((cheapest, routes)) = self.price(*turn, &self.prizes(*turn, duals), arcs, tolerance) else {
                break;
            };
            (added, least) = (added + self.add(routes)?, least.min(cheapest));
            if added >= 3 * COLUMNS_PER_PRICING / 2 {
                break;
            }
        }
        Ok((added, least))
    }

    /// Prices every graph in full at duals whose objective is `value`. Returns the bound, and how many columns were new.
    fn price_exactly(&mut self, (duals, value): &Duals, most_trips: f64) -> Result<Option<(Priced, usize)>> {
        let (mut prizes, mut added) = (Vec::new(), 0);
        for graph in 0..self.graphs.len() {
            let of_graph = self.prizes(graph, duals);
            let Some((cheapest, routes)) = self.price(graph, &of_graph, usize::MAX, 1e-9 * value.abs().max(1e-3))
            else {
                return Ok(None);
            };
            added += self.add(routes)?;
            prizes.push((of_graph, cheapest.min(0.0)));
        }
        let without_trips = proof::of_prices(&self.program, &self.objective, duals, &self.highs);
        Ok(Some((Priced { bound: without_trips + self.most_gained(&prizes, most_trips), trips: None, prizes }, added)))
    }

    /// The bound from the rows in which trips have no part. Only those can leave the LP without a solution.
    fn bound_without_trips(&self) -> Result<f64> {
        let mut program = Program { rows: Rows::default(), ..self.program.clone() };
        program.rows.extend(&self.program.rows, self.trip_rows..self.program.rows.len());
        match shrink(&program, &self.objective, f64::INFINITY) {
            Some(reduced) => Ok(proof::relax(&reduced, Settings::default(), &self.run.stop)?.bound),
            None => Ok(f64::INFINITY),
        }
    }

    /// The LP's duals and its values, if it was solved.
    fn relax(&mut self) -> Option<(Duals, Vec<f64>)> {
        let report = self.highs.solve(&self.run.stop);
        let values = report.values.filter(|_| report.ending == Ending::Solved)?;
        // Pricing and the bound must see the same duals, so one of the wrong sign is 0 for both.
        let rows = &self.program.rows;
        let signed = |(row, dual): (usize, f64)| {
            let side = if dual > 0.0 { rows.lower[row] } else { rows.upper[row] };
            if side.is_finite() { dual } else { 0.0 }
        };
        Some(((self.highs.duals().into_iter().enumerate().map(signed).collect(), report.value), values))
    }

    /// Generates columns for the plans with `least` to `most` trips. `report` gets each bound on them.
    ///
    /// The duals are kept in a box that moves as they improve (Marsten, Hogan and Blankenship 1975). Until they
    /// converge, bounds come from mixing them with duals that are known to be safe (Wentges 1997).
    pub fn solve(&mut self, least: f64, most: f64, report: &dyn Fn(f64)) -> Result<Priced> {
        let mut priced = Priced { bound: f64::NEG_INFINITY, trips: None, prizes: Vec::new() };
        self.highs.set_bounds(self.trips_column, least, most);
        (self.program.lower[self.trips_column], self.program.upper[self.trips_column]) = (least, most);
        self.box_duals(&vec![0.0; self.bin_rows.len()], 0.0);
        let Some((mut safe, _)) = self.relax() else {
            return Ok(Priced { bound: self.bound_without_trips()?, ..priced });
        };
        let known = self.run.best().and_then(|plan| self.data.routes_of(&plan)).unwrap_or_default();
        let guess = self.guess_duals(&known);
        let mut width = Some(0.15 * guess.iter().sum::<f64>() / self.boxed.len() as f64)
            .filter(|&width| width > 0.0)
            .unwrap_or(1e-3 * self.penalty);
        self.box_duals(&guess, width);
        self.add(known)?;
        let (mut level, mut turn, mut best_estimate, mut since_bound) = (0, 0, f64::NEG_INFINITY, 0);
        while self.run.task.round_bound(priced.bound) < self.run.cutoff() {
            let Some(((duals, value), values)) = self.relax() else { break };
            let (trips, walls) = (
                values[self.trips_column],
                &values[self.first_route_column - 2 * self.boxed.len()..self.first_route_column],
            );
            let is_boxed_in = walls.iter().any(|&used| used > 1e-7) && width < self.penalty;
            self.forget_unpromising();
            let (added, cheapest) =
                self.price_quickly(&duals, QUICK_ARCS[level], 1e-5 * value.abs().max(1e-3), &mut turn)?;
            let shortfall = -cheapest * trips.max(1.0);
            let is_exhausted = added == 0 && level + 1 == QUICK_ARCS.len();
            if added == 0 || shortfall < 0.01 * value.abs() {
                level = (level + 1).min(QUICK_ARCS.len() - 1);
            }
            since_bound += 1;
            let safe_share = (2.0 * shortfall / (value - safe.1).max(1e-300)).min(1.0);
            if (is_exhausted && !is_boxed_in) || (since_bound >= ROUNDS_BETWEEN_BOUNDS && safe_share < 0.5) {
                let share = if is_exhausted { 0.0 } else { safe_share };
                let mixed = (
                    duals.iter().zip(&safe.0).map(|(own, safe)| own + share * (safe - own)).collect(),
                    value + share * (safe.1 - value),
                );
                let Some((exact, added)) = self.price_exactly(&mixed, most)? else { break };
                let has_converged = is_exhausted && !is_boxed_in && added == 0;
                if exact.bound > priced.bound || has_converged {
                    (priced, safe) = (Priced { trips: has_converged.then_some(trips), ..exact }, mixed);
                    report(priced.bound);
                }
                if has_converged {
                    break;
                }
                since_bound = 0;
            }
            if is_boxed_in && (is_exhausted || value - shortfall > best_estimate) {
                (best_estimate, width) = (value - shortfall, width * if is_exhausted { 2.0 } else { 1.0 });
                self.box_duals(
                    &self.bin_rows.iter().map(|row| row.map_or(0.0, |row| duals[row])).collect::<Vec<_>>(),
                    width,
                );
            }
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
