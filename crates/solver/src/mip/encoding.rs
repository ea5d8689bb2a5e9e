//! A MILP together with the way between its solutions and plans.

use std::sync::Arc;

use good_lp::{Constraint, Expression, Variable};
use wasteopt_base::Id;

use crate::program::tolerance::LAST_DIGITS;
use crate::program::{Builder, Label, Labelled, Linear, Program, Values};
use crate::run::{Board, Random, Task};

/// The values of the variables that a plan decides; `None` if the MILP cannot express the plan.
type Encode<'a, P> = Box<dyn Fn(&P) -> Option<Vec<(Variable, f64)>> + 'a>;
/// Valid rows that a solution breaks.
type Separate<'a> = Box<dyn Fn(&Values, &Task) -> Vec<Constraint> + 'a>;
/// The variables of about this many related facilities, given a solution.
type Neighbourhood<'a> = Box<dyn Fn(&Values, usize, &mut Random) -> Vec<Variable> + 'a>;
/// A solution with whole assignments, if the model's own heuristic finds one.
type Round<'a> = Box<dyn Fn(&Fractional) -> Option<Vec<f64>> + 'a>;

/// A solution of the LP in which only assignments are still fractional.
pub struct Fractional<'a> {
    pub milp: &'a Labelled,
    /// Mirrored.
    pub objectives: &'a [Linear],
    pub values: &'a [f64],
    /// Infinite for a column that is fixed.
    pub reduced_costs: &'a [f64],
    pub board: &'a Board,
}

/// The part of an [`Encoding`] that does not depend on the plan's type.
pub struct Formulated<'a> {
    pub milp: Labelled,
    /// Mirrored.
    pub objectives: Vec<Linear>,
    facilities: Vec<(Id, Linear)>,
    pub(super) separate: Option<Separate<'a>>,
    pub(super) neighbourhood: Option<Neighbourhood<'a>>,
    pub(super) round: Option<Round<'a>>,
    /// What an export must say, because its rows only approximate the model.
    pub caveat: Option<&'static str>,
}

/// A model's MILP: its rows, an expression for each objective, and how a solution becomes a plan.
pub struct Encoding<'a, P> {
    #[doc(hidden)]
    pub formulated: Formulated<'a>,
    pub(super) decode: Box<dyn Fn(&Values) -> P + 'a>,
    pub(super) encode: Encode<'a, P>,
}

impl<'a, P> Encoding<'a, P> {
    /// `objectives` are in the model's order; one that is maximised is given negated.
    pub fn new(
        builder: Builder,
        objectives: impl IntoIterator<Item = Expression>,
        decode: impl Fn(&Values) -> P + 'a,
    ) -> Self {
        let milp = builder.milp;
        let objectives = objectives.into_iter().map(|objective| milp.linear(&objective)).collect();
        let formulated = Formulated {
            milp,
            objectives,
            facilities: Vec::new(),
            separate: None,
            neighbourhood: None,
            round: None,
            caveat: None,
        };
        Self { formulated, decode: Box::new(decode), encode: Box::new(|_| None) }
    }

    /// For each of the model's facilities, in order: an expression that is 0 when it is closed and at least 1 when open.
    pub fn with_facilities<E: Into<Expression>>(mut self, open: impl IntoIterator<Item = (Id, E)>) -> Self {
        let milp = &self.formulated.milp;
        self.formulated.facilities = open.into_iter().map(|(id, open)| (id, milp.linear(&open.into()))).collect();
        self
    }

    /// How a plan sets the variables, which lets the solver start from one and complete a partial one.
    ///
    /// `encode` names only the variables that the plan decides, and returns `None` if the MILP cannot express it.
    pub fn with_encoder(self, encode: impl Fn(&P) -> Option<Vec<(Variable, f64)>> + 'a) -> Self {
        Self { encode: Box::new(encode), ..self }
    }

    #[doc(hidden)]
    pub fn with_separator(mut self, separate: impl Fn(&Values, &Task) -> Vec<Constraint> + 'a) -> Self {
        self.formulated.separate = Some(Box::new(separate));
        self
    }

    #[doc(hidden)]
    pub fn with_neighbourhood(mut self, choose: impl Fn(&Values, usize, &mut Random) -> Vec<Variable> + 'a) -> Self {
        self.formulated.neighbourhood = Some(Box::new(choose));
        self
    }

    #[doc(hidden)]
    pub fn with_rounding(mut self, round: impl Fn(&Fractional) -> Option<Vec<f64>> + 'a) -> Self {
        self.formulated.round = Some(Box::new(round));
        self
    }
}

impl Formulated<'_> {
    /// The program with the task's limits and fixed facilities, and the labels of those further rows.
    pub fn restricted(&self, task: &Task, objective_names: &[Id]) -> (Program, Vec<Label>) {
        let mut program = self.milp.program.clone();
        let mut labels = Vec::new();
        for (k, objective) in self.objectives.iter().enumerate() {
            if task.lower[k].is_infinite() && task.upper[k].is_infinite() {
                continue;
            }
            // A large constant takes the last digits of what it leaves of the limit.
            let error = LAST_DIGITS * objective.constant.abs();
            program.rows.push_linear(objective, task.lower[k] - error, task.upper[k] + error);
            labels.push(Label::new("limit", &[objective_names.get(k).unwrap_or(&Arc::default())]));
        }
        for (facility, (id, open)) in self.facilities.iter().enumerate() {
            let Some(is_open) = task.fixed(facility) else { continue };
            let (rule, lower, upper) =
                if is_open { ("fixed-open", 1.0, f64::INFINITY) } else { ("fixed-closed", f64::NEG_INFINITY, 0.0) };
            program.rows.push_linear(open, lower, upper);
            labels.push(Label::new(rule, &[id]));
        }
        (program, labels)
    }
}
