//! A `.mop` or `.mps` file as a model: its own rows, with every `N` row an objective.

use good_lp::{Constraint, Expression, Variable, constraint};
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::engine::{Encoding, Task};
use crate::error::{Error, Result};
use crate::input::{Field, Id, IdIndex, Kind, Schema, TableSpec, Tables};
use crate::milp::file::{Document, read_mps};
use crate::milp::{Builder, Label, Linear, Values};
use crate::model::{Audit, Formulation, Model, Objective, Summary};

/// The plan of a `.mop` or `.mps` file.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Plan {
    /// By column, without the zeros.
    #[serde(serialize_with = "tidily")]
    pub values: IndexMap<String, f64>,
}

fn tidily<S: serde::Serializer>(values: &IndexMap<String, f64>, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(values.iter().map(|(name, &value)| {
        (name, if value.fract() == 0.0 && value.abs() < 1e15 { json!(value as i64) } else { json!(value) })
    }))
}

pub struct Mop {
    pub document: Document,
    columns: Vec<Id>,
    index: IdIndex,
    /// Columns that may also be 0 outside their bounds.
    semi: Vec<bool>,
}

impl Mop {
    pub fn parse(text: &str, file: &str) -> Result<Self> {
        let (document, listed) = read_mps(text, file)?;
        let columns: Vec<Id> = document.columns.iter().map(|name| name.as_str().into()).collect();
        let mut semi = vec![false; columns.len()];
        listed.into_iter().for_each(|column| semi[column] = true);
        Ok(Self { index: IdIndex::new(&columns), columns, semi, document })
    }

    /// The greatest common divisor of an objective's coefficients and constant, if it takes whole values only.
    fn step(&self, objective: &Linear) -> Option<f64> {
        fn divisor(a: u64, b: u64) -> u64 {
            if b == 0 { a } else { divisor(b, a % b) }
        }
        let program = &self.document.program;
        let whole = |value: f64| (value.fract() == 0.0 && value.abs() < 9e15).then_some(value.abs() as u64);
        let term = |&(column, factor): &(u32, f64)| match column as usize {
            column if program.lower[column] == program.upper[column] && !self.semi[column] => {
                whole(factor * program.lower[column])
            }
            column => whole(factor).filter(|_| program.integer[column]),
        };
        objective
            .terms
            .iter()
            .map(term)
            .try_fold(whole(objective.constant)?, |so_far, term| Some(divisor(so_far, term?)))
            .map(|step| step.max(1) as f64)
    }

    /// Near 10¹² the solver cannot see that a point passes a limit by 1. If all columns are binary, it can be told to drop that point.
    fn exclude(&self, variables: &[Variable], values: &Values, task: &Task) -> Option<Constraint> {
        let program = &self.document.program;
        let free = || (0..variables.len()).filter(|&column| program.lower[column] < program.upper[column]);
        free()
            .all(|column| program.integer[column] && (program.lower[column], program.upper[column]) == (0.0, 1.0))
            .then_some(())?;
        let point: Vec<f64> = variables.iter().map(|&variable| values.of(variable)).collect();
        let sign = if self.document.maximise { -1.0 } else { 1.0 };
        let objectives: Vec<f64> =
            self.document.objectives.iter().map(|(_, objective)| sign * objective.value(&point)).collect();
        let changes = || {
            free()
                .map(|column| if point[column] > 0.5 { 1.0 - variables[column] } else { variables[column].into() })
                .sum::<Expression>()
        };
        (!task.admits(&objectives)).then(|| constraint!(changes() >= 1))
    }
}

impl Model for Mop {
    const NAME: &'static str = "mop";
    const SCHEMA: Schema = Schema::new(&[], &[]);
    const PLAN_TABLES: &'static [TableSpec] =
        &[TableSpec::new("values", &[Field::ID, Field::new("value", Kind::Number, "").required()])];

    type Plan = Plan;

    fn read(_: &Tables) -> Result<Self> {
        Err(Error::input("a .mop or .mps file is given in place of an instance file"))
    }

    fn objectives(&self) -> Vec<Objective> {
        self.document
            .objectives
            .iter()
            .map(|(name, linear)| Objective {
                name: name.clone(),
                maximised: self.document.maximise,
                step: self.step(linear),
            })
            .collect()
    }

