//! Mixed-integer linear programmes: building them, reading and writing them, and HiGHS.

pub(crate) mod binary;
mod builder;
pub(crate) mod highs;
mod lp_file;
mod mps_reader;
mod mps_writer;
mod names;
mod outcome;
mod packed;
mod program;
mod scaling;

pub use builder::{Builder, Values};
pub(crate) use builder::{Label, Labelled};
pub(crate) use lp_file::write_lp;
pub(crate) use mps_reader::read_mps;
pub(crate) use mps_writer::write_mps;
pub(crate) use outcome::{Ending, Observer, Outcome};
pub(crate) use program::{Linear, Program, Reduced, Rows};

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
