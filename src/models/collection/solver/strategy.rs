//! Which method runs when.

use std::sync::OnceLock;

use wasteopt_base::Result;
use wasteopt_solver::run::{Effort, Run, Task};

use super::{annealing, bounds, floors, tables, tuning};
use crate::models::collection::data::Collection;
use crate::models::collection::formulation::{arcs, shifts};
use crate::models::collection::listing::{FEW_PARTIALS, Listing};
use crate::models::collection::plan::Plan;
use crate::models::shared::routes::gave_up::GaveUp;

/// The random numbers of the heuristic that follows a proof on its thread.
const STREAM_AFTER_PROOF: u64 = 1000;

/// The listing that takes moments, if there is one. It holds for all tasks of a command.
#[derive(Default)]
struct FewShifts(OnceLock<Option<Listing>>);

impl FewShifts {
    fn listing(&self, data: &Collection, run: &Run<Plan>) -> Option<&Listing> {
        if self.0.get().is_none() {
            match Listing::of(data, run.task(), FEW_PARTIALS, &run.stop) {
                Err(GaveUp::Stopped) => return None,
                listed => self.0.get_or_init(|| listed.ok()),
            };
        }
        self.0.get()?.as_ref()
    }
}

/// Proves bounds until the run is over, or no method is left that could raise them.
pub fn prove(data: &Collection, run: &Run<Plan>) -> Result<()> {
    let task = run.task();
    // A limit from the wrong side can call for detours, which only the MILP over arcs has.
    if !task.prefers_better() || !can_search(data, task) {
        let _phase = run.phase("MILP over arcs");
        return arcs::formulate(data, task)?.prove(run);
    }
    run.prove(task.value(&data.listed(floors::least_figures(data, task, 0.0))));
    let page = run.notebook.page::<FewShifts>();
    let few = page.listing(data, run);
    if few.is_none() {
        bounds::prove(data, run)?;
    }
    if let Some(vehicles) = tables::vehicles_for(data, task).filter(|_| !run.is_over()) {
        let stop = run.stop.share(tuning::LISTING_SHARE);
        let many = few.is_none().then(|| {
            let _phase = run.phase("listing all shifts");
            Listing::of(data, task, tuning::MOST_PARTIALS, &stop)
                .inspect_err(|why| log::debug!("no listing: {why}"))
                .ok()
        });
        if let Some(listing) = few.or(many.iter().flatten().next()) {
            let _phase = run.phase("tables of the best days");
            tables::prove(data, run, listing, &vehicles, &run.stop);
        }
    }
    if run.is_over() {
        return Ok(());
    }
    if let Some(listing) = few.filter(|listing| shifts::suits(data, listing)) {
        let _phase = run.phase("MILP over all shifts");
        return shifts::formulate(data, listing)?.prove(run);
    }
    if few.is_some() {
        bounds::prove(data, run)?;
    }
    if arcs::size(data) <= tuning::HOPELESS_ARCS {
        let _phase = run.phase("MILP over arcs");
        return arcs::formulate(data, task)?.prove(run);
    }
    if run.has_second_thread {
        annealing::search(data, run, Effort::Beside, STREAM_AFTER_PROOF);
    }
    Ok(())
}

pub fn can_search(data: &Collection, task: &Task) -> bool {
    data.total_visits() > 0 && !data.fleet(task).is_empty() && !data.usable_sites(task).is_empty()
}

/// Offers plans.
pub fn search(data: &Collection, run: &Run<Plan>, effort: Effort, stream: u64) -> Result<()> {
    if can_search(data, run.task()) {
        annealing::search(data, run, effort, stream);
    } else {
        run.offer(Plan::default());
    }
    Ok(())
}

/// A quick plan, the bounds, and then the heuristic, all on one thread.
pub fn solve_alone(data: &Collection, run: &Run<Plan>) -> Result<()> {
    search(data, run, Effort::Opening, 1)?;
    prove(data, run)?;
    search(data, run, Effort::Alone, 2)
}