    fn check(&self, plan: &Plan) -> Audit {
        let (mut audit, program) = (Audit::default(), &self.document.program);
        let mut point = vec![0.0; self.columns.len()];
        for (name, &value) in &plan.values {
            audit.known("COLUMNS", name, self.index.get(name)).into_iter().for_each(|column| point[column] = value);
        }
        for (column, (name, &value)) in self
            .columns
            .iter()
            .zip(&point)
            .enumerate()
            .filter(|&(column, (_, &value))| value != 0.0 || !self.semi[column])
        {
            audit.at_least("bound", name, "the value", value, program.lower[column]);
            audit.at_most("bound", name, "the value", value, program.upper[column]);
            if program.integer[column] && (value - value.round()).abs() > 1e-9 {
                audit.fail("whole-number", name, format!("the value is {value}, but must be a whole number"));
            }
        }
        for (row, name) in self.document.rows.iter().enumerate() {
            // Negative terms count as the other side, so that a balance has a size to be measured against.
            let terms = program.rows.terms(row).iter().map(|&(column, factor)| factor * point[column as usize]);
            let (plus, minus) =
                terms.fold((0.0, 0.0), |(plus, minus), term: f64| (plus + term.max(0.0), minus - term.min(0.0)));
            let (lower, upper) = (program.rows.lower[row], program.rows.upper[row]);
            if !Audit::holds(plus, upper + minus) {
                audit.at_most("row", name, "the row", plus - minus, upper);
            } else if !Audit::holds(lower + minus, plus) {
                audit.at_least("row", name, "the row", plus - minus, lower);
            }
        }
        audit.with_objectives(self.document.objectives.iter().map(|(_, objective)| objective.value(&point)))
    }

    fn formulate(&self, _: Formulation, _: &Task) -> Result<Encoding<'_, Plan>> {
        let (program, mut builder) = (&self.document.program, Builder::new(0)?);
        let column = |(column, name): (usize, &Id)| {
            let (lower, upper, integer) = (program.lower[column], program.upper[column], program.integer[column]);
            let (lower, upper) = if self.semi[column] { (lower.min(0.0), upper.max(0.0)) } else { (lower, upper) };
            let (lower, upper) = if integer { ((lower - 1e-9).ceil(), (upper + 1e-9).floor()) } else { (lower, upper) };
            builder.column(Label::new("", &[name]), lower, upper, integer)
        };
        let variables: Vec<Variable> = self.columns.iter().enumerate().map(column).collect();
        builder.milp.program.rows = program.rows.clone();
        builder.milp.rows = self.document.rows.iter().map(|name| Label::new("", &[&name.as_str().into()])).collect();
        for (column, name) in self.columns.iter().enumerate().filter(|&(column, _)| self.semi[column]) {
            let (value, used) = (variables[column], builder.binary("used", &[name]));
            builder.rule("least", &[name], constraint!(value >= program.lower[column] * used));
            builder.rule("most", &[name], constraint!(value <= program.upper[column] * used));
        }
        let (for_encoding, for_excluding) = (variables.clone(), variables.clone());
        let decode = move |values: &Values| {
            let value = |column: usize| {
                if program.integer[column] {
                    values.of(variables[column])
                } else {
                    Some(values.values[column]).filter(|value| value.abs() > 1e-11).unwrap_or(0.0)
                }
            };
            Plan {
                values: (0..variables.len())
                    .map(|column| (self.document.columns[column].clone(), value(column)))
                    .filter(|entry| entry.1 != 0.0)
                    .collect(),
            }
        };
        let encode = move |plan: &Plan| {
            Some(
                self.document
                    .columns
                    .iter()
                    .zip(&for_encoding)
                    .map(|(name, &variable)| (variable, plan.values.get(name).copied().unwrap_or(0.0)))
                    .collect(),
            )
        };
        let mut encoding = Encoding::new(builder, [], decode).with_encoder(encode);
        let sign = if self.document.maximise { -1.0 } else { 1.0 };
        encoding.objectives =
            self.document.objectives.iter().map(|(_, objective)| Linear::combine([(sign, objective)], 0.0)).collect();
        let too_fine = |(_, objective): &(String, Linear)| {
            self.step(objective).is_some_and(|step| objective.terms.iter().any(|term| term.1.abs() > 1e4 * step))
        };
        if self.document.objectives.iter().any(too_fine) {
            encoding = encoding
                .with_separator(move |values, task| self.exclude(&for_excluding, values, task).into_iter().collect());
        }
        Ok(encoding)
    }

    fn obstacles(&self, _: &Task) -> Vec<String> {
        let program = &self.document.program;
        let is_empty = |&column: &usize| {
            !self.semi[column]
                && (program.lower[column] > program.upper[column]
                    || (program.integer[column]
                        && (program.lower[column] - 1e-9).ceil() > program.upper[column] + 1e-9))
        };
        let reason = |column: usize| {
            format!(
                "No value of {} is within its bounds, {} and {}. Widen them.",
                self.columns[column], program.lower[column], program.upper[column]
            )
        };
        super::shared::shortage::each_of((0..self.columns.len()).filter(is_empty).map(reason))
    }

    fn summary(&self, plan: &Plan) -> Summary {
        Summary::default().table("values", plan.values.iter().map(|(name, value)| json!({"id": name, "value": value})))
    }

    fn flatten(plan: Value) -> Value {
        json!({"values": plan["values"].as_object().into_iter().flatten().map(|(id, value)| json!({"id": id, "value": value})).collect::<Value>()})
    }

    fn unflatten(tables: Value) -> Value {
        json!({"values": tables["values"].as_array().into_iter().flatten().filter_map(|row| Some((row["id"].as_str()?, row["value"].clone()))).collect::<Value>()})
    }
}
