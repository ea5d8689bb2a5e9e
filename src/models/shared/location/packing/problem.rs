//! The assignment problem that is left when all sizes are decided.

use good_lp::Variable;
use wasteopt_solver::program::Labelled;

/// A facility whose size is decided.
pub struct Bin {
    pub least: f64,
    pub most: f64,
    /// The variables that carry its load on, each with its outlet.
    pub carriers: Vec<(usize, Variable)>,
}

pub struct Packing<'a> {
    pub waste: &'a [f64],
    /// For each source, its facilities with the share that goes there.
    pub arcs: &'a [Vec<(usize, Variable)>],
    /// `None` for a facility that is closed.
    pub bins: Vec<Option<Bin>>,
    /// The most that each outlet takes.
    pub outlets: Vec<f64>,
}

/// A source's way into a bin.
#[derive(Clone, Copy)]
pub struct Arc {
    pub bin: usize,
    /// That of its share in the MILP.
    pub column: usize,
    /// What the whole source adds to the goal there.
    pub cost: f64,
    /// The same for the one limited objective.
    pub burden: f64,
}

impl Packing<'_> {
    /// The open bins that a source can use, each with the column of its share.
    pub(super) fn open_arcs(&self, source: usize, milp: &Labelled) -> impl Iterator<Item = (usize, usize)> {
        let open = self.arcs[source].iter().filter(|&&(bin, _)| self.bins[bin].is_some());
        open.map(|&(bin, share)| (bin, milp.column(share)))
    }
}
