//! A MILP of a model's own, whose solutions are not plans: a relaxation, or a step of a heuristic.

use good_lp::Expression;
use wasteopt_base::Result;

use crate::program::proof::{self, Settings};
use crate::program::{Builder, Labelled, Values};
use crate::run::{Board, Run, is_optimal};

/// What came of [`Builder::minimise`].
pub struct Minimum {
    milp: Labelled,
    bound: f64,
    values: Option<Vec<f64>>,
}

impl Minimum {
    /// No solution is below this. It is infinite if there is proved to be none, and minus infinity if nothing is proved.
    pub fn bound(&self) -> f64 {
        self.bound
    }

    /// The best solution that was found. It keeps the rows to the solver's tolerances; no checker has seen it.
    pub fn values(&self) -> Option<Values<'_>> {
        self.values.as_ref().map(|values| self.milp.values(values))
    }
}

impl Builder {
    /// Minimises `objective` over these rows alone, until that is done or the run is over. The run is told nothing.
    pub fn minimise<P>(self, objective: impl Into<Expression>, run: &Run<P>) -> Result<Minimum> {
        minimise(self.milp, &objective.into(), run)
    }
}

fn minimise(mut milp: Labelled, objective: &Expression, board: &Board) -> Result<Minimum> {
    let objective = milp.linear(objective);
    milp.program.rows.append(&milp.lazy);
    let solve = |answer: Option<f64>| {
        let settings = Settings { answer, seed: board.seed, ..Settings::default() };
        proof::solve(&milp.program, &objective, settings, &board.stop, &mut ())
    };
    let mut outcome = solve(None)?;
    // The scale was a guess. If that cost the proof, the value that is now known gives the right one.
    if let Some(value) = outcome.values.as_ref().map(|values| objective.value(values))
        && !is_optimal(value, outcome.bound)
    {
        let second = solve(Some(value))?;
        outcome.bound = outcome.bound.max(second.bound);
        if second.values.as_ref().is_some_and(|values| objective.value(values) < value) {
            outcome.values = second.values;
        }
    }
    Ok(Minimum { bound: outcome.bound, values: outcome.values, milp })
}
