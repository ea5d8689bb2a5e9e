//! The driving times among all of a model's places, and the warnings about their sources.

use wasteopt_base::Result;
use wasteopt_data::{Matrix, Measure, Node, Tables};

use crate::models::shared::common_unit;

pub const MINUTES_PER_HOUR: f64 = 60.0;
/// A drive of more units than this makes sums in which one unit is within the tolerances of a proof.
const MOST_GRAINS: f64 = 1e5;

/// A link's `time`, else the road's, else that of the distance at `speed`. The model must have a table of `bins`.
///
/// `legs` are the pairs of tables on which links that are only partly listed draw a warning, with their words.
pub fn minutes(tables: &Tables, nodes: &[Node], legs: &[(&str, &str, &str)]) -> Result<Matrix> {
    let geography = tables.geography();
    let has_places = nodes.iter().any(|node| node.place.is_some());
    let needs_speed = geography.roads().is_none() && (has_places || !geography.has(Measure::Time));
    if needs_speed {
        tables.number("speed")?;
    }
    if has_places {
        for (from, to, words) in legs {
            tables.warn_if_partly_listed(&tables.table(from).nodes(), &tables.table(to).nodes(), Measure::Time, words);
        }
    } else if !geography.has_links() {
        let first_bin = tables.table("bins").row(0);
        return Err(first_bin.error("id", "there are no places (`lon`, `lat` or `x`, `y`) and no `links`"));
    }
    let minutes_per_km = tables.optional("speed").map(|speed| MINUTES_PER_HOUR / speed);
    let mut minutes = geography.figures(nodes, nodes, Measure::Time, minutes_per_km)?;
    for node in 0..nodes.len() {
        minutes.set(node, node, 0.0);
    }
    Ok(minutes)
}

/// A unit of which all times are multiples, if they have one that is not lost in their sums.
pub fn grain(minutes: &Matrix) -> Option<f64> {
    let drives = minutes.values().iter().copied().filter(|drive| drive.is_finite());
    common_unit(drives.clone()).filter(|&unit| drives.clone().all(|drive| drive <= MOST_GRAINS * unit))
}

/// `legs` are the tables between which a vehicle drives. `counts_km` is whether distances matter besides the times.
pub fn warn_of_unused_links(tables: &Tables, legs: &[(&str, &str)], counts_km: bool) {
    tables.warn_of_unused_links(legs, &[Measure::Time, Measure::Distance]);
    let has_distances = tables.geography().has(Measure::Distance);
    if has_distances && tables.optional("speed").is_none() && !counts_km {
        tables.warn("the `distance` of `links` is not used without `speed`; give that, or remove it".into());
    }
    if tables.geography().roads().is_some() && !has_distances {
        tables.warn_if_stated("speed", "with `roads`, which have their own `speeds`; remove it");
    }
    if legs.iter().any(|(table, _)| tables.table(table).has("x") || tables.table(table).has("lon")) {
        return;
    }
    if !has_distances {
        tables.warn_if_stated("speed", "without places or a `distance` in `links`; give those, or remove it");
    }
    if !tables.has_links_both_ways() {
        tables
            .warn("every link leads one way only; if they hold both ways, add `symmetric: true` to their file".into());
    }
}

/// "07:30", or "07:30:15" where the seconds matter.
pub fn time_of_day(minutes: f64) -> String {
    const SECONDS_PER_MINUTE: f64 = 60.0;
    let seconds = (minutes * SECONDS_PER_MINUTE).round();
    let whole = (seconds / SECONDS_PER_MINUTE).floor();
    let time = format!("{:02}:{:02}", (whole / MINUTES_PER_HOUR).floor(), whole % MINUTES_PER_HOUR);
    match seconds % SECONDS_PER_MINUTE {
        0.0 => time,
        rest => format!("{time}:{rest:02}"),
    }
}
