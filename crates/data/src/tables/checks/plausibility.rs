//! Input that is valid, but probably not what was meant.

use wasteopt_base::Remarks;
use wasteopt_base::text::{number, quoted};

use crate::formats::sheet::{Column, Sheet};
use crate::geo::geography::{Geography, Place, Space};
use crate::geo::links::Measure;
use crate::tables::validated::table::Table;

const TOTAL_WORDS: [&str; 14] = [
    "total",
    "totals",
    "totale",
    "totali",
    "totaal",
    "totaux",
    "sum",
    "summe",
    "gesamt",
    "insgesamt",
    "suma",
    "grand",
    "合计",
    "总计",
];

/// Drops a first or last row that is labelled as a total and adds up; warns of one that only looks it.
pub fn drop_total_row(sheet: &mut Sheet, id: Column, amounts: &[Column], remarks: &mut Remarks) {
    let rows = sheet.rows();
    let says_total = |row: usize| {
        let label = sheet.cell(row, id).to_lowercase();
        label.split(|c: char| !c.is_alphanumeric()).next().is_some_and(|word| TOTAL_WORDS.contains(&word))
    };
    let adds_up = |row: usize, precision: f64| {
        amounts.iter().any(|&column| {
            let value = |row: usize| sheet.number(row, column).ok().flatten().unwrap_or_default();
            let others = (0..rows).filter(|&other| other != row).map(value);
            others.clone().filter(|&value| value > 0.0).count() > 1
                && (others.sum::<f64>() - value(row)).abs() <= precision * value(row)
        })
    };
    let is_computed = |row: usize| {
        amounts
            .iter()
            .any(|&column| sheet.is_unsaved_formula(row, column) && sheet.cell(row, column).starts_with("=SUM("))
    };
    let ends = if rows > 2 { vec![rows - 1, 0] } else { Vec::new() };
    if let Some(&total) = ends
        .iter()
        .find(|&&row| (says_total(row) || sheet.cell(row, id).is_empty()) && (adds_up(row, 5e-3) || is_computed(row)))
    {
        remarks.warn(format!("{}: this row holds the totals of the others and was left out", sheet.locate_row(total)));
        sheet.retain(&(0..rows).map(|row| row != total).collect::<Vec<_>>());
    } else if let Some(row) =
        (0..rows).find(|&row| says_total(row) || (rows > 5 && ends.contains(&row) && adds_up(row, 1e-6)))
    {
        remarks.warn(format!(
            "{}: {} looks like a row of totals, but was read like any other",
            sheet.locate_row(row),
            quoted(sheet.cell(row, id))
        ));
    }
}

fn quantile(mut values: Vec<f64>, share: f64) -> f64 {
    let Some(last) = values.len().checked_sub(1) else { return 0.0 };
    *values.select_nth_unstable_by((last as f64 * share) as usize, f64::total_cmp).1
}

/// Tells rows of the same name apart, as `market`, `market (2)` and so on.
pub(crate) fn number_repeats(names: &mut [Option<wasteopt_base::Id>], sheet: &Sheet, remarks: &mut Remarks) {
    let (mut counts, mut changed) = (rustc_hash::FxHashMap::default(), Vec::new());
    for name in names.iter_mut().flatten() {
        let count = counts.entry(name.clone()).and_modify(|count| *count += 1).or_insert(1_usize);
        if *count > 1 {
            *name = format!("{name} ({count})").into();
            changed.push(name.clone());
        }
    }
    if let Some(first) = changed.first() {
        remarks.warn(format!(
            "{}: {} rows repeat a name; all count, under ids such as {}",
            sheet.locate_header(),
            changed.len(),
            quoted(first)
        ));
    }
}

/// The middle of some places, and the distance within which most of them lie.
fn cluster(places: &[Place], space: Space) -> (Place, f64) {
    let median = |axis: fn(&Place) -> f64| quantile(places.iter().map(axis).collect(), 0.5);
    let middle = Place { x: median(|place| place.x), y: median(|place| place.y) };
    (middle, quantile(places.iter().map(|&place| space.distance(place, middle)).collect(), 0.75))
}

