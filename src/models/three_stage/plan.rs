//! The plan of `three-stage`.

use serde::{Deserialize, Serialize};
use serde_json::Value;
use wasteopt_data::{Field, Kind, TableSpec};

use crate::models::shared::plan_numbers;

/// The open facilities, and what flows where.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Plan {
    /// The ids of the open stations, plants and landfills.
    pub open: Vec<String>,
    /// The flows.
    pub flows: Vec<Flow>,
}

/// Waste carried over one link.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Flow {
    /// A source, a station or a plant.
    pub from: String,
    /// A facility of a later level.
    pub to: String,
    /// In the unit of the sources' waste.
    #[serde(default = "plan_numbers::missing")]
    pub amount: f64,
}

pub(super) const TABLES: &[TableSpec] = &[
    TableSpec::new("open", &[Field::ID]),
    TableSpec::new(
        "flows",
        &[
            Field::new("from", Kind::Text, "").required(),
            Field::new("to", Kind::Text, "").required(),
            Field::new("amount", Kind::Number, ""),
        ],
    ),
];

/// Changes each item of a plan's `open`, which is an id in JSON and a row in a table.
pub(super) fn map_open(mut plan: Value, change: fn(&Value) -> Value) -> Value {
    plan["open"] = plan["open"].as_array().into_iter().flatten().map(change).collect();
    plan
}
