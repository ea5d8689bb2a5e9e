//! The routing heuristic: annealing on the collecting trips, and the solver for deliveries and for combining trips.

use wasteopt_base::Result;
use wasteopt_solver::mip::Milp;
use wasteopt_solver::run::{Effort, Run};
use wasteopt_solver::search::anneal::{Schedule, anneal};

use super::ruin::{Search, Tariff};
use crate::models::routing::data::{PROFIT, TIME, VEHICLES};
use crate::models::routing::data::{Route, Routing};
use crate::models::routing::formulation::common::delivery::Tours;
use crate::models::routing::formulation::tight::partitioning;
use crate::models::routing::plan::Plan;

/// The most trips that the solver combines after a round.
const POOL: usize = 2500;

/// Turns the task into minutes. Where profit counts, the relaxation without routes says what each centre should get.
fn tariff(data: &Routing, run: &Run<Plan>) -> Result<Tariff> {
    let task = run.task();
    let shares = data.sorted_share();
    let pooled = if task.involves(PROFIT) && task.prefers_better() { data.pool(run)? } else { None };
    let wanted = |centre: usize| {
        pooled.as_ref().map_or(0.0, |pooled| {
            pooled[centre].0.min(if shares > 0.0 { 1.1 * pooled[centre].1 / shares } else { 0.0 })
        })
    };
    Ok(Tariff::new(data, task, data.centres.positions().map(wanted).collect()))
}

/// Offers the best plan that these trips allow.
fn combine(data: &Routing, run: &Run<Plan>, routes: Vec<Route>, nodes: usize) -> Result<()> {
    let encoding = data.among(partitioning::distinct(data, routes), Some(data.tours(run.task(), false)))?;
    Milp::new(&encoding, run).explore(nodes).map(drop)
}

fn offer(data: &Routing, run: &Run<Plan>, routes: &[Route]) -> Result<()> {
    run.offer(Plan { collection: data.collection(routes), delivery: Vec::new() });
    if data.tours(run.task(), false) == Tours::None { Ok(()) } else { combine(data, run, routes.to_vec(), 50) }
}

pub fn search(data: &Routing, run: &Run<Plan>, effort: Effort, stream: u64) -> Result<()> {
    // The solver is through a few routes at once, unless a limit from the wrong side calls for the arcs.
    if effort != Effort::Alone && run.task().prefers_better() && data.few_routes().is_some() {
        return Ok(());
    }
    let (task, mut random, tariff) = (run.task(), run.random(stream), tariff(data, run)?);
    let (full_price, bins) = (tariff.per_missing_weight, data.bins.len());
    let mut search = Search::new(data, tariff, data.useful_bins(task));
    let known = || run.best().and_then(|plan| data.routes_of(&plan)).unwrap_or_default();
    search.restart(&known(), &mut random);
    offer(data, run, search.best())?;

    let (longest, mut stalls) = (3000 * bins, 0);
    for round in 0_u32.. {
        let (before, steps) = (run.value(), (2000_usize << (2 * round.min(12))).min(longest));
        // Under a limit on time or vehicles, a plan may only fit if it goes for less profit.
        let limited = task.upper[TIME].is_finite() || task.upper[VEHICLES].is_finite();
        search.tariff.per_missing_weight = full_price * if limited { 0.1_f64.powi((round % 4) as i32) } else { 1.0 };
        let start = if before.is_finite() { known() } else { search.best().to_vec() };
        search.restart(&start, &mut random);
        // Few steps for each bin cannot cool a hot start down again.
        let heat = (steps as f64 / bins as f64 / 300.0).clamp(0.1, 1.2) * search.mean_drive();
        let schedule = Schedule { steps, hot: heat, cold: 0.02 * search.mean_drive() };
        anneal(&mut search, schedule, &mut random, &run.stop.share(0.93));
        offer(data, run, search.best())?;
        if round > 0 && bins <= 1000 {
            let recent = search.take_seen(POOL).into_iter();
            combine(data, run, recent.chain(known()).chain(search.best().to_vec()).collect(), 30)?;
        }
        stalls = if run.value() < before || steps < longest { 0 } else { stalls + 1 };
        if run.is_over() || stalls >= 8 || (effort == Effort::Opening && round >= 1) {
            break;
        }
    }
    // Few trips leave annealing little room to move, and the solver little to do.
    data.few_routes().filter(|_| !run.is_over()).map_or(Ok(()), |routes| combine(data, run, routes.clone(), 50))
}
