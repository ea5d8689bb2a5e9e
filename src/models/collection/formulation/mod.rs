//! The two MILPs: one over whole shifts where those can be listed, and one over arcs, which stands in for a paper's.

pub mod arcs;
mod calendar;
pub mod shifts;

use wasteopt_base::{Result, Stop};
use wasteopt_solver::mip::Encoding;
use wasteopt_solver::run::Task;

use super::data::Collection;
use super::listing::{FEW_PARTIALS, Listing};
use super::plan::Plan;
use crate::models::contract::Formulation;

pub fn formulate<'a>(data: &'a Collection, formulation: Formulation, task: &Task) -> Result<Encoding<'a, Plan>> {
    // A listing leaves out detours, which only a limit from the wrong side can want.
    if formulation == Formulation::Tight
        && task.prefers_better()
        && let Ok(listing) = Listing::of(data, task, FEW_PARTIALS, &Stop::after(f64::INFINITY))
        && shifts::suits(data, &listing)
    {
        return shifts::formulate(data, &listing);
    }
    arcs::formulate(data, task)
}
