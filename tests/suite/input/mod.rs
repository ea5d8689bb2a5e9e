//! Tables as people save them, and input that must be refused.

mod drafts;
mod faults;
mod forms;
mod gis;
mod kinds;
mod limits;
mod mutations;
mod round_trips;
mod shaping;
mod unused;
mod vrplib;
mod workbooks;

use serde_json::Value;

use crate::desk::Desk;

/// One station at the origin, so that the cost is Σ waste · distance.
const INSTANCE: &str =
    "format: 1\nmodel: station-placement\nparameters: {days: 1, collection_cost: 1}\nstations: [{id: s, x: 0, y: 0}]\n";

/// A desk with that instance, whose `sources` and further keys are `rest`.
fn desk_with(rest: &str, table: impl AsRef<[u8]>) -> Desk {
    let desk = Desk::new();
    desk.write("instance.yaml", format!("{INSTANCE}sources: {rest}\n"));
    desk.write("t.csv", table);
    desk
}

/// The warnings about the desk's instance, one a line.
fn warnings(desk: &Desk) -> String {
    wasteopt::Instance::load(desk.path("")).unwrap().warnings().join("\n")
}

fn sources(result: &Value) -> Vec<&str> {
    result["plan"]["assignments"].as_array().unwrap().iter().map(|row| row["source"].as_str().unwrap()).collect()
}
