//! A MILP file as the solver gets it: its own rows, and more for what it states in other ways.

use good_lp::{Constraint, Expression, Variable, constraint};
use wasteopt_base::Result;
use wasteopt_solver::mip::Encoding;
use wasteopt_solver::program::file::{Contents, FileObjective};
use wasteopt_solver::program::tolerance::WHOLE;
use wasteopt_solver::program::{Builder, Label, Values};
use wasteopt_solver::run::Task;

use super::data::Mop;
use super::objectives::mirrored;
use super::plan::Plan;
use super::switches::{self, Column, Switch};

/// Beside a coefficient of this many steps, the solver may not see one step.
const MANY_STEPS: f64 = 1e4;

/// A column's bounds, moved inwards to whole numbers if it is integer.
pub fn bounds(contents: &Contents, column: usize) -> (f64, f64) {
    let program = &contents.program;
    let (lower, upper) = (program.lower[column], program.upper[column]);
    if program.integer[column] { ((lower - WHOLE).ceil(), (upper + WHOLE).floor()) } else { (lower, upper) }
}

/// The range of a semi-continuous column, which may be 0 even if nothing lies within its bounds.
fn with_zero((lower, upper): (f64, f64)) -> (f64, f64) {
    if lower > upper { (0.0, 0.0) } else { (lower.min(0.0), upper.max(0.0)) }
}

pub fn formulate<'a>(mop: &'a Mop, task: &Task) -> Result<Encoding<'a, Plan>> {
    let contents = &*mop.contents;
    let mut builder = Builder::new(0)?;
    let mut columns = Vec::new();
    for (column, name) in mop.columns.iter().enumerate() {
        let bounds = bounds(contents, column);
        let (lower, upper) = if contents.semi[column] { with_zero(bounds) } else { bounds };
        let variable = builder.column(Label::new("", &[name]), lower, upper, contents.program.integer[column]);
        columns.push(Column { name, variable, bounds });
    }
    builder.milp.program.rows = contents.program.rows.clone();
    builder.milp.rows = contents.rows.iter().map(|name| Label::new("", &[&name.as_str().into()])).collect();
    let switches = switches::add(contents, &columns, task.drops_rules, &mut builder)?;

    let variables: Vec<Variable> = columns.iter().map(|column| column.variable).collect();
    let for_encoding = variables.clone();
    let encode = move |plan: &Plan| {
        let values = contents.columns.iter().map(|name| plan.values.get(name).copied().unwrap_or(0.0));
        Some(for_encoding.iter().copied().zip(values).collect())
    };
    let mut encoding =
        Encoding::new(builder, [], move |values| decode(contents, &switches, values)).with_encoder(encode);
    encoding.formulated.objectives = mop.objectives.iter().map(mirrored).collect();
    let has_hidden_steps = |FileObjective { linear, .. }: &FileObjective| {
        mop.step(linear).is_some_and(|step| linear.terms.iter().any(|term| term.1.abs() > MANY_STEPS * step))
    };
    if mop.objectives.iter().any(has_hidden_steps) {
        encoding =
            encoding.with_separator(move |values, task| exclude(mop, &variables, values, task).into_iter().collect());
    }
    Ok(encoding)
}

/// The values of the file's own columns, which come first in the MILP.
fn point(contents: &Contents, values: &Values) -> Vec<f64> {
    let tidy = |(&value, &is_integer): (&f64, &bool)| if is_integer { value.round() } else { value };
    values.values.iter().zip(&contents.program.integer).map(tidy).collect()
}

fn decode(contents: &Contents, switches: &[Switch], values: &Values) -> Plan {
    let mut point = point(contents, values);
    for switch in switches {
        if !switch.any_of.iter().any(|&variable| values.is_set(variable)) {
            point[switch.column] = 0.0;
        }
    }
    let used = contents.columns.iter().zip(point).filter(|entry| entry.1 != 0.0);
    Plan { values: used.map(|(name, value)| (name.clone(), value)).collect() }
}

/// Near 10¹² the solver cannot see that a point passes a limit by 1. If all columns are binary, it can be told to drop that point.
fn exclude(mop: &Mop, variables: &[Variable], values: &Values, task: &Task) -> Option<Constraint> {
    let contents = &*mop.contents;
    let free = || (0..variables.len()).filter(|&column| contents.range(column).0 < contents.range(column).1);
    if !free().all(|column| contents.program.integer[column] && contents.range(column) == (0.0, 1.0)) {
        return None;
    }
    let point = point(contents, values);
    let objectives: Vec<f64> = mop.objectives.iter().map(|objective| mirrored(objective).value(&point)).collect();
    if task.admits(&objectives) {
        return None;
    }
    let change = |column: usize| if point[column] > 0.5 { 1.0 - variables[column] } else { variables[column].into() };
    Some(constraint!(free().map(change).sum::<Expression>() >= 1))
}
