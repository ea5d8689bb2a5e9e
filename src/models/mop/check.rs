//! The checker of a MILP file's plans.

use wasteopt_base::text::{list, quoted};
use wasteopt_solver::program::file::Contents;

use crate::models::contract::Audit;

/// How far from a whole number an integer column may be.
const WHOLE_TOLERANCE: f64 = 1e-9;

/// `point` has a value for each column.
pub fn check(contents: &Contents, point: &[f64], audit: &mut Audit) {
    check_columns(contents, point, audit);
    check_rows(contents, point, audit);
    check_sets(contents, point, audit);
}

fn is_zero(value: f64) -> bool {
    Audit::holds(value.abs(), 0.0)
}

fn check_columns(contents: &Contents, point: &[f64], audit: &mut Audit) {
    let program = &contents.program;
    for (column, (name, &value)) in contents.columns.iter().zip(point).enumerate() {
        if contents.semi[column] && is_zero(value) {
            continue;
        }
        let what = if contents.semi[column] { "the value, which may also be 0," } else { "the value" };
        audit.at_least("bound", name, what, value, program.lower[column]);
        audit.at_most("bound", name, what, value, program.upper[column]);
        if program.integer[column] && (value - value.round()).abs() > WHOLE_TOLERANCE {
            audit.fail("whole-number", name, format!("the value is {value}, but must be a whole number"));
        }
    }
}

fn check_rows(contents: &Contents, point: &[f64], audit: &mut Audit) {
    let rows = &contents.program.rows;
    for (row, name) in contents.rows.iter().enumerate() {
        // Negative terms count as the other side, so that a balance has a size to be measured against.
        let terms = rows.terms(row).iter().map(|&(column, factor)| factor * point[column as usize]);
        let (plus, minus) =
            terms.fold((0.0, 0.0), |(plus, minus), term: f64| (plus + term.max(0.0), minus - term.min(0.0)));
        let (lower, upper) = (rows.lower[row], rows.upper[row]);
        if !Audit::holds(plus, upper + minus) {
            audit.at_most("row", name, "the row", plus - minus, upper);
        } else if !Audit::holds(lower + minus, plus) {
            audit.at_least("row", name, "the row", plus - minus, lower);
        }
    }
}

fn check_sets(contents: &Contents, point: &[f64], audit: &mut Audit) {
    for set in &contents.sets {
        let used: Vec<usize> = (0..set.members.len()).filter(|&place| !is_zero(point[set.members[place]])).collect();
        if let [first, .., last] = used[..]
            && last - first >= set.width
        {
            let names = list(used.iter().map(|&place| quoted(&contents.columns[set.members[place]])));
            let allowed = if set.width == 1 { "one member" } else { "two neighbours" };
            audit.fail("sos", &set.name, format!("{names} are not 0, but at most {allowed} may differ from 0"));
        }
    }
}
