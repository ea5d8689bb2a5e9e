//! The plan of `underground`.

use serde::{Deserialize, Serialize};
use wasteopt_data::{Field, Kind, TableSpec};

use crate::models::shared::plan_numbers;

/// The feeder pipes and the open hubs. A station is open when a hub names it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Plan {
    /// Every source's hub.
    pub assignments: Vec<Assignment>,
    /// The open hubs.
    pub hubs: Vec<Hub>,
}

/// A feeder pipe.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Assignment {
    /// The source's id.
    pub source: String,
    /// The hub's id.
    pub hub: String,
}

/// An open hub.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Hub {
    /// Its id.
    pub id: String,
    /// The station at the end of its trunk pipe.
    #[serde(default)]
    pub station: String,
    /// A whole number in a valid plan.
    #[serde(default = "plan_numbers::missing", serialize_with = "plan_numbers::whole")]
    pub devices: f64,
}

pub(super) const TABLES: &[TableSpec] = &[
    TableSpec::new(
        "assignments",
        &[Field::new("source", Kind::Text, "").required(), Field::new("hub", Kind::Text, "").required()],
    ),
    TableSpec::new(
        "hubs",
        &[Field::ID, Field::new("station", Kind::Text, ""), Field::new("devices", Kind::Number, "")],
    ),
];
