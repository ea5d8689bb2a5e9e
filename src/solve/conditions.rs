//! What a result's claims depend on besides the instance, in words.

use serde_json::Value;
use wasteopt_base::text::{list, number};

/// " with Quay closed and cost at most 300", from a result's recorded options; empty if nothing was asked.
pub fn conditions(options: &Value) -> String {
    let given = |option: &str| options[option].as_array().into_iter().flatten();
    let mut parts = Vec::new();
    for (option, state) in [("open", "open"), ("close", "closed")] {
        parts.extend(given(option).filter_map(Value::as_str).map(|id| format!("{id} {state}")));
    }
    for (option, relation) in [("at_most", "at most"), ("at_least", "at least")] {
        let limit = |pair: &Value| Some(format!("{} {relation} {}", pair[0].as_str()?, number(pair[1].as_f64()?)));
        parts.extend(given(option).filter_map(limit));
    }
    parts.extend(given("set").filter_map(Value::as_str).map(str::to_owned));
    if parts.is_empty() { String::new() } else { format!(" with {}", list(parts)) }
}
