//! MILPs as files: MPS and LP.

mod collector;
mod contents;
mod format;
mod lp;
mod mps;
mod names;
mod places;

pub use contents::{Contents, FileObjective, OrderedSet};
pub use format::Format;

use super::sparse::{Linear, Program};

/// A MILP with names, to be written.
#[derive(Clone, Debug, Default)]
pub struct Document {
    pub name: String,
    pub comments: Vec<String>,
    pub program: Program,
    pub columns: Vec<String>,
    pub rows: Vec<String>,
    pub objectives: Vec<(String, Linear)>,
    pub maximise: bool,
}
