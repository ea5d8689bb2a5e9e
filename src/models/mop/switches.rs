//! Semi-continuous columns and special ordered sets as rows and integer columns. Both forms are exact.

use good_lp::{Expression, Variable, constraint};
use wasteopt_base::text::quoted;
use wasteopt_base::{Error, Id, Result};
use wasteopt_solver::program::Builder;
use wasteopt_solver::program::file::{Contents, OrderedSet};

use super::reach::Reach;

/// Past this ratio of its two bounds, a binary within the solver's tolerance of 0 would let a column reach the lower one.
const WIDEST_SWITCH: f64 = 1e5;
/// The ratio of the two ends of a batch. Any from 2 up is exact; a wide one needs less branching, and leaks more.
const BATCH_RATIO: f64 = 100.0;
/// A derived bound may be a mere rounding error above 0, which as a coefficient would spoil a row's scale.
const SMALLEST_BIG_M: f64 = 1e-3;

/// The integer columns of which one must be above 0 for a column to differ from 0.
pub struct Switch {
    pub column: usize,
    pub any_of: Vec<Variable>,
}

/// A column of the file in the MILP.
pub struct Column<'a> {
    pub name: &'a Id,
    pub variable: Variable,
    /// Its own bounds, whole if it is; a semi-continuous column may also be 0.
    pub bounds: (f64, f64),
}

/// Adds the rows for every semi-continuous column and every set.
///
/// If `drops_rules`, the file's rows may be dropped later, so no bound is derived from them.
pub fn add(contents: &Contents, columns: &[Column], drops_rules: bool, builder: &mut Builder) -> Result<Vec<Switch>> {
    let mut switches = Vec::new();
    if contents.sets.is_empty() && !contents.semi.contains(&true) {
        return Ok(switches);
    }
    let reach = if drops_rules { Reach::declared(contents) } else { Reach::derived(contents) };
    for column in (0..columns.len()).filter(|&column| contents.semi[column]) {
        let switch = semi_continuous(&columns[column], reach.of(column), builder);
        switches.extend(switch.map(|switch| Switch { column, any_of: vec![switch] }));
    }
    for set in contents.sets.iter().filter(|set| set.members.len() > set.width) {
        switches.extend(ordered_set(set, columns, &reach, builder)?);
    }
    Ok(switches)
}

/// near · n ≤ |x| ≤ far · n, for a whole n. With a bound on x, n is binary and `far` is that bound.
///
/// Without one, n counts batches: [near, far], [2 near, 2 far], … overlap, and so cover all from `near` up.
fn semi_continuous(column: &Column, reach: (f64, f64), builder: &mut Builder) -> Option<Variable> {
    let (lower, upper) = column.bounds;
    if lower > upper || (lower..=upper).contains(&0.0) {
        return None;
    }
    let (sign, near, far) =
        if lower > 0.0 { (1.0, lower, upper.min(reach.1)) } else { (-1.0, -upper, -lower.max(reach.0)) };
    let ids = [column.name];
    // A batch at least 1 wide keeps the count moderate where the lower bound is tiny.
    let batch = (BATCH_RATIO * near).max(1.0);
    let (switch, far) = if far <= (WIDEST_SWITCH * near).max(batch) {
        (builder.binary("used", &ids), far.max(near))
    } else {
        (builder.integer("batches", &ids, (far / batch).ceil()), batch)
    };
    builder.rule("least", &ids, constraint!(sign * column.variable >= near * switch));
    builder.rule("most", &ids, constraint!(sign * column.variable <= far * switch));
    Some(switch)
}

/// A binary for each window of neighbours, at most one of them set, and every member 0 outside that window.
fn ordered_set(set: &OrderedSet, columns: &[Column], reach: &Reach, builder: &mut Builder) -> Result<Vec<Switch>> {
    let name: Id = set.name.as_str().into();
    let windows: Vec<Variable> = set
        .members
        .windows(set.width)
        .map(|window| builder.binary("window", &[&name, columns[window[0]].name]))
        .collect();
    builder.rule("sos", &[&name], constraint!(windows.iter().sum::<Expression>() <= 1));
    let mut switches = Vec::new();
    for (place, &member) in set.members.iter().enumerate() {
        let column = &columns[member];
        let any_of = windows[place.saturating_sub(set.width - 1)..windows.len().min(place + 1)].to_vec();
        let (lower, upper) = reach.of(member);
        for (rule, sign, far, side) in [("sos-most", 1.0, upper, "upper"), ("sos-least", -1.0, -lower, "lower")] {
            if far.is_infinite() {
                let message = format!(
                    "the SOS {} needs a finite {side} bound on its member {}, and none was found from the rows; \
                     give it one that no plan needs to pass",
                    quoted(&name),
                    quoted(column.name)
                );
                return Err(Error::at(&set.place, message));
            }
            let own = (sign * column.bounds.0).max(sign * column.bounds.1);
            if own > 0.0 {
                let big_m = far.max(SMALLEST_BIG_M).min(own);
                let inside: Expression = any_of.iter().sum();
                builder.rule(rule, &[&name, column.name], constraint!(sign * column.variable <= big_m * inside));
            }
        }
        switches.push(Switch { column: member, any_of });
    }
    Ok(switches)
}
