//! Numbers in plans. One that is left out reads as NaN, so that the checker can name it or a completion fill it in.

use serde::Serializer;

/// The default of a number that a complete plan must state.
pub fn missing() -> f64 {
    f64::NAN
}

/// The default of a share.
pub fn one() -> f64 {
    1.0
}

/// Writes `2` for 2.0.
pub fn whole<S: Serializer>(value: &f64, serializer: S) -> Result<S::Ok, S::Error> {
    if value.fract() == 0.0 { serializer.serialize_i64(*value as i64) } else { serializer.serialize_f64(*value) }
}
