//! The rows of a table as a model keeps them: its nodes, and a number for each.

use std::ops::{Deref, Range};
use std::sync::{Arc, OnceLock};

use wasteopt_base::Id;
use wasteopt_data::{IdIndex, Node, Table, Tables};

use crate::models::contract::Audit;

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

    pub fn read(tables: &Tables, table: &'static str) -> Self {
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

    pub fn positions(&self) -> Range<usize> {
        0..self.nodes.len()
    }

    pub fn ids(&self) -> impl Iterator<Item = Id> + '_ {
        self.nodes.iter().map(|node| node.id.clone())
    }

    /// For each node, whether `ids` names it.
    pub fn flags<'a>(&self, ids: impl IntoIterator<Item = &'a String>) -> Vec<bool> {
        let mut named = vec![false; self.len()];
        for position in ids.into_iter().filter_map(|id| self.find(id)) {
            named[position] = true;
        }
        named
    }
}

impl Deref for Nodes {
    type Target = [Node];

    fn deref(&self) -> &[Node] {
        &self.nodes
    }
}

/// A column that every row has.
pub fn numbers(table: &Table, column: &str) -> Vec<f64> {
    table.rows().map(|row| row.number(column)).collect()
}

/// A column of upper limits, infinite where a cell is empty.
pub fn limits(table: &Table, column: &str) -> Vec<f64> {
    table.rows().map(|row| row.limit(column)).collect()
}
