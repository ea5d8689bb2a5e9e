//! The plan of `collection`.

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::{Value, json};
use wasteopt_data::{Field, Kind, TableSpec};

use crate::models::shared::generator::with;
use crate::models::shared::plan_numbers::{one, whole};
use crate::models::shared::trip_rows::{TripRows, by_trip, items};

/// The shifts of all days.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Plan {
    /// In any order.
    pub shifts: Vec<Shift>,
}

/// One truck's work on one day.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Shift {
    /// Counted from 1.
    #[serde(default = "one", serialize_with = "whole")]
    pub day: f64,
    /// A row of `vehicles`.
    pub vehicle: String,
    /// The minute at which it leaves its depot. A result has it; without it, any will do.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub leaves: Option<f64>,
    /// Bins and unloading sites, in the order of their visits.
    pub stops: Vec<String>,
    /// The number of stops before the break, or `Some(None)` for no break. A result has it; without it, any will do.
    #[serde(default, skip_serializing_if = "Option::is_none", deserialize_with = "stated", serialize_with = "count")]
    pub break_after: Option<Option<f64>>,
}

/// Tells a null from a field that is left out.
fn stated<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Option<f64>>, D::Error> {
    Option::deserialize(deserializer).map(Some)
}

fn count<S: Serializer>(stops: &Option<Option<f64>>, serializer: S) -> Result<S::Ok, S::Error> {
    match stops.flatten() {
        Some(stops) => whole(&stops, serializer),
        None => serializer.serialize_none(),
    }
}

/// A row for each stop.
pub(super) const TABLES: &[TableSpec] = &[TableSpec::new(
    "shifts",
    &[
        Field::new("shift", Kind::Text, "").required(),
        Field::new("day", Kind::Number, "").or(1.0),
        Field::new("vehicle", Kind::Text, "").required(),
        Field::new("leaves", Kind::TimeOfDay, ""),
        Field::new("break_after", Kind::Number, ""),
        Field::new("stop", Kind::Number, ""),
        Field::new("place", Kind::Text, ""),
    ],
)];

/// A plan's JSON as the rows of [`TABLES`].
pub(super) fn flatten(plan: &Value) -> Value {
    let mut rows = Vec::new();
    for (number, shift) in (1_usize..).zip(items(&plan["shifts"])) {
        let mut head = json!({"shift": number});
        for column in ["day", "vehicle", "leaves", "break_after"] {
            head[column] = shift[column].clone();
        }
        let stops = (1_usize..).zip(items(&shift["stops"]));
        rows.extend(stops.map(|(stop, place)| with(head.clone(), json!({"stop": stop, "place": place}))));
    }
    json!({"shifts": rows})
}

/// The reverse of [`flatten`]. A shift's first row has its times, and an empty cell leaves them open.
pub(super) fn unflatten(tables: &Value) -> Value {
    let shift = |TripRows { head, visits }: TripRows| {
        let mut shift = json!({"stops": visits.iter().map(|row| &row["place"]).collect::<Vec<_>>()});
        for column in ["day", "vehicle", "leaves", "break_after"].into_iter().filter(|column| !head[column].is_null()) {
            shift[column] = head[column].clone();
        }
        shift
    };
    json!({"shifts": by_trip(&tables["shifts"], &["shift", "day", "vehicle"], "place").map(shift).collect::<Value>()})
}
