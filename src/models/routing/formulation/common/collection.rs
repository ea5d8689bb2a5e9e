//! The collecting half of a MILP, and the rows that hold however its trips are stated.

use good_lp::{Expression, Variable, constraint};
use wasteopt_solver::program::{Builder, Values};

use crate::models::routing::data::{Route, Routing};

type Decode<'a> = Box<dyn Fn(&Values) -> Vec<Route> + 'a>;
type Encode<'a> = Box<dyn Fn(&[Route]) -> Option<Vec<(Variable, f64)>> + 'a>;

/// The collecting trips, as the rest of the MILP sees them.
pub struct Collections<'a> {
    pub time: Expression,
    pub trips: Expression,
    /// By centre: the weight brought in, which is the paper's QS.
    pub received: Vec<Expression>,
    /// By centre: a number that is at least 1 if any bin is brought in.
    pub used: Vec<Expression>,
    /// The routes of a solution.
    pub decode: Decode<'a>,
    /// The values that some routes give the variables; `None` if the MILP cannot express them.
    pub encode: Encode<'a>,
}

impl Collections<'_> {
    /// Sums that are still empty, and no way between solutions and routes.
    pub fn none(data: &Routing) -> Self {
        let by_centre = vec![Expression::default(); data.centres.len()];
        Self {
            time: Expression::default(),
            trips: Expression::default(),
            received: by_centre.clone(),
            used: by_centre,
            decode: Box::new(|_| Vec::new()),
            encode: Box::new(|_| None),
        }
    }
}

/// Eq. 4: a bin is visited once at most. Eq. 8: it is visited if it has reached its threshold. `visits` is by bin.
///
/// The weights are data, so Eq. 8 needs no M: for a full bin, it turns Eq. 4 into an equality.
pub fn visit_bins(data: &Routing, builder: &mut Builder, visits: Vec<Expression>) {
    for (bin, visits) in visits.into_iter().enumerate() {
        let id = data.bin_nodes.id(bin);
        if data.bins[bin].must_be_emptied {
            builder.rule("must-empty", &[id], constraint!(visits == 1));
        } else {
            builder.rule("once", &[id], constraint!(visits <= 1));
        }
    }
}

/// Eq. 13: a centre receives at most its capacity.
pub fn limit_centres(data: &Routing, builder: &mut Builder, received: &[Expression]) {
    for (centre, received) in received.iter().enumerate() {
        let capacity = data.centre_capacity[centre];
        builder.rule("centre-capacity", &[data.centres.id(centre)], constraint!(received.clone() <= capacity));
    }
}
