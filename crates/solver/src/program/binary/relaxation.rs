//! The LP of one node, by a dense dual simplex with long steps.

use crate::program::sparse::{Linear, Program};
use crate::program::tolerance::ROUNDING;

/// The most rows. With so few, the basis's inverse is a small array that each node can copy.
pub const ROWS: usize = 8;
/// With more columns, pricing all of them at each node loses to HiGHS's cuts.
const MOST_COLUMNS: usize = 500;
/// A node takes a pivot or two, so this many means that it cycles. Its bound holds all the same.
const PIVOTS: usize = 25;
/// Rows are scaled to a size of 1. A basic column counts as within its bounds up to this...
const FEASIBLE: f64 = 1e-11;
/// ...a long step ends once no more than this of the excess is left...
const REMOVED: f64 = 1e-12;
/// ...and a smaller pivot would spoil the inverse.
const SMALLEST_PIVOT: f64 = 1e-9;

pub type Vector = [f64; ROWS];

fn dot(a: &Vector, b: &Vector) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

pub fn add(sum: &mut Vector, factor: f64, vector: &Vector) {
    for (sum, entry) in sum.iter_mut().zip(vector) {
        *sum += factor * entry;
    }
}

/// A column that is free or basic. A row's slack comes after the program's own columns.
#[derive(Clone, Copy)]
pub struct Item {
    pub column: usize,
    pub lower: f64,
    pub upper: f64,
    pub reduced_cost: f64,
    pub is_basic: bool,
}

impl Item {
    pub fn cheapest(&self) -> f64 {
        if self.reduced_cost < 0.0 { self.upper } else { self.lower }
    }
}

#[derive(Clone)]
pub struct Node {
    pub items: Vec<Item>,
    /// Positions in `items`, and the inverse of their columns.
    pub basis: [usize; ROWS],
    inverse: [Vector; ROWS],
    /// What the columns that are no longer items add to the rows and to the objective.
    pub activity: Vector,
    pub cost: f64,
}

/// The bound of a node, and the values of its basic columns.
pub struct Relaxed {
    /// Infinite if nothing fits.
    pub bound: f64,
    pub basic: Vector,
}

/// A column that can enter the basis.
struct Candidate {
    position: usize,
    /// How far the prices move before its reduced cost changes sign.
    ratio: f64,
    /// How much of the leaving column's excess goes if it flips to its other bound instead.
    relief: f64,
}

/// A 0–1 program in dense columns. Each row, with its slack, adds up to 0, and its terms' sizes add up to 1 at most.
pub struct Dense {
    pub columns: Vec<Vector>,
    pub costs: Vec<f64>,
    pub sides: [(f64, f64); ROWS],
    /// The sum of the costs' sizes.
    pub cost_size: f64,
}

impl Dense {
    /// `None` if the program is not of this kind. The objective's constant is left out.
    pub fn new(program: &Program, objective: &Linear) -> Option<Self> {
        let count = program.columns();
        let rows = &program.rows;
        let is_binary =
            |column: usize| program.integer[column] && program.lower[column] == 0.0 && program.upper[column] == 1.0;
        if rows.len() > ROWS || count > MOST_COLUMNS || !(0..count).all(is_binary) {
            return None;
        }
        let mut columns = vec![[0.0; ROWS]; count + ROWS];
        let mut sides = [(0.0, 0.0); ROWS];
        for (row, side) in sides.iter_mut().enumerate().take(rows.len()) {
            let size = rows.terms(row).iter().map(|term| term.1.abs()).sum::<f64>().max(f64::MIN_POSITIVE);
            for &(column, factor) in rows.terms(row) {
                columns[column as usize][row] += factor / size;
            }
            *side = ((rows.lower[row] / size).max(-1.0), (rows.upper[row] / size).min(1.0));
        }
        for (row, slack) in columns[count..].iter_mut().enumerate() {
            slack[row] = -1.0;
        }
        let costs = objective.dense(count + ROWS);
        let cost_size = costs.iter().map(|cost| cost.abs()).sum::<f64>();
        let is_sound = cost_size.is_finite()
            && columns.as_flattened().iter().all(|entry| entry.is_finite())
            && sides.iter().all(|(lower, upper)| lower <= upper);
        is_sound.then_some(Self { columns, costs, sides, cost_size })
    }

    /// All columns are free, and the slacks are the basis.
    pub fn root(&self) -> Node {
        let count = self.columns.len() - ROWS;
        let item =
            |(column, (lower, upper))| Item { column, lower, upper, reduced_cost: 0.0, is_basic: column >= count };
        let items = std::iter::repeat_n((0.0, 1.0), count).chain(self.sides).enumerate().map(item).collect();
        let basis = std::array::from_fn(|row| count + row);
        Node { items, basis, inverse: basis.map(|slack| self.columns[slack]), activity: [0.0; ROWS], cost: 0.0 }
    }

