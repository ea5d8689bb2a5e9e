//! Places and distances that are valid, but probably not what was meant.
//!
//! These are rules of thumb, and give only warnings. Each threshold trades slips that go unnoticed against needless
//! warnings about sound data. They use medians and quantiles, which the slips themselves cannot shift.

use wasteopt_base::Remarks;
use wasteopt_base::text::{number, quoted};

use crate::geo::geography::Geography;
use crate::geo::links::{Measure, Pair};
use crate::geo::place::{Place, Space};
use crate::tables::validated::table::Table;

/// The spread of some places is the distance from their middle within which this share of them lies.
const SPREAD_SHARE: f64 = 0.75;
/// No waste network spreads over more km, or has longer links for the most part, so such figures are metres.
const MOST_KM: f64 = 2000.0;
/// No road is this many times its straight line, while metres make it over a thousand times.
const MOST_DETOUR: f64 = 100.0;
/// This many links are enough to tell their unit.
const SAMPLE_LINKS: usize = 2000;

/// Most places of a large country lie within this many degrees of its middle.
const WIDEST_DEGREES: f64 = 5.0;
/// Degrees lie at least this many times their spread from the origin.
const SPREADS_FROM_ORIGIN: f64 = 10.0;
/// With fewer places than this, none is taken for an outlier when degrees are told from km.
const FEWEST_FOR_OUTLIERS: usize = 8;

/// A table with this many places has a middle of its own.
const FEWEST_FOR_OWN_MIDDLE: usize = 5;
/// A place further than this from its table's own middle is suspected of a mistyped digit.
const OWN_REACH: Reach = Reach { spreads: 15.0, least_km: 5.0 };
/// A few rows, such as landfills, may rightly lie far outside the town, so they get more room around its middle.
const COMMON_REACH: Reach = Reach { spreads: 30.0, least_km: 150.0 };
/// A place is suspected of swapped coordinates beyond this many km and this many spreads together,
const SWAP_KM: f64 = 100.0;
const SWAP_SPREADS: f64 = 10.0;
/// if swapping them brings it this many times nearer.
const SWAP_GAIN: f64 = 5.0;
/// More suspects in one table have one cause, and would bury the other warnings.
const MOST_SUSPECTS: usize = 5;

/// A distance as a multiple of a spread, with a floor for places that lie very close together.
struct Reach {
    spreads: f64,
    least_km: f64,
}

impl Reach {
    fn km(&self, spread: f64) -> f64 {
        (self.spreads * spread).max(self.least_km)
    }
}

/// Where some places lie.
#[derive(Clone, Copy)]
struct Cluster {
    middle: Place,
    spread: f64,
}

impl Cluster {
    fn of(places: &[Place], space: Space) -> Self {
        let x = median(places.iter().map(|place| place.x).collect());
        let y = median(places.iter().map(|place| place.y).collect());
        let middle = Place { x, y };
        let distances = places.iter().map(|&place| space.distance(place, middle)).collect();
        Self { middle, spread: quantile(distances, SPREAD_SHARE) }
    }
}

/// 0 if there are no values.
fn quantile(mut values: Vec<f64>, share: f64) -> f64 {
    let Some(last) = values.len().checked_sub(1) else { return 0.0 };
    let (_, value, _) = values.select_nth_unstable_by((last as f64 * share) as usize, f64::total_cmp);
    *value
}

fn median(values: Vec<f64>) -> f64 {
    quantile(values, 0.5)
}

fn places_of(table: &Table) -> impl Iterator<Item = Place> {
    table.rows().filter_map(|row| row.place())
}

/// Warns of `x` and `y` in another unit than km, and of places far from all others.
pub fn check_places(tables: &[Table], space: Space, remarks: &mut Remarks) {
    let places: Vec<Place> = tables.iter().flat_map(places_of).collect();
    let all = Cluster::of(&places, space);
    if space == Space::Plane {
        check_unit(&places, all, remarks);
    }
    drop(places);
    for table in tables {
        check_outliers(table, all, space, remarks);
    }
}

