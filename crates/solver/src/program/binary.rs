//! Depth-first branch and bound for 0–1 programs with a handful of rows, such as knapsacks.
//!
//! A front asks for hundreds of these, and HiGHS spends most of each on cuts. The dual simplex here only
//! proposes prices: every bound is the Lagrangian at those prices, which holds however poor they are.

use wasteopt_base::Stop;

use super::outcome::{Ending, Outcome};
use super::sparse::{Linear, Program};
use super::tolerance::ROUNDING;

const ROWS: usize = 8;
const MOST_COLUMNS: usize = 500;
const PIVOTS: usize = 25;

type Vector = [f64; ROWS];

fn dot(a: &Vector, b: &Vector) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn add(sum: &mut Vector, factor: f64, vector: &Vector) {
    sum.iter_mut().zip(vector).for_each(|(sum, entry)| *sum += factor * entry);
}

/// A column that is free or basic. A row's slack comes after the program's own columns.
#[derive(Clone, Copy)]
struct Item {
    column: usize,
    lower: f64,
    upper: f64,
    reduced_cost: f64,
    is_basic: bool,
}

impl Item {
    fn cheapest(&self) -> f64 {
        if self.reduced_cost < 0.0 { self.upper } else { self.lower }
    }
}

#[derive(Clone)]
struct Node {
    items: Vec<Item>,
    /// Positions in `items`, and the inverse of their columns.
    basis: [usize; ROWS],
    inverse: [Vector; ROWS],
    /// What the columns that are no longer items add to the rows and to the objective.
    activity: Vector,
    cost: f64,
}

struct Tree<'a> {
    /// Each row, with its slack, adds up to 0. Its terms' sizes add up to 1 at most.
    columns: Vec<Vector>,
    costs: Vec<f64>,
    sides: [(f64, f64); ROWS],
    /// How much better a solution must be to count.
    step: f64,
    cost_size: f64,
    values: Vec<f64>,
    best: Option<(f64, Vec<f64>)>,
    cutoff: f64,
    /// The least bound of all that was discarded.
    bound: f64,
    nodes_left: usize,
    stop: &'a Stop,
    found: &'a mut dyn FnMut(&[f64]) -> f64,
}

