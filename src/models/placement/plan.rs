//! The plan of `station-placement`.

use serde::{Deserialize, Serialize};
use wasteopt_data::{Field, Kind, Node, Place, Space, TableSpec};

pub use crate::models::shared::assignment::Assignment;
use crate::models::shared::{assignment, plan_numbers};

/// Which stations are open, whom they serve, and where they haul.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Plan {
    /// The open stations.
    pub stations: Vec<Station>,
    /// Every source's station.
    pub assignments: Vec<Assignment>,
    /// Empty if the instance has no landfills.
    pub hauls: Vec<Haul>,
    /// What goes straight to a landfill, with `direct_haul`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub direct: Vec<Direct>,
}

/// A source, or a share of it, sent straight to a landfill.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Direct {
    /// The source's id.
    pub source: String,
    /// The landfill's id.
    pub landfill: String,
    /// The share of the source's waste; 1 unless given.
    #[serde(default = "plan_numbers::one")]
    pub share: f64,
}

/// An open station. One that was placed freely has the instance's kind of coordinates.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Station {
    /// Its id.
    pub id: String,
    /// km east.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub x: Option<f64>,
    /// km north.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub y: Option<f64>,
    /// Longitude.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lon: Option<f64>,
    /// Latitude.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lat: Option<f64>,
}

/// Waste that a station sends to a landfill.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Haul {
    /// The station's id.
    pub station: String,
    /// The landfill's id.
    pub landfill: String,
    /// A day.
    #[serde(default = "plan_numbers::missing")]
    pub tonnes: f64,
}

pub(super) const TABLES: &[TableSpec] = TABLES_WITH_DIRECT.split_at(3).0;
pub(super) const TABLES_WITH_DIRECT: &[TableSpec] = &[
    TableSpec::new("stations", &[Field::ID]).placed(),
    assignment::TABLE,
    TableSpec::new(
        "hauls",
        &[
            Field::new("station", Kind::Text, "").required(),
            Field::new("landfill", Kind::Text, "").required(),
            Field::new("tonnes", Kind::Number, ""),
        ],
    ),
    TableSpec::new(
        "direct",
        &[
            Field::new("source", Kind::Text, "").required(),
            Field::new("landfill", Kind::Text, "").required(),
            Field::new("share", Kind::Number, ""),
        ],
    ),
];

impl Station {
    pub(super) fn named(id: String) -> Self {
        Self { id, ..Self::default() }
    }

    pub(super) fn placed(node: &Node, space: Space) -> Self {
        let named = Self::named(node.id.to_string());
        let (x, y) = node.place.map(|place| (place.x, place.y)).unzip();
        if space.is_sphere() { Self { lon: x, lat: y, ..named } } else { Self { x, y, ..named } }
    }

    /// It has no place unless it has both coordinates of this space, with a latitude that exists.
    pub(super) fn node(&self, space: Space) -> Node {
        let pair =
            if space.is_sphere() { self.lon.zip(self.lat.filter(|lat| lat.abs() <= 90.0)) } else { self.x.zip(self.y) };
        Node { id: self.id.as_str().into(), place: pair.map(|(x, y)| Place { x, y }) }
    }
}
