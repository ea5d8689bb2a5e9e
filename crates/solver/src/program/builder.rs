//! Lowers good_lp's algebra to the sparse model, keeping the rule and the ids behind every row.

use std::fmt;

use good_lp::{Constraint, Expression, IntoAffineExpression, ProblemVariables, Variable};
use rustc_hash::FxHashMap;
use wasteopt_base::{Error, Id, Result, limits};

use super::sparse::{Linear, Program, Rows};

/// What a row or a column stands for, in the model's words and the user's ids.
#[derive(Clone, Debug)]
pub struct Label {
    /// Empty if the one id is the whole name.
    pub rule: &'static str,
    pub ids: Box<[Id]>,
}

impl Label {
    pub fn new(rule: &'static str, ids: &[&Id]) -> Self {
        Self { rule, ids: ids.iter().map(|&id| id.clone()).collect() }
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.rule, self.ids.join(",")) {
            ("", ids) => f.write_str(&ids),
            (rule, _) if self.ids.is_empty() => f.write_str(rule),
            (rule, ids) => write!(f, "{rule}({ids})"),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Labelled {
    pub program: Program,
    pub columns: Vec<Label>,
    pub rows: Vec<Label>,
    /// Rows that hold anyway in whole numbers, and only strengthen the relaxation.
    pub lazy: Rows,
    pub lazy_labels: Vec<Label>,
    /// The assignment columns: the many integer ones that are nearly whole once the few design columns are.
    pub is_assignment: Vec<bool>,
    pub index: FxHashMap<Variable, u32>,
}

impl Labelled {
    pub fn column(&self, variable: Variable) -> usize {
        self.index[&variable] as usize
    }

    pub fn linear(&self, expression: &Expression) -> Linear {
        Linear::of(
            expression.linear_coefficients().map(|(variable, factor)| (self.column(variable), factor)),
            expression.constant(),
        )
    }

    /// A constraint as an expression that is at most 0, and its lower side.
    pub fn lower(&self, constraint: &Constraint) -> (Linear, f64) {
        (self.linear(constraint.expression()), if constraint.is_equality() { 0.0 } else { f64::NEG_INFINITY })
    }

    pub fn values<'a>(&'a self, values: &'a [f64]) -> Values<'a> {
        Values { milp: self, values }
    }
}

/// A MILP under construction. Every variable starts at 0, and every row is named for its rule.
pub struct Builder {
    variables: ProblemVariables,
    #[doc(hidden)]
    pub milp: Labelled,
}

impl Builder {
    /// `size` estimates variables, rows and coefficients together; a MILP too large for memory is refused.
    pub fn new(size: usize) -> Result<Self> {
        if size > limits::MILP_SIZE {
            let limit = limits::MILP_SIZE;
            return Err(Error::too_large(format!(
                "this MILP would have about {size} variables, rows and coefficients, over the limit of {limit}"
            )));
        }
        Ok(Self { variables: ProblemVariables::new(), milp: Labelled::default() })
    }

    /// A variable that is 0 or 1.
    pub fn binary(&mut self, name: &'static str, ids: &[&Id]) -> Variable {
        self.integer(name, ids, 1.0)
    }

    /// A whole number from 0 to `most`.
    pub fn integer(&mut self, name: &'static str, ids: &[&Id], most: f64) -> Variable {
        self.column(Label::new(name, ids), 0.0, most.floor(), true)
    }

    /// A number from 0 to `most`. Derive `most` from the data: it sets the variable's scale.
    pub fn continuous(&mut self, name: &'static str, ids: &[&Id], most: f64) -> Variable {
        self.column(Label::new(name, ids), 0.0, most, false)
    }

    /// The share of something that goes one way: all or nothing if `whole`.
    #[doc(hidden)]
    pub fn share(&mut self, name: &'static str, ids: &[&Id], whole: bool) -> Variable {
        let variable = self.column(Label::new(name, ids), 0.0, 1.0, whole);
        let column = self.milp.column(variable);
        self.milp.is_assignment[column] = whole;
        variable
    }

    #[doc(hidden)]
    pub fn column(&mut self, label: Label, lower: f64, upper: f64, integer: bool) -> Variable {
        let variable = self.variables.add_variable();
        let column = self.milp.program.add_column(lower, upper, integer);
        self.milp.index.insert(variable, column as u32);
        self.milp.columns.push(label);
        self.milp.is_assignment.push(false);
        variable
    }

    /// Adds a row of the rule `name`, at these ids. A row whose limit is infinite is left out.
    pub fn rule(&mut self, name: &'static str, ids: &[&Id], constraint: Constraint) {
        let (linear, lower) = self.milp.lower(&constraint);
        if linear.constant != f64::NEG_INFINITY {
            self.milp.program.rows.push_linear(&linear, lower, 0.0);
            self.milp.rows.push(Label::new(name, ids));
        }
    }

    /// Adds a row that the others imply in whole numbers. The solver sees it once a relaxation breaks it.
    pub fn strengthening(&mut self, name: &'static str, ids: &[&Id], constraint: Constraint) {
        let (linear, lower) = self.milp.lower(&constraint);
        self.milp.lazy.push_linear(&linear, lower, 0.0);
        self.milp.lazy_labels.push(Label::new(name, ids));
    }
}

/// A solution of a MILP, with its integer variables rounded.
pub struct Values<'a> {
    milp: &'a Labelled,
    #[doc(hidden)]
    pub values: &'a [f64],
}

impl Values<'_> {
    /// A variable's value; 0 if it is within the solver's noise of it.
    pub fn of(&self, variable: Variable) -> f64 {
        let column = self.milp.column(variable);
        let value = self.values[column];
        let program = &self.milp.program;
        if program.integer[column] { value.round() + 0.0 } else { value.min(program.upper[column]).max(0.0) }
    }

    /// Whether a variable is above 0.
    pub fn is_set(&self, variable: Variable) -> bool {
        self.of(variable) > 0.0
    }
}
