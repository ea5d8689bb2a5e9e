//! Bounds and proofs from whole trips: column generation over ng-routes (Baldacci, Mingozzi and Roberti 2011),
//! then a MILP over every trip whose reduced cost is within the gap.

mod master;

use wasteopt_base::{Result, Stop};
use wasteopt_solver::mip::Milp;
use wasteopt_solver::run::Run;

use self::master::{Master, Priced};
use crate::models::routing::data::{Route, Routing};
use crate::models::routing::formulation::tight;
use crate::models::routing::formulation::tight::tours::DeliveryForm;
use crate::models::routing::plan::Plan;
use crate::models::routing::routes::enumeration;
use crate::models::routing::routes::graph::{Graph, Prizes};

/// Up to this many trips, listing them all beats pricing.
const FEW_ROUTES: usize = 3000;
/// The most trips that the solver is given at once.
const MOST_ROUTES: usize = 60_000;
/// Beyond this many bins the LP does not converge in any useful time.
const MOST_BINS: usize = 600;

impl Routing {
    pub fn few_routes(&self) -> Option<&[Route]> {
        self.all_routes.get_or_init(|| all_routes(self)).as_deref()
    }
}

/// The quickest trip through each set of bins that a vehicle can serve, if they are few.
pub fn all_routes(data: &Routing) -> Option<Vec<Route>> {
    let (bins, mut all): (Vec<usize>, _) = ((0..data.bins.len()).collect(), Vec::new());
    for vehicle in data.fleet(true) {
        let graph = (bins.len() <= enumeration::MOST_BINS).then(|| Graph::new(data, vehicle, &bins))?;
        all.extend(enumeration::list(
            data,
            &graph,
            &Prizes::none(bins.len()),
            None,
            FEW_ROUTES.checked_sub(all.len())?,
            &Stop::after(f64::INFINITY),
        )?);
    }
    Some(all)
}

/// A range for the number of collecting trips, with a bound for the plans in it.
type Branch = ((f64, f64), f64);

pub fn prove(data: &Routing, run: &Run<Plan>) -> Result<()> {
    let Some(mut master) = Master::new(data, run, MOST_BINS)? else { return Ok(()) };
    let mut open: Vec<Branch> = vec![((0.0, data.bins.len() as f64), f64::NEG_INFINITY)];
    let mut unresolved = f64::INFINITY;
    while let Some(next) = (0..open.len()).min_by(|&a, &b| open[a].1.total_cmp(&open[b].1)) {
        let ((least, most), inherited) = open.swap_remove(next);
        let others = open.iter().map(|branch| branch.1).fold(unresolved, f64::min);
        let report = |bound: f64| run.prove(bound.max(inherited).min(others).min(run.cutoff()));
        let priced = master.solve(least, most, &report)?;
        let bound = priced.bound.max(inherited);
        if run.task.round_bound(bound) >= run.cutoff() {
            continue;
        }
        match priced.trips {
            Some(trips) if (trips - trips.round()).abs() > 0.01 => {
                open.extend([((least, trips.floor()), bound), ((trips.ceil(), most), bound)])
            }
            Some(_) => unresolved = unresolved.min(bound.max(close_gap(data, run, &master, &priced, others)?)),
            None => unresolved = unresolved.min(bound),
        }
    }
    run.prove(unresolved.min(run.cutoff()));
    Ok(())
}

/// Lists the trips within a widening gap above the LP, and solves over them. Returns the branch's bound.
fn close_gap(data: &Routing, run: &Run<Plan>, master: &Master, priced: &Priced, others: f64) -> Result<f64> {
    let (mut bound, mut gap) = (priced.bound, 0.004 * priced.bound.abs().max(1e-6));
    while bound < run.cutoff() && !run.is_over() {
        let needed = run.cutoff() - priced.bound;
        gap = if 1.5 * gap >= needed { needed + 1e-9 * priced.bound.abs() } else { gap };
        let Some(listed) = master.list(priced, gap, MOST_ROUTES) else { break };
        let encoding = tight::among(data, data.quickest(listed), DeliveryForm::for_proof(data, run.task()))?;
        // A plan of this branch that uses any other trip is at least `gap` above the LP.
        let ceiling = priced.bound + gap;
        bound = bound.max(Milp::new(&encoding, run).prove(ceiling.min(others))?.min(ceiling));
        gap = if gap > 4.0 * priced.bound.abs() { f64::INFINITY } else { 2.0 * gap };
        if ceiling.is_infinite() {
            break;
        }
    }
    Ok(bound)
}
