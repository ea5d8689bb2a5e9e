//! The depth-first search, with fixing by reduced costs at each node.

use wasteopt_base::Stop;

use super::relaxation::{Dense, Node, ROWS, Relaxed, Vector, add};
use crate::program::outcome::{Ending, Outcome};
use crate::program::sparse::{Linear, Program};
use crate::program::tolerance::{FRACTIONAL, ROUNDING};

/// A node takes less time than reading the clock, so that is only done once in this many.
const NODES_BETWEEN_LOOKS: usize = 1024;
/// While the costs' sizes add up to less, a bound's rounding stays a hundredth of a whole step.
const WHOLE_COSTS: f64 = 1e11;
/// With whole costs, a better solution is better by 1, less that hundredth.
const NEARLY_ONE: f64 = 0.99;

struct Incumbent {
    cost: f64,
    values: Vec<f64>,
}

/// The free column that is furthest from whole.
#[derive(Clone, Copy)]
struct Branch {
    position: usize,
    fraction: f64,
}

struct Tree<'a> {
    program: Dense,
    /// How much better a solution must be to count.
    step: f64,
    /// Of the current node, rounded.
    values: Vec<f64>,
    incumbent: Option<Incumbent>,
    cutoff: f64,
    /// The least bound of all that was discarded.
    bound: f64,
    nodes_left: usize,
    stop: &'a Stop,
    found: &'a mut dyn FnMut(&[f64]) -> f64,
}

impl Tree<'_> {
    /// Fixes the columns whose other value cannot pay, and drops the fixed ones that are not basic.
    fn fix_by_reduced_costs(&mut self, node: &mut Node, bound: f64) {
        let old_basis = node.basis;
        let mut kept = 0;
        for position in 0..node.items.len() {
            let item = node.items[position];
            let otherwise = if item.lower < item.upper { bound + item.reduced_cost.abs() } else { f64::INFINITY };
            let is_slack = item.column >= self.values.len();
            if item.is_basic || is_slack || otherwise < self.cutoff {
                for row in (0..ROWS).filter(|&row| old_basis[row] == position) {
                    node.basis[row] = kept;
                }
                node.items[kept] = item;
                kept += 1;
            } else {
                self.bound = self.bound.min(otherwise);
                self.values[item.column] = item.cheapest();
                add(&mut node.activity, item.cheapest(), &self.program.columns[item.column]);
                node.cost += item.cheapest() * self.program.costs[item.column];
            }
        }
        node.items.truncate(kept);
    }

    /// Rounds the node's solution into `values`. `None` if no column is free.
    fn round(&mut self, node: &Node, basic: &Vector) -> Option<Branch> {
        let count = self.values.len();
        let mut branch: Option<Branch> = None;
        for (position, item) in node.items.iter().enumerate().filter(|(_, item)| item.column < count) {
            let value = match node.basis.iter().position(|&basic| item.is_basic && basic == position) {
                Some(row) => basic[row].max(item.lower).min(item.upper),
                None => item.cheapest(),
            };
            self.values[item.column] = value.round();
            let fraction = (value - value.round()).abs();
            if item.lower < item.upper && branch.is_none_or(|most| fraction > most.fraction) {
                branch = Some(Branch { position, fraction });
            }
        }
        branch
    }

    /// Takes `values` if they keep the rows, and returns their cost or else infinity.
    fn try_values(&mut self) -> f64 {
        let mut activity = [0.0; ROWS];
        let mut cost = 0.0;
        for (column, &value) in self.values.iter().enumerate() {
            add(&mut activity, value, &self.program.columns[column]);
            cost += value * self.program.costs[column];
        }
        let is_broken = |(&sum, (lower, upper)): (&f64, (f64, f64))| sum < lower - ROUNDING || sum > upper + ROUNDING;
        if activity.iter().zip(self.program.sides).any(is_broken) {
            return f64::INFINITY;
        }
        if self.incumbent.as_ref().is_none_or(|incumbent| cost < incumbent.cost) {
            self.cutoff = self.cutoff.min(cost - self.step).min((self.found)(&self.values));
            self.incumbent = Some(Incumbent { cost, values: self.values.clone() });
        }
        cost
    }

    /// False if it ran out of nodes or time.
    fn explore(&mut self, mut node: Node) -> bool {
        self.nodes_left = self.nodes_left.saturating_sub(1);
        if self.nodes_left == 0 || (self.nodes_left.is_multiple_of(NODES_BETWEEN_LOOKS) && self.stop.is_due()) {
            return false;
        }
        let Relaxed { bound, basic } = self.program.relax(&mut node, self.cutoff);
        if bound >= self.cutoff {
            return self.discard(bound);
        }
        self.fix_by_reduced_costs(&mut node, bound);
        let Some(Branch { position, fraction }) = self.round(&node, &basic) else {
            let cost = self.try_values();
            return self.discard(cost);
        };
        if fraction < FRACTIONAL {
            self.try_values();
        }
        if bound >= self.cutoff {
            return self.discard(bound);
        }
        let nearer = self.values[node.items[position].column];
        let mut other = node.clone();
        (node.items[position].lower, node.items[position].upper) = (nearer, nearer);
        (other.items[position].lower, other.items[position].upper) = (1.0 - nearer, 1.0 - nearer);
        self.explore(node) && self.explore(other)
    }

    /// Ends a node in which nothing is below `bound`.
    fn discard(&mut self, bound: f64) -> bool {
        self.bound = self.bound.min(bound);
        true
    }
}

/// Minimises below `cutoff`. `found` gets each improving solution, and returns a new cutoff.
///
/// `None` if the program is not of this kind, or takes more than `nodes`.
pub fn solve(
    program: &Program,
    objective: &Linear,
    cutoff: f64,
    nodes: usize,
    stop: &Stop,
    found: &mut dyn FnMut(&[f64]) -> f64,
) -> Option<Outcome> {
    let dense = Dense::new(program, objective)?;
    let is_whole = dense.cost_size < WHOLE_COSTS && dense.costs.iter().all(|cost| cost.fract() == 0.0);
    // The tree leaves the constant out, as a large one would blunt its bounds.
    let constant = objective.constant;
    let mut tree = Tree {
        program: dense,
        step: if is_whole { NEARLY_ONE } else { 0.0 },
        values: vec![0.0; program.columns()],
        incumbent: None,
        cutoff: cutoff - constant,
        bound: f64::INFINITY,
        nodes_left: nodes,
        stop,
        found: &mut |values: &[f64]| found(values) - constant,
    };
    let mut root = tree.program.root();
    let root_bound = tree.program.relax(&mut root, tree.cutoff).bound;
    let (ending, bound) = if tree.explore(root) {
        (if tree.bound == f64::INFINITY { Ending::Infeasible } else { Ending::Solved }, tree.bound)
    } else if stop.is_due() {
        (Ending::Stopped, root_bound)
    } else {
        return None;
    };
    let bound = constant + if is_whole { bound.ceil() } else { bound };
    Some(Outcome { ending, bound, values: tree.incumbent.map(|incumbent| incumbent.values) })
}
