//! The arcs that the packing may use: those of the LP's solution, and the others of the least reduced cost.

use rand::RngExt;
use wasteopt_solver::mip::Fractional;
use wasteopt_solver::program::tolerance::FRACTIONAL;
use wasteopt_solver::run::Random;

use super::problem::Packing;
use super::tuning::{ARCS_PER_BIN, SPARE_ARCS, WAYS_PER_BIN};

/// An arc that the LP does not use.
struct Idle {
    reduced_cost: f64,
    /// Breaks ties at random, or the first sources would get all arcs of equal cost.
    lot: u32,
    column: usize,
    /// The bin that has most of the source now.
    from: usize,
    to: usize,
}

pub struct Shortlist {
    /// By column.
    pub is_listed: Vec<bool>,
    /// Those of the listed arcs that the LP does not use.
    pub reduced_costs: Vec<f64>,
}

impl Shortlist {
    /// `None` if a source has no open bin.
    pub fn new(packing: &Packing, fractional: &Fractional, random: &mut Random) -> Option<Self> {
        let mut idle = idle_arcs(packing, fractional, random)?;
        idle.sort_by(|a, b| a.reduced_cost.total_cmp(&b.reduced_cost).then(a.lot.cmp(&b.lot)));
        let cheapest = SPARE_ARCS + ARCS_PER_BIN * packing.bins.iter().flatten().count();
        let mut is_listed: Vec<bool> = fractional.values.iter().map(|&share| share >= FRACTIONAL).collect();
        let mut reduced_costs = Vec::new();
        let mut ways_out = vec![0; packing.bins.len()];
        let mut ways_in = vec![0; packing.bins.len()];
        for (rank, arc) in idle.iter().enumerate() {
            if rank < cheapest || ways_out[arc.from] < WAYS_PER_BIN || ways_in[arc.to] < WAYS_PER_BIN {
                is_listed[arc.column] = true;
                reduced_costs.push(arc.reduced_cost);
            }
            ways_out[arc.from] += 1;
            ways_in[arc.to] += 1;
        }
        Some(Self { is_listed, reduced_costs })
    }
}

fn idle_arcs(packing: &Packing, fractional: &Fractional, random: &mut Random) -> Option<Vec<Idle>> {
    let &Fractional { milp, values, reduced_costs, .. } = fractional;
    let mut idle = Vec::new();
    for source in 0..packing.waste.len() {
        let (from, _) = packing.open_arcs(source, milp).max_by(|&(_, a), &(_, b)| values[a].total_cmp(&values[b]))?;
        for (to, column) in packing.open_arcs(source, milp) {
            if values[column] < FRACTIONAL {
                let reduced_cost = reduced_costs[column].max(0.0);
                idle.push(Idle { reduced_cost, lot: random.random(), column, from, to });
            }
        }
    }
    Some(idle)
}
