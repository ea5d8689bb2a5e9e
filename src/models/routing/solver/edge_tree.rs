//! Branch and cut on edges, for a few long trips from one centre.
//!
//! There the capacity cuts say nearly all, and a node takes milliseconds where the labelling of such trips takes seconds.
//! Every plan is in one branch, so the least bound of those that are open or left holds for the whole problem.

use wasteopt_base::Result;
use wasteopt_solver::run::Run;
use wasteopt_solver::search::best_first::BestFirst;

use crate::models::routing::data::{Route, Routing, TIME};
use crate::models::routing::plan::Plan;
use crate::models::shared::routes::edges::{EdgeLimit, EdgeLp, Relaxed};
use crate::models::shared::routes::scope::{Resource, Scope};

/// With more bins the LP of all edges is slow, and with fewer in a trip the column generation is the stronger.
const MOST_BINS: usize = 150;
const LONG_TRIP: f64 = 15.0;
/// The splits that are tried for a branch. More give smaller trees, and take two solves each.
const TRIED_SPLITS: usize = 6;
/// A side that gains nothing counts as gaining this share of the bound, so that the other side still tells.
const LEAST_GAIN: f64 = 1e-6;
/// It gives way to the column generation once this many branches have closed less than this share of the gap.
const BRANCHES_PER_LOOK: usize = 100;
const STALLED_SHARE: f64 = 0.06;

/// Whether the tree is likely to beat the column generation. Its bounds hold either way.
pub fn suits(data: &Routing, run: &Run<Plan>) -> bool {
    let scope = data.scope(&data.available_fleet(run.task()), &data.useful_bins(run.task()));
    scope.homes.len() == 1
        && scope.bins.len() <= MOST_BINS
        && scope.stops_by_load(data) >= LONG_TRIP
        && scope.tighter_resource(data) == Resource::Load
}

/// For a task that prefers better plans. It does nothing unless that is about the time, and no optional bin can help.
pub fn prove(data: &Routing, run: &Run<Plan>) -> Result<()> {
    let fleet = data.available_fleet(run.task());
    let scope = data.scope(&fleet, &data.useful_bins(run.task()));
    let are_all_due = !scope.bins.is_empty() && scope.bins.iter().all(|&bin| data.bins[bin].must_be_emptied);
    if run.task().objective() != Some(TIME) || !are_all_due || scope.room <= 0.0 || run.is_over() {
        return Ok(());
    }
    let _phase = run.phase("branch and cut on edges");
    let most_trips = fleet.iter().map(|&vehicle| data.vehicles[vehicle].count).sum();
    let lp = EdgeLp::new(data, &scope, most_trips, Some(run.value()).filter(|value| value.is_finite()))?;
    Tree { data, run, fleet, scope, lp, waiting: BestFirst::new(), left: f64::INFINITY }.search()
}

struct Branch {
    bound: f64,
    limits: Vec<EdgeLimit>,
}

struct Tree<'a> {
    data: &'a Routing,
    run: &'a Run<Plan>,
    fleet: Vec<usize>,
    scope: Scope,
    lp: EdgeLp,
    waiting: BestFirst<Branch>,
    /// The least bound of the branches that are not split any further.
    left: f64,
}

impl Tree<'_> {
    fn search(&mut self) -> Result<()> {
        let run = self.run;
        self.waiting.push(0.0, 0, Branch { bound: 0.0, limits: Vec::new() });
        let mut last_look = run.bound();
        for visited in 1.. {
            let Some(branch) = self.waiting.pop() else { break };
            self.visit(branch)?;
            let bound = self.left.min(self.waiting.least_bound());
            run.prove(bound);
            if run.is_over() || bound >= self.left {
                break;
            }
            if visited % BRANCHES_PER_LOOK == 0 {
                log::debug!("{visited} branches on edges: {}", run.in_words());
                if bound - last_look <= STALLED_SHARE * (run.value() - last_look) {
                    break;
                }
                last_look = bound;
            }
        }
        Ok(())
    }

    fn visit(&mut self, Branch { bound, limits }: Branch) -> Result<()> {
        let run = self.run;
        let relaxed = self.lp.solve(&limits, run.cutoff(), &run.stop)?;
        let bound = bound.max(relaxed.bound);
        if run.settles(bound) {
            self.left = self.left.min(bound);
        } else if let Some(sides) = self.best_split(&relaxed, &limits) {
            for side in sides {
                self.waiting.push(bound, limits.len(), Branch { bound, limits: [&limits[..], &[side]].concat() });
            }
        } else {
            self.left = self.left.min(bound);
            self.offer(&relaxed);
        }
        Ok(())
    }

    /// The one whose two gains have the largest product.
    fn best_split(&mut self, relaxed: &Relaxed, limits: &[EdgeLimit]) -> Option<[EdgeLimit; 2]> {
        let run = self.run;
        let splits = self.lp.splits(relaxed, limits);
        let mut gain = |side: EdgeLimit| {
            let value = self.lp.trial(&[limits, &[side]].concat(), &run.stop).min(run.value());
            (value - relaxed.bound).max(LEAST_GAIN * relaxed.bound)
        };
        let tried = splits.into_iter().take(TRIED_SPLITS).map(|sides| (gain(sides[0]) * gain(sides[1]), sides));
        tried.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, sides)| sides)
    }

    /// The heaviest trips get the largest trucks. The checker refuses them if the LP has relaxed too much.
    fn offer(&self, relaxed: &Relaxed) {
        let Self { data, run, scope, .. } = self;
        let bins_of = |trip: Vec<usize>| trip.into_iter().map(|node| scope.bins[node]).collect();
        let mut trips: Vec<Vec<usize>> = self.lp.trips(relaxed).into_iter().map(bins_of).collect();
        trips.sort_by(|a, b| data.weight(b).total_cmp(&data.weight(a)));
        let mut fleet = self.fleet.clone();
        fleet.sort_by(|&a, &b| data.trip_room(b).total_cmp(&data.trip_room(a)));
        let trucks = fleet.into_iter().flat_map(|row| std::iter::repeat_n(row, data.vehicles[row].count as usize));
        let routes: Vec<Route> = trucks.zip(trips).map(|(vehicle, bins)| Route { vehicle, bins }).collect();
        run.offer(Plan { collection: data.collection(&routes), delivery: Vec::new() });
    }
}