fn check_unit(places: &[Place], cluster: Cluster, remarks: &mut Remarks) {
    if cluster.spread > MOST_KM {
        remarks.warn(format!(
            "places lie {} km from their middle; if `x` and `y` are metres, add `scale: {{x: 0.001, y: 0.001}}`",
            number(cluster.spread.round())
        ));
    }
    if look_like_degrees(places, cluster) {
        remarks.warn(format!(
            "`x` and `y` lie close around {}, {} and look like degrees, but are read as km; if they are longitude and \
             latitude, name them `lon` and `lat`, or add `columns: {{lon: x, lat: y}}` to each table",
            number(cluster.middle.x),
            number(cluster.middle.y)
        ));
    }
}

/// Degrees are fractions that huddle far from the origin, which someone who measures in km puts near the places.
fn look_like_degrees(places: &[Place], Cluster { middle, spread }: Cluster) -> bool {
    let farthest = || places.iter().map(|&place| Space::Plane.distance(place, middle)).fold(0.0, f64::max);
    let spread = if places.len() < FEWEST_FOR_OUTLIERS || spread == 0.0 { farthest() } else { spread };
    let is_on_earth = |lon: f64, lat: f64| lon.abs() <= 180.0 && lat.abs() <= 90.0;
    let fit_on_earth = places.iter().all(|place| is_on_earth(place.x, place.y))
        || places.iter().all(|place| is_on_earth(place.y, place.x));
    let fractions = places.iter().filter(|place| place.x.fract() != 0.0 || place.y.fract() != 0.0).count();
    fit_on_earth
        && 2 * fractions >= places.len()
        && spread > 0.0
        && spread <= WIDEST_DEGREES
        && middle.x.hypot(middle.y) >= SPREADS_FROM_ORIGIN * spread
}

/// `all` is the cluster of the places of all tables.
fn check_outliers(table: &Table, all: Cluster, space: Space, remarks: &mut Remarks) {
    let places: Vec<Place> = places_of(table).collect();
    let (middle, reach) = if places.len() >= FEWEST_FOR_OWN_MIDDLE {
        let own = Cluster::of(&places, space);
        (own.middle, OWN_REACH.km(own.spread.max(all.spread)))
    } else {
        (all.middle, COMMON_REACH.km(all.spread))
    };
    let cause = |place: Place| {
        if space.is_sphere() && looks_swapped(place, all, space) {
            Some("are its longitude and latitude swapped?")
        } else if space.distance(place, middle) > reach {
            Some("is a digit mistyped?")
        } else {
            None
        }
    };
    let suspects = table.rows().zip(places).filter_map(|(row, place)| Some((row, place, cause(place)?)));
    for (row, place, cause) in suspects.take(MOST_SUSPECTS) {
        let km = number(space.distance(place, all.middle).round());
        remarks.warn(format!("{}: {} lies {km} km from the other places; {cause}", row.locate(), quoted(&row.id())));
    }
}

fn looks_swapped(place: Place, all: Cluster, space: Space) -> bool {
    let away = space.distance(place, all.middle);
    let swapped = Place { x: place.y, y: place.x };
    away > SWAP_KM + SWAP_SPREADS * all.spread && space.distance(swapped, all.middle) < away / SWAP_GAIN
}

/// Warns of distances in metres: by their straight lines where there are places, else by their size.
pub fn check_link_distances(tables: &[Table], geography: &Geography, remarks: &mut Remarks) {
    let links = &geography.links;
    let node = |end: usize| tables.iter().find_map(|table| Some(table.row(table.position(&links.ids[end])?).node()));
    let detour = |pair: &Pair| {
        let straight = geography.straight(&node(pair.from)?, &node(pair.to)?)?;
        (straight > 0.0).then(|| pair.value / straight)
    };
    let sample: Vec<Pair> = links.pairs(Measure::Distance).take(SAMPLE_LINKS).collect();
    let detours: Vec<f64> = sample.iter().filter_map(detour).collect();
    let in_metres = if detours.is_empty() {
        median(sample.iter().map(|pair| pair.value).collect()) > MOST_KM
    } else {
        median(detours) > MOST_DETOUR
    };
    if in_metres {
        let cure = "if so, add `scale: {distance: 0.001}`";
        remarks.warn(format!("the distances in `links` look like metres, but are read as km; {cure}"));
    }
}
