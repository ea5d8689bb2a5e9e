//! What a plan opens.

use wasteopt_base::Id;
use wasteopt_data::Node;

/// Something that a plan opens or leaves closed, and that `--open` and `--close` can fix.
#[derive(Clone, Debug)]
pub struct Facility {
    pub(crate) table: &'static str,
    pub(crate) id: Id,
}

impl Facility {
    /// One for each row of a table.
    pub fn each(table: &'static str, nodes: &[Node]) -> Vec<Self> {
        nodes.iter().map(|node| Self { table, id: node.id.clone() }).collect()
    }
}
