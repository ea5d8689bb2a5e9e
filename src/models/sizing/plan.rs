//! The plan of `station-sizing`.

use serde::{Deserialize, Serialize};
use wasteopt_data::{Field, Kind, TableSpec};

pub use crate::models::shared::assignment::Assignment;
use crate::models::shared::{assignment, plan_numbers};

/// Whom each station serves, and the tanks that it sends. A station is open when it has a tank.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Plan {
    /// Every source's station.
    pub assignments: Vec<Assignment>,
    /// The tanks.
    pub hauls: Vec<Haul>,
}

/// The tanks that a station sends to a disposal site each day.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Haul {
    /// The station's id.
    pub station: String,
    /// The disposal site's id.
    pub site: String,
    /// A whole number in a valid plan.
    #[serde(default = "plan_numbers::missing", serialize_with = "plan_numbers::whole")]
    pub tanks: f64,
    /// In all of those tanks together.
    #[serde(default = "plan_numbers::missing")]
    pub tonnes: f64,
}

pub(super) const TABLES: &[TableSpec] = &[
    assignment::TABLE,
    TableSpec::new(
        "hauls",
        &[
            Field::new("station", Kind::Text, "").required(),
            Field::new("site", Kind::Text, "").required(),
            Field::new("tanks", Kind::Number, ""),
            Field::new("tonnes", Kind::Number, ""),
        ],
    ),
];
