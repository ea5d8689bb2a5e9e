//! `roads`, and the parameters for distances without them.

use std::path::Path;

use serde_json::json;
use wasteopt_base::text::{list, quoted};
use wasteopt_base::{Error, Remarks, Result};
use wasteopt_roads::{By, CLASSES, Options, Roads, Truck};

use super::parameters::Parameters;
use super::value::Value;
use crate::formats::readers::source::existing_path;
use crate::formats::yaml::Yaml;
use crate::geo::lines::Lines;
use crate::geo::place::{Place, Space};
use crate::geo::streets::Streets;
use crate::tables::schema::{Kind, TRUCK_KEYS, WAYS};

pub const ROADS: &str = "roads";
/// In km. A place further from every road is more likely a slip, or outside the extract, than a place without a road.
const USUAL_SNAP: f64 = 1.0;
/// In km/h. With less, the time of a long drive would not fit its counter.
const LEAST_SPEED: f64 = 1.0;

pub fn lines(parameters: &Parameters, space: Space) -> Result<Lines> {
    let is_manhattan = parameters.added("metric").and_then(Value::text) == Some("manhattan");
    if is_manhattan && space.is_sphere() {
        let problem =
            "`metric`: `manhattan` is for places in `x` and `y`; with `lon` and `lat`, use `detour` or `roads`";
        return Err(Error::at(parameters.origin("metric"), problem));
    }
    Ok(Lines { detour: parameters.added("detour").and_then(Value::number).unwrap_or(1.0), is_manhattan })
}

/// `origins` are the instance's places, each with where it was given.
pub fn streets(
    node: &Yaml,
    folder: &Path,
    threads: usize,
    origins: impl Iterator<Item = (Place, String)>,
    remarks: &mut Remarks,
) -> Result<Streets> {
    if node.is_map() {
        node.expect_keys("key", &["file", "by", "truck", "speeds", "snap"])?;
    }
    let path = existing_path(if node.is_map() { node.require("file")? } else { node }, folder)?;
    let snap = positive(node.get("snap"))?.unwrap_or(USUAL_SNAP);
    let roads = Roads::open(&path, options(node, remarks)?)?;
    remarks.files.push(path);
    Ok(Streets::new(roads, snap, threads, origins))
}

/// The reverse of [`streets`], with a path that holds from any folder.
pub fn described(streets: &Streets) -> serde_json::Value {
    let path = streets.roads.path();
    let Options { by, truck, speeds } = streets.roads.options();
    let changed = CLASSES.iter().zip(speeds).filter(|((_, usual), speed)| usual != *speed);
    json!({
        "file": std::path::absolute(path).as_deref().unwrap_or(path).to_string_lossy(),
        "by": if *by == By::Time { "time" } else { "distance" },
        "truck": {"weight": truck.weight, "height": truck.height, "width": truck.width},
        "speeds": changed.map(|((class, _), &speed)| (*class, speed)).collect::<serde_json::Value>(),
        "snap": streets.snap,
    })
}

fn positive(node: Option<&Yaml>) -> Result<Option<f64>> {
    Ok(node.map(|node| Value::of_node(Kind::Positive, node)).transpose()?.and_then(|value| value.number()))
}

fn options(node: &Yaml, remarks: &mut Remarks) -> Result<Options> {
    let mut options = Options::default();
    if let Some(by) = node.get("by")
        && Value::of_node(Kind::Choice(&WAYS), by)?.text() == Some("distance")
    {
        options.by = By::Distance;
    }
    if let Some(truck) = node.get("truck") {
        options.truck = truck_of(truck, remarks)?;
    }
    if let Some(speeds) = node.get("speeds") {
        let classes = CLASSES.map(|(name, _)| name);
        speeds.expect_keys("kind of road", &classes)?;
        for (class, speed) in classes.into_iter().zip(&mut options.speeds) {
            *speed = positive(speeds.get(class))?.unwrap_or(*speed);
            if *speed < LEAST_SPEED {
                return Err(speeds.require(class)?.error(format!("it must be at least {LEAST_SPEED} km/h")));
            }
        }
    }
    Ok(options)
}

fn truck_of(node: &Yaml, remarks: &mut Remarks) -> Result<Truck> {
    /// No truck on a public road has more tonnes or metres, so such figures are in other units.
    const LARGEST: [f64; 3] = [200.0, 6.0, 5.0];
    node.expect_keys("key", &TRUCK_KEYS)?;
    let [weight, height, width] = TRUCK_KEYS.map(|key| positive(node.get(key)));
    let sizes = [weight?, height?, width?];
    let too_large = (0..sizes.len()).filter(|&size| sizes[size] > Some(LARGEST[size]));
    let too_large: Vec<String> = too_large.map(|size| quoted(TRUCK_KEYS[size])).collect();
    if !too_large.is_empty() {
        remarks.warn(format!("{}: no truck has such a {}; they are read as t and m", node.spot, list(too_large)));
    }
    let [weight, height, width] = sizes;
    Ok(Truck { weight, height, width })
}
