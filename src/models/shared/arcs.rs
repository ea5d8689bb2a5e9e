//! The variables on the arcs that leave one node of a MILP.

use good_lp::{Expression, Variable};

/// The position at which each arc ends, with its variable.
pub type Arcs = Vec<(usize, Variable)>;

pub fn variables(arcs: &Arcs) -> impl Iterator<Item = Variable> + '_ {
    arcs.iter().map(|&(_, variable)| variable)
}

pub fn sum(arcs: &Arcs) -> Expression {
    variables(arcs).sum()
}

/// The variable of the arc that ends there, if there is one.
pub fn ending_at(arcs: &Arcs, target: usize) -> Option<Variable> {
    arcs.iter().find(|&&(end, _)| end == target).map(|&(_, variable)| variable)
}

/// For each of `targets` positions, the sum of the arcs that end there, from all of these nodes.
pub fn sums_by_end(by_start: &[Arcs], targets: usize) -> Vec<Expression> {
    let mut sums = vec![Expression::default(); targets];
    for &(end, variable) in by_start.iter().flatten() {
        sums[end] += variable;
    }
    sums
}
