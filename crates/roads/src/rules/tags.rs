//! Where a truck may drive, pass and turn.

use super::options::{CLASSES, Options, Truck};
use super::quantities::{km_per_hour, metres, tonnes};
use crate::osm::Tags;

/// The first of these that is present decides.
const ACCESS_KEYS: [&str; 5] = ["hgv", "motorcar", "motor_vehicle", "vehicle", "access"];
const ALLOWING: [&str; 6] = ["yes", "permissive", "designated", "destination", "delivery", "customers"];
/// The barriers that cannot be opened or driven over.
#[rustfmt::skip]
const SOLID_BARRIERS: [&str; 22] = [
    "bollard", "block", "jersey_barrier", "planter", "log", "debris", "barrier_board", "tank_trap", "bus_trap", "chain",
    "rope", "wall", "fence", "hedge", "ditch", "cycle_barrier", "motorcycle_barrier", "stile", "horse_stile",
    "turnstile", "full-height_turnstile", "kissing_gate",
];
/// A truck that is exactly as large as a limit passes, also after a change of units.
const FITTING: f64 = 1e-9;

/// A way that the truck may use.
#[derive(Clone, Copy, Debug)]
pub struct Road {
    /// A position in [`CLASSES`].
    pub class: u8,
    /// In km/h along the way's nodes, and against them; 0 where that is not allowed.
    pub speeds: [f64; 2],
    /// Whether a place may be put on it.
    pub allows_stops: bool,
}

fn items(list: &str) -> impl Iterator<Item = &str> {
    list.split(';').map(str::trim)
}

/// `None` if no tag says.
fn has_access(tags: Tags) -> Option<bool> {
    tags.first_of(&ACCESS_KEYS).map(|value| items(value).any(|item| ALLOWING.contains(&item)))
}

fn fits(tags: Tags, truck: Truck) -> bool {
    let is_within = |own: Option<f64>, keys: [&str; 2], parse: fn(&str) -> Option<f64>| {
        own.is_none_or(|own| tags.first_of(&keys).and_then(parse).is_none_or(|limit| own <= limit + FITTING))
    };
    is_within(truck.weight, ["maxweight:hgv", "maxweight"], tonnes)
        && is_within(truck.height, ["maxheight:hgv", "maxheight"], metres)
        && is_within(truck.width, ["maxwidth:hgv", "maxwidth"], metres)
}

pub fn road(tags: Tags, options: &Options) -> Option<Road> {
    let highway = tags.get("highway")?;
    let class = CLASSES.iter().position(|(name, _)| *name == highway)?;
    if has_access(tags) == Some(false) || !fits(tags, options.truck) {
        return None;
    }
    let is_one_way_by_kind = highway == "motorway" || matches!(tags.get("junction"), Some("roundabout" | "circular"));
    let (along, against) = match tags.get("oneway") {
        Some("reversible") => return None,
        Some("yes" | "1" | "true") => (true, false),
        Some("-1" | "reverse") => (false, true),
        Some("no" | "0" | "false") => (true, true),
        _ => (true, !is_one_way_by_kind),
    };
    let speed = |is_allowed: bool, own_key: &str| {
        let limits = [tags.first_of(&[own_key, "maxspeed"]), tags.get("maxspeed:hgv")];
        let speed = limits.into_iter().flatten().filter_map(km_per_hour).fold(options.speeds[class], f64::min);
        if is_allowed { speed } else { 0.0 }
    };
    Some(Road {
        class: class as u8,
        speeds: [speed(along, "maxspeed:forward"), speed(against, "maxspeed:backward")],
        allows_stops: !highway.starts_with("motorway") && tags.get("tunnel").is_none_or(|tunnel| tunnel == "no"),
    })
}

/// Whether a node stops the truck.
pub fn blocks(tags: Tags, truck: Truck) -> bool {
    let is_shut = |barrier: &str| !has_access(tags).unwrap_or(!SOLID_BARRIERS.contains(&barrier));
    tags.get("barrier").is_some_and(is_shut) || !fits(tags, truck)
}

/// What a restriction says of its turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    No,
    Only,
}

/// `None` unless the relation restricts a truck's turns.
pub fn restriction(tags: Tags) -> Option<Verdict> {
    let own = match tags.get("type")? {
        "restriction:hgv" => tags.first_of(&["restriction:hgv", "restriction"]),
        "restriction" => tags.get("restriction:hgv"),
        _ => return None,
    };
    let is_excepted = tags.get("except").is_some_and(|list| items(list).any(|item| ACCESS_KEYS.contains(&item)));
    let rule = own.or(tags.get("restriction").filter(|_| !is_excepted))?;
    match rule.split_once('_')? {
        // It forbids nothing while the light is green.
        _ if rule.ends_with("_on_red") => None,
        ("no", _) => Some(Verdict::No),
        ("only", _) => Some(Verdict::Only),
        _ => None,
    }
}
