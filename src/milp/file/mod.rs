//! MILPs as files: MPS and LP.

mod lp_file;
mod mps_reader;
mod mps_writer;
mod names;

pub(crate) use lp_file::write_lp;
pub(crate) use mps_reader::read_mps;
pub(crate) use mps_writer::write_mps;

use super::{Linear, Program};

/// A MILP with names, as a file holds it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Document {
    pub name: String,
    pub comments: Vec<String>,
    pub program: Program,
    pub columns: Vec<String>,
    pub rows: Vec<String>,
    pub objectives: Vec<(String, Linear)>,
    pub maximise: bool,
}
