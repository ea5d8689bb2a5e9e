//! Branch and bound over the sites' sizes, best bound first, with the Lagrangian at every node.
//!
//! Every plan below the cutoff lies in an open node, or in a leaf that the MILP solver could not close. So the least of
//! their bounds holds for the whole problem. A leaf has all sizes fixed, but not the assignment: it first gives a plan,
//! then waits among the open nodes, and goes to the solver only if it is still the weakest.

use std::rc::Rc;

use wasteopt_base::Result;
use wasteopt_solver::search::ascent::{Ascent, Sizes};
use wasteopt_solver::search::best_first::BestFirst;

use super::dive::dive;
use super::engine::Engine;
use super::located::Located;
use super::tuning::{
    Budget, DIVE_STEPS, FIRST_DIVING_NODE, LEAF_STEPS, MEMORY, NODE_STEPS, PREFERENCE_FOR_BUILT,
    WEIGHT_OF_ROUNDING_DOWN,
};

/// What a tree is grown for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// It reports no bound, so it may search any part of the problem.
    Plans,
    /// All plans outside its sizes must be at the cutoff or beyond.
    Proof,
}

struct Node {
    allowed: Sizes,
    /// The prices to start from.
    start: Rc<Ascent>,
    bound: f64,
    /// Whether it is a leaf that has given its plan.
    awaits_proof: bool,
}

struct Tree<'e, 'a, L: Located> {
    engine: &'e mut Engine<'a, L>,
    purpose: Purpose,
    /// Its leaves count down.
    budget: Budget,
    root: Rc<Ascent>,
    open: BestFirst<Node>,
    visited: usize,
    /// The bound of the weakest leaf that could not be closed.
    unresolved: f64,
}

/// Searches `allowed`, from an ascent on those sizes.
pub fn branch<L: Located>(
    engine: &mut Engine<L>,
    start: &Ascent,
    allowed: &Sizes,
    budget: Budget,
    purpose: Purpose,
) -> Result<()> {
    let root = Rc::new(start.clone());
    let bound = if purpose == Purpose::Proof { start.bound } else { f64::NEG_INFINITY };
    let first = Node { allowed: allowed.clone(), start: root.clone(), bound, awaits_proof: false };
    let mut tree =
        Tree { engine, purpose, budget, root, open: BestFirst::new(), visited: 0, unresolved: f64::INFINITY };
    tree.push(first);
    let ending = tree.search()?;
    if purpose == Purpose::Proof {
        log::debug!("the tree ended after {} nodes, with {} open, as {ending}", tree.visited, tree.open.len());
    }
    Ok(())
}

impl<L: Located> Tree<'_, '_, L> {
    fn push(&mut self, node: Node) {
        self.open.push(node.bound, 0, node);
    }

    /// Returns why it ended, for the log.
    fn search(&mut self) -> Result<&'static str> {
        let is_proof = self.purpose == Purpose::Proof;
        while let Some(node) = self.open.pop() {
            if is_proof {
                self.engine.prove(node.bound.min(self.unresolved));
            }
            if let Some(reason) = self.reason_to_give_up(&node) {
                return Ok(reason);
            }
            if node.bound >= self.engine.target() {
                break;
            }
            self.visited += 1;
            if is_proof && self.is_at_milestone() {
                log::debug!("node {}, with {} open: {}", self.visited, self.open.len(), self.engine.run.in_words());
            }
            self.visit(node)?;
        }
        if is_proof && !self.engine.run.is_over() {
            self.engine.prove(self.unresolved);
        }
        Ok(if self.unresolved.is_finite() { "only leaves remain that it could not close" } else { "all is searched" })
    }

    fn reason_to_give_up(&self, next: &Node) -> Option<&'static str> {
        if self.engine.run.is_over() {
            Some("the run is over")
        } else if self.visited >= self.budget.nodes {
            Some("it may visit no more nodes")
        } else if self.budget.leaves == 0 {
            Some("it may solve no more leaves")
        } else if self.open.len() * next.allowed.len() > MEMORY {
            Some("the open nodes fill its memory")
        } else {
            None
        }
    }

    /// Whether the count of nodes has doubled once more.
    fn is_at_milestone(&self) -> bool {
        self.visited.is_multiple_of(FIRST_DIVING_NODE) && (self.visited / FIRST_DIVING_NODE).is_power_of_two()
    }

    fn visit(&mut self, mut node: Node) -> Result<()> {
        let is_leaf = node.allowed.iter().all(|(least, most)| least == most);
        let ascent = self.engine.ascend(&node.start, &node.allowed, if is_leaf { LEAF_STEPS } else { NODE_STEPS });
        node.bound = node.bound.max(ascent.bound);
        if node.bound >= self.engine.target() {
            return Ok(());
        }
        if node.awaits_proof {
            self.budget.leaves -= 1;
            if !self.close_leaf(&node.allowed, &ascent)? {
                self.unresolved = self.unresolved.min(node.bound);
            }
        } else if is_leaf {
            self.engine.realise(&node.allowed)?;
            if self.purpose == Purpose::Proof {
                self.push(Node { start: Rc::new(ascent), awaits_proof: true, ..node });
            }
        } else {
            self.divide(node, ascent)?;
        }
        Ok(())
    }

    /// Whether the MILP solver proves that nothing in the leaf is below the cutoff.
    fn close_leaf(&self, sizes: &Sizes, ascent: &Ascent) -> Result<bool> {
        let Some(remainder) = self.engine.remainder(ascent, sizes) else { return Ok(false) };
        // The solver reports its bounds for the whole problem, so they must not pass that of any other node.
        let others = self.open.least_bound().min(self.unresolved);
        let ceiling = remainder.ceiling.min(self.engine.relaxation.objective.to_goal(others));
        Ok(self.engine.solve(&remainder.scope, ceiling)? >= self.engine.run.cutoff())
    }

    fn divide(&mut self, mut node: Node, ascent: Ascent) -> Result<()> {
        self.engine.relaxation.tighten(&mut node.allowed, self.engine.target() - ascent.bound);
        if self.is_at_milestone() {
            dive(self.engine, &ascent, &node.allowed, DIVE_STEPS)?;
        }
        let children = split(&node.allowed, &ascent.average_sizes);
        let has_room_for_prices = self.open.len() * ascent.prices.len() < MEMORY;
        let start = if has_room_for_prices { Rc::new(ascent) } else { self.root.clone() };
        for allowed in children {
            self.push(Node { allowed, start: start.clone(), bound: node.bound, awaits_proof: false });
        }
        Ok(())
    }
}

/// Divides the sizes at the site whose average is most fractional. Sizes that are all fixed stay as they are.
fn split(allowed: &Sizes, average: &[f64]) -> Vec<Sizes> {
    let rounded_down = |site: usize| {
        let (least, most) = allowed[site];
        (average[site] as u32).clamp(least, most - 1)
    };
    let score = |site: usize| {
        let fraction = average[site] - f64::from(rounded_down(site));
        (WEIGHT_OF_ROUNDING_DOWN * fraction).min(1.0 - fraction) + PREFERENCE_FOR_BUILT * fraction
    };
    let undecided = allowed.iter().enumerate().filter(|(_, (least, most))| least < most).map(|(site, _)| site);
    let Some(site) = undecided.max_by(|&a, &b| score(a).total_cmp(&score(b))) else { return vec![allowed.clone()] };
    let (least, most) = allowed[site];
    let child = |range: (u32, u32)| {
        let mut sizes = allowed.clone();
        sizes[site] = range;
        sizes
    };
    vec![child((rounded_down(site) + 1, most)), child((least, rounded_down(site)))]
}
