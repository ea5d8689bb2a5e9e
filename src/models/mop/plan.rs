//! The plan of a MILP file.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use serde_json::json;

/// The plan of a `.mop`, `.mps` or `.lp` file.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Plan {
    /// By column, without the zeros.
    #[serde(serialize_with = "tidily")]
    pub values: IndexMap<String, f64>,
}

fn tidily<S: serde::Serializer>(values: &IndexMap<String, f64>, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(values.iter().map(|(name, &value)| {
        (name, if value.fract() == 0.0 && value.abs() < 1e15 { json!(value as i64) } else { json!(value) })
    }))
}
