//! Which of the underground methods runs when.
//!
//! The MILP has the last word in both the proof and the heuristic. The larger the network, the more of the work the
//! Lagrangian does before it.

use wasteopt_base::Result;
use wasteopt_data::Matrix;
use wasteopt_solver::mip::Milp;
use wasteopt_solver::run::{Effort, Run};

use super::dive::Diver;
use super::tuning::{
    FEW_SOURCES, HEURISTIC_ROOT_STEPS, LARGE_PATIENCE, MANY_PIPES, OPENING_PATIENCE, PROOF_ASCENTS, PROOF_PATIENCE,
    PROOF_ROOT_STEPS, RELUCTANCES, SMALL_PATIENCE,
};
use super::{greedy, regions, siting};
use crate::models::underground::data::Underground;
use crate::models::underground::formulation::tight;
use crate::models::underground::plan::Plan;

pub fn prove(data: &Underground, run: &Run<Plan>) -> Result<()> {
    if is_large(data)
        && let Some(mut diver) = Diver::new(data, run)
    {
        let mut random = run.random(0);
        raise_root(&mut diver, "root ascent");
        if let Some(mut with_reach) = raised_with_reach(&diver) {
            let _phase = run.phase("dives for stations");
            siting::lay_out(&mut with_reach, &mut diver, &mut random);
        }
        let _phase = run.phase("dives in regions");
        regions::search(&mut diver, PROOF_PATIENCE, &mut random)?;
    }
    if run.is_over() {
        return Ok(());
    }
    let _phase = run.phase("whole MILP");
    tight::formulate(data, run.task())?.prove(run)
}

pub fn search(data: &Underground, run: &Run<Plan>, effort: Effort, stream: u64) -> Result<()> {
    offer_greedy_plans(data, run);
    if data.sources.len() > FEW_SOURCES
        && let Some(mut diver) = Diver::new(data, run)
    {
        {
            let _phase = run.phase("root ascent");
            diver.raise_root(HEURISTIC_ROOT_STEPS);
        }
        let patience = match effort {
            Effort::Opening => OPENING_PATIENCE,
            _ if is_large(data) => LARGE_PATIENCE,
            _ => SMALL_PATIENCE,
        };
        {
            let _phase = run.phase("dives in regions");
            regions::search(&mut diver, patience, &mut run.random(stream))?;
        }
        // The proof of a smaller network has only the MILP, which lacks the rows of reach.
        if effort == Effort::Beside && !is_large(data) {
            raised_with_reach(&diver);
        }
    }
    // The proof waits for an opening, and any plan will do for that.
    if run.is_over() || (effort == Effort::Opening && run.best().is_some()) {
        return Ok(());
    }
    let _phase = run.phase("search in the whole MILP");
    Milp::new(&tight::formulate(data, run.task())?, run).search(effort, stream)
}

/// A diver with the rows of reach, whose bound is reported.
fn raised_with_reach<'a>(diver: &Diver<'a>) -> Option<Diver<'a>> {
    let mut with_reach = diver.with_reach()?;
    raise_root(&mut with_reach, "root ascent with rows of reach");
    Some(with_reach)
}

fn raise_root(diver: &mut Diver, phase: &str) {
    let _phase = diver.run.phase(phase);
    for _ in 0..PROOF_ASCENTS {
        diver.raise_root(PROOF_ROOT_STEPS);
    }
}

fn is_large(data: &Underground) -> bool {
    let pipes = |km: &Matrix, radius: f64| km.values().iter().filter(|&&km| km <= radius && km.is_finite()).count();
    pipes(&data.feeder_km, data.hub_radius) + pipes(&data.trunk_km, data.station_radius) > MANY_PIPES
}

fn offer_greedy_plans(data: &Underground, run: &Run<Plan>) {
    let _phase = run.phase("greedy plans");
    for reluctance in RELUCTANCES {
        if let Some(plan) = greedy::plan(data, run.task(), reluctance) {
            run.offer(plan);
        }
    }
}