impl Tree<'_> {
    /// Sets the reduced costs. Returns the Lagrangian and the basic columns' values.
    fn price(&self, node: &mut Node) -> (f64, Vector) {
        let mut prices = [0.0; ROWS];
        (0..ROWS).for_each(|row| add(&mut prices, self.costs[node.items[node.basis[row]].column], &node.inverse[row]));
        let (mut bound, mut activity) = (node.cost - dot(&prices, &node.activity), node.activity);
        for item in &mut node.items {
            item.reduced_cost = self.costs[item.column] - dot(&prices, &self.columns[item.column]);
            bound += item.reduced_cost * item.cheapest();
            if !item.is_basic && item.cheapest() != 0.0 {
                add(&mut activity, item.cheapest(), &self.columns[item.column]);
            }
        }
        let error = ROUNDING * (self.cost_size + 2.0 * prices.iter().map(|price| price.abs()).sum::<f64>());
        (
            if bound.is_finite() { bound - error } else { f64::NEG_INFINITY },
            node.inverse.map(|row| -dot(&row, &activity)),
        )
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

    /// The dual simplex with long steps. Ends as [`price`](Self::price) does; the bound is infinite if nothing fits.
    fn relax(&self, node: &mut Node) -> (f64, Vector) {
        let mut candidates = Vec::with_capacity(node.items.len());
        for _ in 0..PIVOTS {
            let (bound, basic) = self.price(node);
            let excess = |row: usize| {
                basic[row] - basic[row].clamp(node.items[node.basis[row]].lower, node.items[node.basis[row]].upper)
            };
            let row = (0..ROWS).max_by(|&a, &b| excess(a).abs().total_cmp(&excess(b).abs())).unwrap_or(0);
            if bound >= self.cutoff || excess(row).abs() < 1e-11 {
                return (bound, basic);
            }
            let (weights, sign, mut left) = (node.inverse[row], excess(row).signum(), excess(row).abs());
            candidates.clear();
            for (position, item) in node.items.iter().enumerate().filter(|(_, item)| !item.is_basic) {
                let slope =
                    sign * dot(&weights, &self.columns[item.column]) * if item.reduced_cost < 0.0 { -1.0 } else { 1.0 };
                if slope > 1e-9 {
                    candidates.push((item.reduced_cost.abs() / slope, slope * (item.upper - item.lower), position));
                }
            }
            let entering = loop {
                let Some(next) = (0..candidates.len()).min_by(|&a, &b| candidates[a].0.total_cmp(&candidates[b].0))
                else {
                    return (if self.refutes(node, &weights) { f64::INFINITY } else { bound }, basic);
                };
                let (_, relief, position) = candidates.swap_remove(next);
                left -= relief;
                if left <= 1e-12 {
                    break position;
                }
            };
            let column = node.inverse.map(|row| dot(&row, &self.columns[node.items[entering].column]));
            let pivot_row = weights.map(|entry| entry / column[row]);
            node.inverse.iter_mut().zip(column).for_each(|(other, entry)| add(other, -entry, &pivot_row));
            (node.items[node.basis[row]].is_basic, node.items[entering].is_basic) = (false, true);
            (node.inverse[row], node.basis[row]) = (pivot_row, entering);
        }
        self.price(node)
    }

    /// Fixes the columns whose other value cannot pay, and drops the fixed ones that are not basic.
    fn shrink(&mut self, node: &mut Node, bound: f64) {
        let (mut kept, basis) = (0, node.basis);
        for position in 0..node.items.len() {
            let item = node.items[position];
            let otherwise = if item.lower < item.upper { bound + item.reduced_cost.abs() } else { f64::INFINITY };
            if item.is_basic || item.column >= self.values.len() || otherwise < self.cutoff {
                (0..ROWS).filter(|&row| basis[row] == position).for_each(|row| node.basis[row] = kept);
                node.items[kept] = item;
                kept += 1;
            } else {
                (self.bound, self.values[item.column]) = (self.bound.min(otherwise), item.cheapest());
                add(&mut node.activity, item.cheapest(), &self.columns[item.column]);
                node.cost += item.cheapest() * self.costs[item.column];
            }
        }
        node.items.truncate(kept);
    }

    /// Takes `values` if they keep the rows, and returns their cost or else infinity.
    fn try_values(&mut self) -> f64 {
        let (mut activity, mut cost) = ([0.0; ROWS], 0.0);
        for (column, &value) in self.values.iter().enumerate() {
            add(&mut activity, value, &self.columns[column]);
            cost += value * self.costs[column];
        }
        if activity
            .iter()
            .zip(self.sides)
            .any(|(&sum, (lower, upper))| sum < lower - ROUNDING || sum > upper + ROUNDING)
        {
            return f64::INFINITY;
        }
        if self.best.as_ref().is_none_or(|best| cost < best.0) {
            self.cutoff = self.cutoff.min(cost - self.step).min((self.found)(&self.values));
            self.best = Some((cost, self.values.clone()));
        }
        cost
    }

    /// False if it ran out of nodes or time.
    fn explore(&mut self, mut node: Node) -> bool {
        self.nodes_left = self.nodes_left.saturating_sub(1);
        if self.nodes_left == 0 || (self.nodes_left.is_multiple_of(1024) && self.stop.is_due()) {
            return false;
        }
        let (bound, basic) = self.relax(&mut node);
        if bound >= self.cutoff {
            self.bound = self.bound.min(bound);
            return true;
        }
        self.shrink(&mut node, bound);
        let count = self.values.len();
        let value = |position: usize, item: &Item| match node
            .basis
            .iter()
            .position(|&basic| item.is_basic && basic == position)
        {
            Some(row) => basic[row].max(item.lower).min(item.upper),
            None => item.cheapest(),
        };
        let mut branch: Option<(f64, usize)> = None;
        for (position, item) in node.items.iter().enumerate().filter(|(_, item)| item.column < count) {
            let value = value(position, item);
            self.values[item.column] = value.round();
            let doubt = (value - value.round()).abs();
            if item.lower < item.upper && branch.is_none_or(|(most, _)| doubt > most) {
                branch = Some((doubt, position));
            }
        }
        let cost = if branch.is_none_or(|(doubt, _)| doubt < 1e-6) { self.try_values() } else { f64::INFINITY };
        let Some((_, position)) = branch.filter(|_| bound < self.cutoff) else {
            self.bound = self.bound.min(if branch.is_some() { bound } else { cost });
            return true;
        };
        let (first, mut other) = (self.values[node.items[position].column], node.clone());
        (node.items[position].lower, node.items[position].upper) = (first, first);
        (other.items[position].lower, other.items[position].upper) = (1.0 - first, 1.0 - first);
        self.explore(node) && self.explore(other)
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
    let (count, rows) = (program.columns(), &program.rows);
    let is_binary =
        |column: usize| program.integer[column] && program.lower[column] == 0.0 && program.upper[column] == 1.0;
    (rows.len() <= ROWS && count <= MOST_COLUMNS && (0..count).all(is_binary)).then_some(())?;
    let (mut columns, mut sides, costs) =
        (vec![[0.0; ROWS]; count + ROWS], [(0.0, 0.0); ROWS], objective.dense(count + ROWS));
    for (row, side) in sides.iter_mut().enumerate().take(rows.len()) {
        let size = rows.terms(row).iter().map(|term| term.1.abs()).sum::<f64>().max(f64::MIN_POSITIVE);
        rows.terms(row).iter().for_each(|&(column, factor)| columns[column as usize][row] += factor / size);
        *side = ((rows.lower[row] / size).max(-1.0), (rows.upper[row] / size).min(1.0));
    }
    let cost_size = costs.iter().map(|cost| cost.abs()).sum::<f64>();
    (cost_size.is_finite()
        && columns.as_flattened().iter().all(|entry| entry.is_finite())
        && sides.iter().all(|side| side.0 <= side.1))
    .then_some(())?;
    (0..ROWS).for_each(|row| columns[count + row][row] = -1.0);
    let item = |(column, (lower, upper))| Item { column, lower, upper, reduced_cost: 0.0, is_basic: column >= count };
    let items = std::iter::repeat_n((0.0, 1.0), count).chain(sides).enumerate().map(item).collect();
    let basis = std::array::from_fn(|row| count + row);
    let mut root = Node { items, basis, inverse: basis.map(|slack| columns[slack]), activity: [0.0; ROWS], cost: 0.0 };

    let is_whole = cost_size < 1e11 && costs.iter().all(|cost| cost.fract() == 0.0);
    let (step, constant) = (if is_whole { 0.99 } else { 0.0 }, objective.constant);
    // The tree leaves the constant out, as a large one would blunt its bounds.
    let (cutoff, found) = (cutoff - constant, &mut |values: &[f64]| found(values) - constant);
    let mut tree = Tree {
        columns,
        costs,
        sides,
        step,
        cost_size,
        values: vec![0.0; count],
        best: None,
        cutoff,
        bound: f64::INFINITY,
        nodes_left: nodes,
        stop,
        found,
    };
    let root_bound = tree.relax(&mut root).0;
    let (ending, bound) = match tree.explore(root) {
        true if tree.bound == f64::INFINITY => (Ending::Infeasible, tree.bound),
        true => (Ending::Solved, tree.bound),
        false if stop.is_due() => (Ending::Stopped, root_bound),
        false => return None,
    };
    let bound = constant + if is_whole { bound.ceil() } else { bound };
    Some(Outcome { ending, bound, values: tree.best.map(|best| best.1) })
}

#[cfg(test)]
mod tests {
    use super::*;
    use wasteopt_dice::{Dice, cases};

    /// Small coefficients of both signs make ties and degenerate pivots common.
    #[test]
    fn agrees_with_enumeration() {
        for seed in cases(600) {
            let (mut dice, mut program) = (Dice::new(seed), Program::default());
            let (count, most, unit) = (dice.int(1, 9), dice.pick(&[2, 40]), dice.pick(&[1.0, 0.25, 1e6]));
            for _ in 0..count {
                program.add_column(0.0, 1.0, true);
            }
            let linear = |dice: &mut Dice| {
                Linear::of(
                    (0..count)
                        .map(|column| (column, unit * (dice.int(0, most) as f64 - (most / 2) as f64)))
                        .collect::<Vec<_>>(),
                    0.0,
                )
            };
            let objective = Linear { constant: 7.5, ..linear(&mut dice) };
            let rows: Vec<(Linear, f64, f64)> = (0..dice.int(0, 5))
                .map(|_| {
                    (linear(&mut dice), dice.pick(&[f64::NEG_INFINITY, -unit, 0.0]), unit * dice.int(0, most) as f64)
                })
                .collect();
            rows.iter().for_each(|(row, lower, upper)| {
                program.rows.push_linear(row, lower + unit * (seed % 2) as f64, upper + unit)
            });
            let fits = |values: &Vec<f64>| (0..rows.len()).all(|row| program.rows.violation(row, values) <= 0.0);
            let all =
                (0..1_u32 << count).map(|bits| (0..count).map(|bit| f64::from(bits >> bit & 1)).collect::<Vec<f64>>());
            let least = all.filter(fits).map(|values| objective.value(&values)).fold(f64::INFINITY, f64::min);
            let Some(outcome) =
                solve(&program, &objective, f64::INFINITY, 10_000, &Stop::after(60.0), &mut |_| f64::INFINITY)
            else {
                assert!(least.is_infinite(), "seed {seed}");
                continue;
            };
            assert_eq!(
                outcome.values.filter(fits).map_or(f64::INFINITY, |values| objective.value(&values)),
                least,
                "seed {seed}"
            );
            assert!(
                outcome.bound <= least && outcome.bound >= least - 1e-6 * unit,
                "seed {seed}: {} for {least}",
                outcome.bound
            );
        }
    }
}
