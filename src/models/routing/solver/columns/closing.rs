//! Closes the gap above a branch's LP: lists the trips within a widening gap, and solves the MILP over them.
//!
//! A plan of the branch that uses any other trip is at least that gap above the LP's bound, which is the *ceiling*. So
//! none is below both the ceiling and the MILP's bound.

use wasteopt_base::Result;
use wasteopt_solver::mip::Milp;
use wasteopt_solver::program::tolerance::NEGLIGIBLE;

use super::generation::{Generator, shown};
use super::pricing::DualBound;
use super::tuning;
use crate::models::routing::formulation::tight;
use crate::models::routing::formulation::tight::tours::DeliveryForm;

/// Returns the branch's bound. `elsewhere` bounds the plans of all other branches, and so limits what the run is told.
pub fn close_gap(generator: &Generator, lp: &DualBound, elsewhere: f64) -> Result<f64> {
    let Generator { data, run, pricer, .. } = generator;
    let mut bound = lp.value;
    let mut gap = tuning::FIRST_GAP * lp.value.abs().max(tuning::LEAST_SCALE);
    while bound < run.cutoff() && !run.is_over() {
        let needed = run.cutoff() - lp.value;
        if tuning::GAP_STRETCH * gap >= needed {
            // A hair more, so that the ceiling does not round to just below the cutoff.
            gap = needed + NEGLIGIBLE * lp.value.abs();
        }
        let ceiling = lp.value + gap;
        let routes = match pricer.routes_within(lp, gap, tuning::MOST_ROUTES) {
            Ok(routes) => data.quickest(routes),
            Err(reason) => {
                log::debug!("the trips of plans no worse than {} are not listed: {reason}", shown(run, ceiling));
                break;
            }
        };
        log::debug!("MILP over the {} trips of plans no worse than {}", routes.len(), shown(run, ceiling));
        let encoding = tight::among(data, routes, DeliveryForm::for_proof(data, run.task()))?;
        let among_listed = Milp::new(&encoding, run).prove(ceiling.min(elsewhere))?;
        bound = bound.max(among_listed.min(ceiling));
        if ceiling.is_infinite() {
            break;
        }
        gap = if gap > tuning::WIDEST_GAP * lp.value.abs() { f64::INFINITY } else { tuning::GAP_GROWTH * gap };
    }
    Ok(bound)
}
