//! Which method runs when.
//!
//! Plans come from annealing on the collecting trips. HiGHS adds the deliveries, and combines trips of many solutions.
//!
//! Where the collecting trips can all be listed, one MILP over them is the proof. Otherwise three methods follow each
//! other, each slower than the last: the relaxation without routes, column generation, and the MILP over arcs.

use wasteopt_base::Result;
use wasteopt_solver::mip::Milp;
use wasteopt_solver::run::{Effort, Random, Run};
use wasteopt_solver::search::anneal::{Schedule, anneal};

use super::ruin::{Search, Tariff};
use super::{columns, tuning};
use crate::models::routing::data::{PROFIT, Route, Routing, TIME, VEHICLES};
use crate::models::routing::formulation::tight::pooled::{Pooled, Throughput};
use crate::models::routing::formulation::tight::tours::DeliveryForm;
use crate::models::routing::formulation::{paper, tight};
use crate::models::routing::plan::Plan;

/// Proves bounds until the run is over, or no method is left that could raise them.
pub fn prove(data: &Routing, run: &Run<Plan>) -> Result<()> {
    // A limit from the wrong side can call for detours and empty trips, which only the paper's MILP has.
    if !run.task().prefers_better() {
        let _phase = run.phase("MILP with arcs for each vehicle");
        return paper::formulate(data, run.task())?.prove(run);
    }
    if let Some(routes) = data.few_routes() {
        let _phase = run.phase("MILP over all trips");
        return tight::among(data, routes.to_vec(), DeliveryForm::complete(data))?.prove(run);
    }
    // Column generation has no bound until it nears its end, so a weak one comes first.
    relax_routes(data, run)?;
    {
        let _phase = run.phase("column generation");
        columns::prove(data, run)?;
    }
    if run.is_over() {
        return Ok(());
    }
    let size = tight::size_of_arcs(data);
    if size > tuning::HOPELESS_ARCS {
        log::debug!("the MILP over arcs is not tried: its size would be {size}, over {}", tuning::HOPELESS_ARCS);
        return Ok(());
    }
    let _phase = run.phase("MILP over arcs");
    tight::by_arcs(data)?.prove(run)
}

/// Offers plans.
pub fn search(data: &Routing, run: &Run<Plan>, effort: Effort, stream: u64) -> Result<()> {
    let proof_follows = effort != Effort::Alone;
    if proof_follows && run.task().prefers_better() && data.few_routes().is_some() {
        log::debug!("no annealing: the MILP over all trips is quicker");
        return Ok(());
    }
    let tariff = Tariff::new(data, run.task(), wanted_weights(data, run)?);
    let mut random = run.random(stream);
    let mut search = first_plan(data, run, tariff, &mut random)?;
    anneal_in_rounds(data, run, effort, &mut search, &mut random)?;
    // Few trips leave annealing little room to move, and HiGHS little to do.
    if !run.is_over()
        && let Some(routes) = data.few_routes()
    {
        let _phase = run.phase("choice among all trips");
        combine(data, run, routes.to_vec(), tuning::PLAN_NODES)?;
    }
    Ok(())
}

/// Keeps a plan's collecting trips and adds the best deliveries. A plan with no trips is solved afresh.
pub fn complete(data: &Routing, partial: &Plan, run: &Run<Plan>) -> Result<()> {
    let Some(routes) = data.routes_of(partial) else { return Ok(()) };
    if routes.is_empty() {
        return prove(data, run);
    }
    let lacks_link = routes.iter().any(|route| data.route_minutes(route).is_infinite());
    if lacks_link || !partial.delivery.is_empty() {
        return Ok(());
    }
    let _phase = run.phase("deliveries for the given trips");
    let route_columns = 0..routes.len();
    let mut encoding = tight::among(data, routes, DeliveryForm::complete(data))?;
    for column in route_columns {
        encoding.formulated.milp.program.fix(column, 1.0);
    }
    encoding.prove(run)
}

/// Proves the bound of the relaxation without routes. Returns what passes through each centre in its best solution.
pub fn relax_routes(data: &Routing, run: &Run<Plan>) -> Result<Option<Vec<Throughput>>> {
    let _phase = run.phase("relaxation without routes");
    let pooled = Pooled::new(data, run.task())?;
    let solution = Milp::new(&pooled.encoding, run).prove_relaxation(tuning::POOLED_NODES)?;
    Ok(solution.map(|solution| pooled.throughputs(&solution)))
}

