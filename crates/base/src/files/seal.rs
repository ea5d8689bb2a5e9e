//! Tying a saved record to the question that it answers.
//!
//! A plan can be checked again, but a bound has to be taken on trust. The seal is a digest of the record and its
//! question, so a record has none that fits if it strayed in from another run, was changed, or is from version 0.1.0,
//! whose bounds could be wrong. It guards against accidents, not against forgery.

use serde_json::Value;

const FIELD: &str = "seal";
/// 64 bits: no accident fits them, and they add little to a record.
const DIGITS: usize = 16;

fn seal_of(record: &Value, question: &Value) -> String {
    super::digest(format!("{question}{record}").as_bytes())[..DIGITS].to_owned()
}

/// The JSON object `record` on one line, with its seal as the last field.
pub fn sealed(mut record: Value, question: &Value) -> String {
    record[FIELD] = seal_of(&record, question).into();
    record.to_string()
}

/// Takes the seal off `record`. Returns whether it had one that fits `question`.
pub fn unseal(record: &mut Value, question: &Value) -> bool {
    let seal = record.as_object_mut().and_then(|fields| fields.shift_remove(FIELD));
    seal.is_some_and(|seal| seal == seal_of(record, question))
}