/// Degrees are fractions that huddle far from the origin, which someone who measures in km puts near the places.
fn look_like_degrees(places: &[Place], middle: Place, spread: f64) -> bool {
    /// Most places of a large country lie within this many degrees of its middle.
    const WIDEST: f64 = 5.0;
    /// How many times their spread the places lie from the origin, at least.
    const REMOTE: f64 = 10.0;
    /// With fewer places than this, none is taken for an outlier.
    const FEW: usize = 8;
    let farthest = || places.iter().map(|&place| Space::Plane.distance(place, middle)).fold(0.0, f64::max);
    let spread = if places.len() < FEW || spread == 0.0 { farthest() } else { spread };
    let fit =
        |x_limit: f64, y_limit: f64| places.iter().all(|place| place.x.abs() <= x_limit && place.y.abs() <= y_limit);
    let fractions = places.iter().filter(|place| place.x.fract() != 0.0 || place.y.fract() != 0.0).count();
    (fit(180.0, 90.0) || fit(90.0, 180.0))
        && 2 * fractions >= places.len()
        && spread > 0.0
        && spread <= WIDEST
        && middle.x.hypot(middle.y) >= REMOTE * spread
}

pub fn check_places(tables: &[Table], space: Space, remarks: &mut Remarks) {
    let places_of = |table: &Table| table.rows().filter_map(|row| row.node().place).collect::<Vec<_>>();
    let all: Vec<Place> = tables.iter().flat_map(places_of).collect();
    let (middle, spread) = cluster(&all, space);
    if space == Space::Plane && spread > 2000.0 {
        remarks.warn(format!(
            "places lie {} km from their middle; if `x` and `y` are metres, add `scale: {{x: 0.001, y: 0.001}}`",
            number(spread.round())
        ));
    }
    if space == Space::Plane && look_like_degrees(&all, middle, spread) {
        remarks.warn(format!(
            "`x` and `y` lie close around {}, {} and look like degrees, but are read as km; if they are longitude and \
             latitude, name them `lon` and `lat`, or add `columns: {{lon: x, lat: y}}` to each table",
            number(middle.x),
            number(middle.y)
        ));
    }
    drop(all);
    for table in tables {
        let places = places_of(table);
        // A few rows, such as landfills, may rightly lie far outside the town.
        let (own_middle, reach) = match cluster(&places, space) {
            (own_middle, own_spread) if places.len() >= 5 => (own_middle, (15.0 * own_spread.max(spread)).max(5.0)),
            _ => (middle, (30.0 * spread).max(150.0)),
        };
        let suspects = table.rows().zip(places).filter_map(|(row, place)| {
            let (away, swapped) =
                (space.distance(place, middle), space.distance(Place { x: place.y, y: place.x }, middle));
            let cause = if space.is_sphere() && away > 100.0 + 10.0 * spread && swapped < away / 5.0 {
                "are its longitude and latitude swapped?"
            } else if space.distance(place, own_middle) > reach {
                "is a digit mistyped?"
            } else {
                return None;
            };
            Some(format!(
                "{}: {} lies {} km from the other places; {cause}",
                row.locate(),
                quoted(&row.id()),
                number(away.round())
            ))
        });
        suspects.take(5).for_each(|warning| remarks.warn(warning));
    }
}

pub fn check_link_distances(tables: &[Table], geography: &Geography, remarks: &mut Remarks) {
    let node = |id: &str| tables.iter().find_map(|table| Some(table.row(table.position(id)?).node()));
    let sample: Vec<_> = geography.links.all().filter(|link| link.0 == Measure::Distance as usize).take(2000).collect();
    let detour = |&(_, from, to, km): &(usize, &wasteopt_base::Id, &wasteopt_base::Id, f64)| {
        Some(km / geography.straight(&node(from)?, &node(to)?).filter(|&km| km > 0.0)?)
    };
    let detours: Vec<f64> = sample.iter().filter_map(detour).collect();
    let in_metres = if detours.is_empty() {
        quantile(sample.iter().map(|link| link.3).collect(), 0.5) > 2000.0
    } else {
        quantile(detours, 0.5) > 100.0
    };
    if in_metres {
        remarks.warn(
            "the distances in `links` look like metres, but are read as km; if so, add `scale: {distance: 0.001}`"
                .into(),
        );
    }
}
