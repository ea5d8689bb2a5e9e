//! What a MILP file says, whatever its format.

use crate::program::sparse::{Linear, Program};

#[derive(Debug, Default)]
pub struct Contents {
    pub name: String,
    pub program: Program,
    pub columns: Vec<String>,
    pub rows: Vec<String>,
    /// The most important first.
    pub objectives: Vec<FileObjective>,
    /// The sense of the file as a whole.
    pub maximise: bool,
    /// Whether the objectives' order or senses differ from those that `ROWS` and `OBJSENSE` alone give.
    pub is_rearranged: bool,
    /// For each column, whether it may also be 0 outside its bounds.
    pub semi: Vec<bool>,
    pub sets: Vec<OrderedSet>,
}

#[derive(Clone, Debug)]
pub struct FileObjective {
    pub name: String,
    /// With its natural sign.
    pub linear: Linear,
    pub maximised: bool,
    pub rank: Option<Rank>,
}

/// Higher priorities are optimised first, and the objectives of one priority as a weighted sum.
#[derive(Clone, Copy, Debug)]
pub struct Rank {
    pub priority: f64,
    /// Above 0: the sign that the file gives it is in the objective's sense.
    pub weight: f64,
}

/// A special ordered set (SOS): its members that are not 0 must lie within `width` neighbours.
#[derive(Debug)]
pub struct OrderedSet {
    pub name: String,
    /// Its type, 1 or 2.
    pub width: usize,
    /// Columns, in the order of their weights.
    pub members: Vec<usize>,
    /// File, line and column.
    pub place: String,
}

impl Contents {
    /// The least and the most that a column's own bounds allow.
    pub fn range(&self, column: usize) -> (f64, f64) {
        let (lower, upper) = (self.program.lower[column], self.program.upper[column]);
        if self.semi[column] { (lower.min(0.0), upper.max(0.0)) } else { (lower, upper) }
    }
}
