//! Branch and bound for programs whose numbers are beyond the MIP solver.
//!
//! Each node is shrunk and scaled on its own, so its numbers get better as columns are fixed. Its bound is recomputed
//! from the LP's duals (Neumaier and Shcherbina 2004), and so holds whatever the solver did. With no cuts it only suits
//! small programs, or serves as the last resort.

use std::cmp::Ordering;

use wasteopt_base::Result;

use super::call::Call;
use super::driver::Milp;
use super::solving::is_new_scale;
use crate::program::proof::{self, Settings};
use crate::program::{Ending, Reduced, shrink};
use crate::run::is_optimal;
use crate::search::best_first::BestFirst;

/// The nodes for a proof that is only wanted to more digits, or that is about one part of the problem among many.
const FEW_NODES: usize = 500;
/// The nodes times coefficients to spend before the MIP solver is asked: about a tenth of a second.
const FIRST_WORK: usize = 100_000;
/// With fewer nodes than this, that is not worth beginning.
const FEWEST_FIRST_NODES: usize = 20;
/// After this many leaves that stay open, further ones will hardly raise the bound or bring a better plan.
const MOST_OPEN_LEAVES: usize = 100;
/// How often a leaf is solved again with new cuts or at a new scale.
const MOST_RETRIES: usize = 5;
/// The bounds that all waiting nodes may hold together: about a gigabyte.
const MEMORY: usize = 40_000_000;
/// A solution this near whole numbers is rounded into a plan.
const NEARLY_WHOLE: f64 = 1e-5;

/// A range that a column is held to.
#[derive(Clone, Copy)]
struct Decision {
    column: usize,
    lower: f64,
    upper: f64,
}

struct Node {
    decisions: Vec<Decision>,
    bound: f64,
    retries: usize,
}

enum Visit {
    /// Nothing in the node is worth looking for.
    Closed,
    /// All integer columns are fixed, and still no plan meets the bound.
    OpenLeaf,
    /// New cuts or a new scale apply to it.
    Again,
    /// Two ranges for one column, the likelier first.
    Split([Decision; 2]),
}

/// The split of the integer column that is furthest from whole, or of any if the LP gave no solution.
fn split(reduced: &Reduced, values: Option<&[f64]>) -> Option<[Decision; 2]> {
    let program = &reduced.program;
    let value = |position: usize| {
        let value = values.map_or(0.0, |values| values[reduced.kept[position]]);
        value.clamp(program.lower[position], program.upper[position])
    };
    let fraction = |position: usize| (value(position) - value(position).round()).abs();
    let integers = (0..program.columns()).filter(|&position| program.integer[position]);
    // Among whole values, a column that is in use decides more than one at 0.
    let urgency = |position: usize| (fraction(position), value(position) != 0.0);
    let position = integers.max_by(|&a, &b| urgency(a).partial_cmp(&urgency(b)).unwrap_or(Ordering::Equal))?;
    let below = value(position).floor().min(program.upper[position] - 1.0);
    let column = reduced.kept[position];
    let down = Decision { column, lower: f64::NEG_INFINITY, upper: below };
    let up = Decision { column, lower: below + 1.0, upper: f64::INFINITY };
    Some(if value(position) > below { [up, down] } else { [down, up] })
}

impl Milp<'_> {
    /// The nodes to spend on a small program with wide rows; `None` for any other.
    pub(super) fn nodes_if_delicate(&self) -> Option<usize> {
        let nodes = FIRST_WORK / self.program.rows.coefficients().max(1);
        if nodes < FEWEST_FIRST_NODES {
            return None;
        }
        let settings = self.settings(Call::IMPROVING);
        let reduced = shrink(&self.current(), &self.objective, settings.ceiling)?;
        proof::is_delicate(&reduced, settings).then_some(nodes.min(FEW_NODES))
    }

    /// Raises `bound`, which holds for the MILP's own plans, and reports it to the run up to `ceiling`.
    pub(super) fn branch_with_certificates(&self, bound: f64, ceiling: f64, nodes: usize) -> Result<f64> {
        let mut waiting = BestFirst::new();
        let mut next = Some(Node { decisions: Vec::new(), bound, retries: 0 });
        // The least bound of the nodes that are done with.
        let mut settled = f64::INFINITY;
        let mut visited = 0;
        let mut open_leaves = 0;
        while let Some(mut node) = next.take().or_else(|| waiting.pop()) {
            let least = node.bound.min(waiting.least_bound()).min(settled);
            self.board.prove(least.min(ceiling));
            let has_plan = self.board.incumbent().is_some();
            let is_minor = is_optimal(self.board.value(), least) || (has_plan && ceiling.is_finite());
            let is_spent = (is_minor && visited >= FEW_NODES) || (has_plan && open_leaves >= MOST_OPEN_LEAVES);
            if self.board.is_over() || is_spent || visited >= nodes || waiting.len() * node.decisions.len() > MEMORY {
                return Ok(least);
            }
            visited += 1;
            match self.visit(&mut node)? {
                Visit::Closed => settled = settled.min(node.bound),
                Visit::OpenLeaf => {
                    settled = settled.min(node.bound);
                    open_leaves += 1;
                }
                Visit::Again => next = Some(node),
                Visit::Split([first, second]) => {
                    let child = |decision| Node { decisions: [&node.decisions[..], &[decision]].concat(), ..node };
                    waiting.push(node.bound, node.decisions.len(), child(second));
                    next = Some(child(first));
                }
            }
        }
        self.board.prove(settled.min(ceiling));
        Ok(settled)
    }

    /// Raises the node's bound, and offers the plan that it leads to.
    fn visit(&self, node: &mut Node) -> Result<Visit> {
        if self.board.settles(node.bound) {
            return Ok(Visit::Closed);
        }
        let mut program = self.current();
        for &Decision { column, lower, upper } in &node.decisions {
            program.lower[column] = program.lower[column].max(lower);
            program.upper[column] = program.upper[column].min(upper);
        }
        let settings = Settings { presolve: false, confirms: true, ..self.settings(Call::IMPROVING) };
        let Some(reduced) = shrink(&program, &self.objective, settings.ceiling) else {
            node.bound = node.bound.max(settings.ceiling);
            return Ok(Visit::Closed);
        };
        let outcome = proof::relax(&reduced, settings, &self.board.stop)?;
        node.bound = node.bound.max(outcome.bound);
        let cuts = self.cuts.borrow().len();
        if let Some(values) = &outcome.values
            && !self.board.settles(node.bound)
        {
            let is_nearly_whole = |column: usize| (values[column] - values[column].round()).abs() <= NEARLY_WHOLE;
            if (0..values.len()).all(|column| !program.integer[column] || is_nearly_whole(column)) {
                self.polish(values);
            }
        }
        if self.board.settles(node.bound) {
            return Ok(Visit::Closed);
        }
        if outcome.ending == Ending::Unbounded {
            return Ok(Visit::OpenLeaf);
        }
        let has_moved = self.cuts.borrow().len() > cuts || is_new_scale(settings.answer, self.answer(Call::IMPROVING));
        Ok(match split(&reduced, outcome.values.as_deref()) {
            Some(ranges) => Visit::Split(ranges),
            None if has_moved && node.retries < MOST_RETRIES => {
                node.retries += 1;
                Visit::Again
            }
            None => Visit::OpenLeaf,
        })
    }
}
