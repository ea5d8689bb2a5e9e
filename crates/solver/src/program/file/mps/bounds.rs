//! The section BOUNDS, and the bounds of the columns that it leaves out.

use wasteopt_base::Result;
use wasteopt_base::text::{quoted, unknown};

use crate::program::file::collector::{Collector, Side};

const KINDS: [&str; 11] = ["UP", "LO", "FX", "FR", "MI", "PL", "BV", "LI", "UI", "SC", "SI"];

fn needs_value(kind: &str) -> bool {
    matches!(kind.to_uppercase().as_str(), "UP" | "LO" | "FX" | "LI" | "UI")
}

/// Whether the fields after a bound's kind start with the name of a vector, which may be left out.
pub fn names_vector(kind: &str, rest: &[&str], collector: &Collector) -> bool {
    match rest {
        [_] => false,
        [_, second] => !needs_value(kind) && collector.find(second).is_some(),
        _ => true,
    }
}

pub fn read(kind_field: &str, name: &str, value_field: Option<&str>, collector: &mut Collector) -> Result<()> {
    let kind = kind_field.to_uppercase();
    if !KINDS.contains(&kind.as_str()) {
        return Err(collector.places.error(kind_field, unknown("kind of bound", kind_field, KINDS)));
    }
    let column =
        collector.find(name).ok_or_else(|| collector.places.error(name, format!("COLUMNS has no {}", quoted(name))))?;
    let value = match value_field {
        Some(field) => collector.places.limit(field)?,
        None if needs_value(&kind) => return Err(collector.places.error(name, "this bound needs a value")),
        None => f64::INFINITY,
    };
    let at = value_field.unwrap_or(name);
    let (lower, upper) = match kind.as_str() {
        "UP" | "UI" | "SC" | "SI" => (None, Some(value)),
        "LO" | "LI" => (Some(value), None),
        "FX" => (Some(value), Some(value)),
        "FR" => (Some(f64::NEG_INFINITY), Some(f64::INFINITY)),
        "MI" => (Some(f64::NEG_INFINITY), None),
        "PL" => (None, Some(f64::INFINITY)),
        _ => (Some(0.0), Some(1.0)),
    };
    // Writers fill the field with 0 or with the bound itself.
    let is_filler = value.is_infinite() || value == 0.0 || upper == Some(value);
    if matches!(kind.as_str(), "FR" | "MI" | "PL" | "BV") && !is_filler {
        let message = format!("a bound of kind {kind} takes no value, so this one is not used; give it as LO or UP");
        collector.places.warn("needless value", at, message);
    }
    let is_semi = kind.starts_with('S');
    if is_semi && value == 0.0 {
        let message = format!("the upper bound of {} is taken as 0; if it has none, write 1e30", quoted(name));
        collector.places.warn("semi-continuous up to 0", at, message);
    }
    if let Some(lower) = lower {
        collector.bound(column, Side::Lower, lower, at)?;
    }
    if let Some(upper) = upper {
        collector.bound(column, Side::Upper, upper, at)?;
    }
    collector.contents.program.integer[column] |= matches!(kind.as_str(), "UI" | "LI" | "BV" | "SI");
    collector.contents.semi[column] |= is_semi;
    Ok(())
}

/// Applies the two conventions on bounds that are left out. Readers differ on both, so each draws a warning.
pub fn fill_in(collector: &mut Collector) {
    for column in 0..collector.contents.program.columns() {
        if collector.is_stated(column, Side::Lower) {
            continue;
        }
        let name = collector.name(column);
        let has_upper = collector.is_stated(column, Side::Upper);
        let contents = &mut collector.contents;
        if !has_upper && contents.program.integer[column] {
            contents.program.upper[column] = 1.0;
            let message = format!(
                "the integer column {} has no bounds, so it is binary, as in HiGHS and CPLEX; \
                 in BOUNDS, give it PL for no upper bound, or BV",
                quoted(name)
            );
            collector.places.warn("binary by default", name, message);
        } else if contents.program.upper[column] < 0.0 && !contents.semi[column] {
            contents.program.lower[column] = f64::NEG_INFINITY;
            let message = format!(
                "{} has a negative upper bound and no lower one, so it has no limit below; give it LO or MI in BOUNDS",
                quoted(name)
            );
            collector.places.warn("negative upper bound", name, message);
        }
    }
}
