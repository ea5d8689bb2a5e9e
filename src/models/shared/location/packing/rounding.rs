//! From the LP's solution to a whole one: each source starts where most of it is, and the search mends the loads.

use wasteopt_solver::mip::Fractional;
use wasteopt_solver::program::Linear;
use wasteopt_solver::program::tolerance::TINY;
use wasteopt_solver::search::anneal::Schedule;

use super::gauges::Gauges;
use super::packer::Packer;
use super::problem::{Arc, Bin, Packing};
use super::shortlist::Shortlist;
use super::tuning::{
    COOLING, DETOUR_QUANTILE, FIRST_PENALTY, HEAT_OF_DETOUR, HEAT_OF_REDUCED_COST, HEAT_QUANTILE, SMALLEST_DETOUR,
    STEPS_PER_ARC, USED_ARCS,
};

/// Added to each carrier's tonnes, so that an empty bin has the plain mean of its carriers' rates.
const TRACE: f64 = 1e-12;

/// The last objective with an upper limit. The packing watches only this one, and leaves others to the checker.
struct Limit<'a> {
    objective: &'a Linear,
    most: f64,
}

impl<'a> Limit<'a> {
    fn of(fractional: &Fractional<'a>) -> Option<Self> {
        let upper = &fractional.board.task.upper;
        let last = upper.iter().rposition(|most| most.is_finite())?;
        Some(Self { objective: &fractional.objectives[last], most: upper[last] })
    }
}

/// An objective, as far as it depends on where the sources go.
struct Charges {
    by_column: Vec<f64>,
    /// For each bin, what a tonne adds when it is carried on as in the LP's solution.
    onward: Vec<f64>,
}

impl Charges {
    fn new(packing: &Packing, fractional: &Fractional, by_column: Vec<f64>) -> Self {
        let tonnes = |column: usize| fractional.values[column] + TRACE;
        let mean_rate = |bin: &Bin| {
            let columns = || bin.carriers.iter().map(|&(_, carrier)| fractional.milp.column(carrier));
            let charged: f64 = columns().map(|column| by_column[column] * tonnes(column)).sum();
            charged / columns().map(tonnes).sum::<f64>().max(TINY)
        };
        let onward = packing.bins.iter().map(|bin| bin.as_ref().map_or(0.0, mean_rate)).collect();
        Self { by_column, onward }
    }

    fn of(&self, tonnes: f64, bin: usize, column: usize) -> f64 {
        self.by_column[column] + tonnes * self.onward[bin]
    }
}

impl Packing<'_> {
    /// From a solution of the LP with fixed sizes and its reduced costs: one with whole sources, if one is found.
    pub fn pack(&self, fractional: &Fractional) -> Option<Vec<f64>> {
        let &Fractional { values, board, .. } = fractional;
        let mut random = board.random(values.len() as u64);
        let limit = Limit::of(fractional);
        let shortlist = Shortlist::new(self, fractional, &mut random)?;
        let mut arcs = self.listed_arcs(fractional, &shortlist, limit.as_ref())?;
        let movable: Vec<usize> =
            (0..arcs.len()).filter(|&source| arcs[source].len() > 1 && self.waste[source] > 0.0).collect();

        // The burden is counted in tonnes' worth, so that one penalty suits all gauges.
        let burden_per_tonne = self.typical_detour(&arcs, &movable, |arc| arc.burden);
        for arc in arcs.iter_mut().flatten() {
            arc.burden /= burden_per_tonne;
        }
        let overrun = limit.map_or(f64::MIN, |limit| (limit.objective.value(values) - limit.most) / burden_per_tonne);
        let cost_per_tonne = self.typical_detour(&arcs, &movable, |arc| arc.cost);
        let gauges = Gauges::new(self, fractional, &arcs, overrun, FIRST_PENALTY * cost_per_tonne);

        let schedule = self.schedule(shortlist, &movable, cost_per_tonne);
        let mut packer = Packer::new(self, arcs, movable, gauges);
        packer.search(schedule, &mut random, &board.stop);
        packer.solution(values)
    }

    /// Each source's arcs, by falling share in the LP's solution. `None` if one has none.
    fn listed_arcs(
        &self,
        fractional: &Fractional,
        shortlist: &Shortlist,
        limit: Option<&Limit>,
    ) -> Option<Vec<Vec<Arc>>> {
        let &Fractional { milp, objectives, values, board, .. } = fractional;
        let columns = values.len();
        let goal = Linear::combine(board.task.goal.direction().into_iter().zip(objectives), 0.0);
        let limited = limit.map_or_else(|| vec![0.0; columns], |limit| limit.objective.dense(columns));
        let cost = Charges::new(self, fractional, goal.dense(columns));
        let burden = Charges::new(self, fractional, limited);
        let arcs_of = |(source, &tonnes): (usize, &f64)| {
            let arc = |(bin, column)| Arc {
                bin,
                column,
                cost: cost.of(tonnes, bin, column),
                burden: burden.of(tonnes, bin, column),
            };
            let listed = self.open_arcs(source, milp).filter(|&(_, column)| shortlist.is_listed[column]);
            let mut arcs: Vec<Arc> = listed.map(arc).collect();
            arcs.sort_by(|a, b| values[b.column].total_cmp(&values[a.column]));
            if arcs.is_empty() { None } else { Some(arcs) }
        };
        self.waste.iter().enumerate().map(arcs_of).collect()
    }

    /// By how much a figure typically changes, per tonne, when a source takes its second arc.
    fn typical_detour(&self, arcs: &[Vec<Arc>], movable: &[usize], figure: fn(&Arc) -> f64) -> f64 {
        let detour = |&source: &usize| (figure(&arcs[source][1]) - figure(&arcs[source][0])).abs() / self.waste[source];
        quantile(movable.iter().map(detour).collect(), DETOUR_QUANTILE).max(SMALLEST_DETOUR)
    }

    fn schedule(&self, shortlist: Shortlist, movable: &[usize], cost_per_tonne: f64) -> Schedule {
        let steps = STEPS_PER_ARC * (shortlist.reduced_costs.len() + USED_ARCS);
        let mean_waste = movable.iter().map(|&source| self.waste[source]).sum::<f64>() / movable.len() as f64;
        let by_reduced_costs = HEAT_OF_REDUCED_COST * quantile(shortlist.reduced_costs, HEAT_QUANTILE);
        let hot = by_reduced_costs.max(HEAT_OF_DETOUR * cost_per_tonne * mean_waste);
        Schedule { steps, hot, cold: hot / COOLING }
    }
}

/// 0 if there are no values.
fn quantile(mut values: Vec<f64>, share: f64) -> f64 {
    if values.is_empty() {
        return 0.0;
    }
    let position = (values.len() as f64 * share) as usize;
    let (_, value, _) = values.select_nth_unstable_by(position, f64::total_cmp);
    *value
}
