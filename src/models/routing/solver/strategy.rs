//! Which method runs when.
//!
//! Plans come from annealing on the collecting trips. HiGHS adds the deliveries, and combines trips of many solutions.
//!
//! Where the collecting trips can all be listed, one MILP over them is the proof. Otherwise these methods follow each
//! other, each slower than the last: the relaxation without routes, the dual ascent, branch and cut on edges if the trips
//! are long, floors for the deliveries if they matter, and branch, cut and price. The MILP over arcs is for what that leaves.

use wasteopt_base::Result;
use wasteopt_solver::run::{Effort, Run};

use super::offer::combine;
use super::outline::{relax_routes, tariff_for};
use super::ruin::Tariff;
use super::{annealing, ascent, columns, edge_tree, floors, tuning};
use crate::models::routing::data::{PROFIT, Routing};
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
    let has_deliveries = DeliveryForm::for_bound(data, run.task()) != DeliveryForm::None;
    // The floors begin with it too.
    if !has_deliveries {
        relax_routes(data, run)?;
    }
    let prices = ascent::prove(data, run)?;
    if !has_deliveries && edge_tree::suits(data, run) {
        edge_tree::prove(data, run)?;
    }
    if has_deliveries && !run.is_over() {
        let _phase = run.phase("floors for the deliveries");
        floors::prove(data, run)?;
    }
    {
        let _phase = run.phase("column generation");
        columns::prove(data, run, prices)?;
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
    let tariff = tariff(data, run)?;
    if run.is_over() {
        return Ok(());
    }
    annealing::search(data, run, tariff, effort, stream)?;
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

/// The prices for the moves. They cannot see the profit, so the relaxation without routes says what that needs.
fn tariff(data: &Routing, run: &Run<Plan>) -> Result<Tariff> {
    if run.task().involves(PROFIT)
        && run.task().prefers_better()
        && let Some(outline) = relax_routes(data, run)?
    {
        return Ok(tariff_for(data, run, &outline));
    }
    Ok(Tariff::new(data, run.task(), vec![0.0; data.centres.len()]))
}