/// By centre: the weight that it should receive for the sake of the profit, which the moves cannot see.
///
/// That is what it needs for its deliveries in the relaxation without routes.
fn wanted_weights(data: &Routing, run: &Run<Plan>) -> Result<Vec<f64>> {
    let sorted_share = data.sorted_share();
    if run.task().involves(PROFIT)
        && run.task().prefers_better()
        && let Some(throughputs) = relax_routes(data, run)?
        && sorted_share > 0.0
    {
        let wanted = |centre: &Throughput| centre.received.min(tuning::WANTED_MARGIN * centre.sent / sorted_share);
        return Ok(throughputs.iter().map(wanted).collect());
    }
    Ok(vec![0.0; data.centres.len()])
}

/// Starts the search from the incumbent, or by inserting all bins, and offers that.
fn first_plan<'a>(data: &'a Routing, run: &Run<Plan>, tariff: Tariff, random: &mut Random) -> Result<Search<'a>> {
    let _phase = run.phase("insertion");
    let mut search = Search::new(data, tariff, data.useful_bins(run.task()));
    search.restart(&data.incumbent_routes(run), random);
    offer(data, run, search.best())?;
    Ok(search)
}

/// Ever longer rounds, each from the incumbent, so that good plans come early whatever the time limit.
fn anneal_in_rounds(
    data: &Routing,
    run: &Run<Plan>,
    effort: Effort,
    search: &mut Search,
    random: &mut Random,
) -> Result<()> {
    let _phase = run.phase("annealing");
    let full_price = search.tariff.per_missing_weight;
    let is_limited = run.task().upper[TIME].is_finite() || run.task().upper[VEHICLES].is_finite();
    let most_steps = tuning::MOST_STEPS_PER_BIN * data.bins.len();
    let mut steps = tuning::FIRST_STEPS.min(most_steps);
    let mut stalls = 0;
    for round in 0_u32.. {
        let value_before = run.value();
        if is_limited {
            let discount = tuning::PROFIT_DISCOUNT.powi((round % tuning::DISCOUNT_CYCLE) as i32);
            search.tariff.per_missing_weight = full_price * discount;
        }
        let start = if value_before.is_finite() { data.incumbent_routes(run) } else { search.best().to_vec() };
        search.restart(&start, random);
        let schedule = cooling(data, steps, search.mean_drive());
        anneal(search, schedule, random, &run.stop.share(tuning::ANNEALING_SHARE));
        offer(data, run, search.best())?;
        if round > 0 && data.bins.len() <= tuning::MOST_BINS_TO_COMBINE {
            combine_seen(data, run, search)?;
        }

        let has_gained = run.value() < value_before;
        if has_gained {
            log::debug!("annealing round {} of {steps} steps: {}", round + 1, run.in_words());
        }
        stalls = if has_gained || steps < most_steps { 0 } else { stalls + 1 };
        let ends_opening = effort == Effort::Opening && round + 1 >= tuning::OPENING_ROUNDS;
        if run.is_over() || ends_opening || stalls >= tuning::MOST_STALLS {
            log::debug!("annealing ends after round {}, with {stalls} full rounds since its last gain", round + 1);
            break;
        }
        steps = (steps * tuning::STEPS_GROWTH).min(most_steps);
    }
    Ok(())
}

fn cooling(data: &Routing, steps: usize, mean_drive: f64) -> Schedule {
    let steps_per_bin = steps as f64 / data.bins.len() as f64;
    let start = (steps_per_bin / tuning::STEPS_PER_DEGREE).clamp(tuning::COOLEST_START, tuning::HOTTEST_START);
    Schedule { steps, hot: start * mean_drive, cold: tuning::FINAL_TEMPERATURE * mean_drive }
}

/// Offers these collecting trips alone, and with deliveries where those can help.
fn offer(data: &Routing, run: &Run<Plan>, routes: &[Route]) -> Result<()> {
    run.offer(Plan { collection: data.collection(routes), delivery: Vec::new() });
    if DeliveryForm::for_plans(data, run.task()) != DeliveryForm::None {
        combine(data, run, routes.to_vec(), tuning::PLAN_NODES)?;
    }
    Ok(())
}

/// Combines the trips that the annealing has lately met with those of the best solutions.
fn combine_seen(data: &Routing, run: &Run<Plan>, search: &mut Search) -> Result<()> {
    let mut routes = search.take_seen(tuning::COMBINED_ROUTES);
    routes.extend(data.incumbent_routes(run));
    routes.extend_from_slice(search.best());
    combine(data, run, routes, tuning::COMBINING_NODES)
}

/// Offers the best plan of these trips that HiGHS finds within `nodes`. It proves nothing, as other trips exist.
fn combine(data: &Routing, run: &Run<Plan>, routes: Vec<Route>, nodes: usize) -> Result<()> {
    let encoding = tight::among(data, data.quickest(routes), DeliveryForm::for_plans(data, run.task()))?;
    encoding.explore(run, nodes)
}