    /// Sets the reduced costs at the basis's prices. The bound is the Lagrangian there, less its rounding.
    fn price(&self, node: &mut Node) -> Relaxed {
        let mut prices = [0.0; ROWS];
        for row in 0..ROWS {
            add(&mut prices, self.costs[node.items[node.basis[row]].column], &node.inverse[row]);
        }
        let mut bound = node.cost - dot(&prices, &node.activity);
        let mut activity = node.activity;
        for item in &mut node.items {
            item.reduced_cost = self.costs[item.column] - dot(&prices, &self.columns[item.column]);
            bound += item.reduced_cost * item.cheapest();
            if !item.is_basic && item.cheapest() != 0.0 {
                add(&mut activity, item.cheapest(), &self.columns[item.column]);
            }
        }
        let error = ROUNDING * (self.cost_size + 2.0 * prices.iter().map(|price| price.abs()).sum::<f64>());
        Relaxed {
            bound: if bound.is_finite() { bound - error } else { f64::NEG_INFINITY },
            basic: node.inverse.map(|row| -dot(&row, &activity)),
        }
    }

    /// Whether this combination of the rows cannot add up to 0.
    fn refutes(&self, node: &Node, weights: &Vector) -> bool {
        let (mut least, mut most) = (dot(weights, &node.activity), dot(weights, &node.activity));
        for item in &node.items {
            let [a, b] = [item.lower, item.upper].map(|value| value * dot(weights, &self.columns[item.column]));
            (least, most) = (least + a.min(b), most + a.max(b));
        }
        least.max(-most) > 2.0 * ROUNDING * weights.iter().map(|weight| weight.abs()).sum::<f64>()
    }

    /// Pivots until the node's LP is solved or its bound reaches `cutoff`.
    pub fn relax(&self, node: &mut Node, cutoff: f64) -> Relaxed {
        let mut candidates = Vec::with_capacity(node.items.len());
        for _ in 0..PIVOTS {
            let relaxed = self.price(node);
            let excess = |row: usize| {
                let item = &node.items[node.basis[row]];
                relaxed.basic[row] - relaxed.basic[row].clamp(item.lower, item.upper)
            };
            let leaving = (0..ROWS).max_by(|&a, &b| excess(a).abs().total_cmp(&excess(b).abs())).unwrap_or(0);
            let excess = excess(leaving);
            if relaxed.bound >= cutoff || excess.abs() < FEASIBLE {
                return relaxed;
            }
            match self.entering(node, leaving, excess, &mut candidates) {
                Some(entering) => self.pivot(node, leaving, entering),
                None if self.refutes(node, &node.inverse[leaving]) => {
                    return Relaxed { bound: f64::INFINITY, ..relaxed };
                }
                None => return relaxed,
            }
        }
        self.price(node)
    }

    /// The long-step ratio test: columns flip in the order of their ratios, and the one that removes the excess enters.
    fn entering(&self, node: &Node, leaving: usize, excess: f64, candidates: &mut Vec<Candidate>) -> Option<usize> {
        candidates.clear();
        for (position, item) in node.items.iter().enumerate().filter(|(_, item)| !item.is_basic) {
            let direction = if item.reduced_cost < 0.0 { -1.0 } else { 1.0 };
            let slope = excess.signum() * dot(&node.inverse[leaving], &self.columns[item.column]) * direction;
            if slope > SMALLEST_PIVOT {
                let ratio = item.reduced_cost.abs() / slope;
                candidates.push(Candidate { position, ratio, relief: slope * (item.upper - item.lower) });
            }
        }
        let mut left = excess.abs();
        loop {
            let next = (0..candidates.len()).min_by(|&a, &b| candidates[a].ratio.total_cmp(&candidates[b].ratio))?;
            let candidate = candidates.swap_remove(next);
            left -= candidate.relief;
            if left <= REMOVED {
                return Some(candidate.position);
            }
        }
    }

    fn pivot(&self, node: &mut Node, leaving: usize, entering: usize) {
        let column = node.inverse.map(|row| dot(&row, &self.columns[node.items[entering].column]));
        let pivot_row = node.inverse[leaving].map(|entry| entry / column[leaving]);
        for (row, entry) in node.inverse.iter_mut().zip(column) {
            add(row, -entry, &pivot_row);
        }
        node.inverse[leaving] = pivot_row;
        node.items[node.basis[leaving]].is_basic = false;
        node.items[entering].is_basic = true;
        node.basis[leaving] = entering;
    }
}
