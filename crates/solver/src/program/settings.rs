//! How one program is solved, and the options of HiGHS that follow from it.

use super::highs::Highs;
use super::sparse::Program;
use super::tolerance::{SOLVER_PRECISE, SOLVER_TIGHT};

/// Below this many integer columns, HiGHS's restarts and sub-MIP heuristics cost more than they save.
const FEW_INTEGERS: usize = 300;
/// Below this many, so do cuts at the nodes of its tree.
const INTEGERS_FOR_NODE_CUTS: usize = 900;
/// From this many columns of any kind, a node is so slow that a whole proof gains by both restarts and those cuts.
const SLOW_NODE_COLUMNS: usize = 5000;
/// HiGHS's seed must fit a C `int`.
const SEEDS: u64 = 1_000_000;

#[derive(Clone, Copy)]
pub struct Settings {
    /// Solutions above this value may be left out; no bound is higher.
    pub ceiling: f64,
    /// About the best value, if that is known.
    pub answer: Option<f64>,
    pub relative_gap: f64,
    pub absolute_gap: f64,
    pub nodes: usize,
    pub seed: u64,
    pub presolve: bool,
    /// Whether to tighten the tolerances, after the checker refused a solution.
    pub precise: bool,
    /// Whether the bound matters enough to solve again when the solver says "infeasible".
    pub confirms: bool,
    /// Whether a small 0–1 program may go to our own branch and bound in place of HiGHS.
    pub uses_own_tree: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            ceiling: f64::INFINITY,
            answer: None,
            relative_gap: 0.0,
            absolute_gap: 0.0,
            nodes: usize::MAX,
            seed: 0,
            presolve: true,
            precise: false,
            confirms: true,
            uses_own_tree: true,
        }
    }
}

pub(super) fn configure(highs: &mut Highs, program: &Program, settings: Settings, is_wide: bool) {
    highs.set_gaps(settings.relative_gap, settings.absolute_gap);
    highs.set_whole(c"mip_max_nodes", settings.nodes);
    highs.set_whole(c"random_seed", (settings.seed % SEEDS) as usize);
    highs.set_flag(c"mip_heuristic_run_feasibility_jump", false);
    let integers = program.integer.iter().filter(|&&integer| integer).count();
    let is_slow_proof = program.columns() >= SLOW_NODE_COLUMNS && settings.nodes == usize::MAX;
    highs.set_flag(c"mip_allow_cut_separation_at_nodes", is_slow_proof || integers >= INTEGERS_FOR_NODE_CUTS);
    if integers < FEW_INTEGERS {
        highs.set_flag(c"mip_allow_restart", is_slow_proof);
        highs.set_flag(c"mip_heuristic_run_rins", false);
        highs.set_flag(c"mip_heuristic_run_rens", false);
        highs.set_flag(c"mip_heuristic_run_root_reduced_cost", false);
    }
    if !settings.presolve {
        highs.set_text(c"presolve", c"off");
        highs.set_flag(c"mip_allow_restart", false);
    }
    if settings.precise {
        // With wide rows such a solve only looks for plans, so it may be as fine as the solver allows.
        let tolerance = if is_wide { SOLVER_PRECISE } else { SOLVER_TIGHT };
        highs.set_number(c"mip_feasibility_tolerance", tolerance);
        highs.set_number(c"primal_feasibility_tolerance", tolerance);
    }
}
