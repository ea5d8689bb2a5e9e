//! What several models need.

mod allocation;
pub mod assignment;
pub mod generator;
pub mod idle;
pub mod location;
pub mod plan_numbers;
pub mod shortage;

use std::ops::Deref;
use std::sync::{Arc, OnceLock};

pub use allocation::Allocation;

use wasteopt_base::Id;
use wasteopt_data::{IdIndex, Node, Table};

use super::contract::Audit;

/// The nodes of one table, found by position or by id.
#[derive(Clone, Debug, Default)]
pub struct Nodes {
    table: &'static str,
    nodes: Vec<Node>,
    /// Made at the first look-up, and shared by clones.
    index: Arc<OnceLock<IdIndex>>,
}

impl Nodes {
    pub fn new(table: &'static str, nodes: Vec<Node>) -> Self {
        Self { table, nodes, index: Arc::default() }
    }

    pub fn read(tables: &wasteopt_data::Tables, table: &'static str) -> Self {
        Self::new(table, tables.table(table).nodes())
    }

    pub fn id(&self, position: usize) -> &Id {
        &self.nodes[position].id
    }

    /// The id as a plan holds it.
    pub fn name(&self, position: usize) -> String {
        self.id(position).to_string()
    }

    pub fn find(&self, id: &str) -> Option<usize> {
        self.index.get_or_init(|| IdIndex::new(self.nodes.iter().map(|node| &node.id))).get(id)
    }

    /// Finds an id of a plan, or notes that it is unknown.
    pub fn audit(&self, audit: &mut Audit, id: &str) -> Option<usize> {
        audit.known(self.table, id, self.find(id))
    }

    pub fn positions(&self) -> std::ops::Range<usize> {
        0..self.nodes.len()
    }

    pub fn ids(&self) -> impl Iterator<Item = Id> + '_ {
        self.nodes.iter().map(|node| node.id.clone())
    }

    /// For each node, whether `ids` names it.
    pub fn flags<'a>(&self, ids: impl IntoIterator<Item = &'a String>) -> Vec<bool> {
        let mut named = vec![false; self.len()];
        ids.into_iter().filter_map(|id| self.find(id)).for_each(|position| named[position] = true);
        named
    }
}

impl Deref for Nodes {
    type Target = [Node];

    fn deref(&self) -> &[Node] {
        &self.nodes
    }
}

pub fn numbers(table: &Table, column: &str) -> Vec<f64> {
    table.rows().map(|row| row.number(column)).collect()
}

pub fn limits(table: &Table, column: &str) -> Vec<f64> {
    table.rows().map(|row| row.limit(column)).collect()
}

/// How many of `size` it takes to hold `amount`; a rounding error does not ask for one more.
pub fn units_to_hold(amount: f64, size: f64) -> f64 {
    if amount <= 0.0 { 0.0 } else { (amount / size * (1.0 - 1e-9)).ceil().max(1.0) }
}

/// How many of `size` fit into `amount`; a rounding error does not lose one.
pub fn units_within(amount: f64, size: f64) -> f64 {
    if size > 0.0 { (amount / size * (1.0 + 1e-9)).floor() } else { f64::INFINITY }
}

/// How many idle units at `price` each it takes to reach a lower limit on the cost, which is all that they are good for.
pub fn units_to_spend(least_cost: f64, price: f64) -> f64 {
    if least_cost > 0.0 && price > 0.0 { (least_cost / price).ceil() } else { 0.0 }
}

/// The fewest of these capacities that hold `amount` together; one more than there are if all do not.
pub fn fewest_to_hold(amount: f64, capacities: impl IntoIterator<Item = f64>) -> usize {
    let mut capacities: Vec<f64> = capacities.into_iter().collect();
    capacities.sort_by(|a, b| b.total_cmp(a));
    let held = capacities.iter().scan(0.0, |held, capacity| {
        *held += capacity;
        Some(*held)
    });
    std::iter::once(0.0).chain(held).take_while(|&held| held < amount * (1.0 - 1e-9)).count()
}

pub fn flag(is_set: bool) -> f64 {
    f64::from(u8::from(is_set))
}
