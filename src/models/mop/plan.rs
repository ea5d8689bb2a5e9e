//! The plan of a MILP file.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use serde_json::json;

/// Whole numbers below this are written without a decimal point; every reader of JSON holds them exactly.
const SHOWN_WHOLE: f64 = 1e15;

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
        (name, if value.fract() == 0.0 && value.abs() < SHOWN_WHOLE { json!(value as i64) } else { json!(value) })
    }))
}
