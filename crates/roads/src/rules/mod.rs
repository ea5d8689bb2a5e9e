//! What the tags of ways, nodes and relations mean for a truck. docs/roads.md states these rules for users.

pub mod options;
mod quantities;
pub mod tags;
