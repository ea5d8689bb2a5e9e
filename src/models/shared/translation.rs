//! Between the solutions of a MILP and a model's plans.

use std::rc::Rc;

use good_lp::{Expression, Variable};
use wasteopt_base::Id;
use wasteopt_solver::mip::Encoding;
use wasteopt_solver::program::{Builder, Values};

/// The variables that a plan decides, with their values.
pub type Stated = Vec<(Variable, f64)>;

/// What the variables of a formulation mean for a plan.
pub trait Translation {
    type Plan;

    /// The model's facilities in order, each with the binary that opens it.
    fn facilities(&self) -> Vec<(Id, Variable)>;

    fn decode(&self, values: &Values) -> Self::Plan;

    /// What a plan decides, even a partial one; `None` if the MILP cannot express it.
    fn encode(&self, plan: &Self::Plan) -> Option<Stated>;
}

/// A finished MILP, with both directions of its translation.
pub fn encoding<'a, T: Translation + 'a>(
    builder: Builder,
    objectives: impl IntoIterator<Item = Expression>,
    variables: &Rc<T>,
) -> Encoding<'a, T::Plan> {
    let decoder = Rc::clone(variables);
    let encoder = Rc::clone(variables);
    Encoding::new(builder, objectives, move |values| decoder.decode(values))
        .with_facilities(variables.facilities())
        .with_encoder(move |plan| encoder.encode(plan))
}

/// Each binary at 1 or 0, as its flag says.
pub fn stated_flags(binaries: &[Variable], flags: impl IntoIterator<Item = bool>) -> Stated {
    binaries.iter().copied().zip(flags.into_iter().map(f64::from)).collect()
}
