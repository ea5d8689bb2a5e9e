//! A way's length and time as one whole number.
//!
//! What decides stands in the high half, and what breaks ties in the low one. Sums are exact, so a pair has the same
//! result from whichever end it is searched, and whatever other places there are.

use crate::rules::options::By;

/// Centimetres and milliseconds. Either half holds a drive around the earth.
pub type Cost = u64;

pub const NO_WAY: Cost = Cost::MAX;
pub const CM_PER_KM: f64 = 1e5;
const MS_PER_HOUR: f64 = 3.6e6;
const MS_PER_MINUTE: f64 = 6e4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Drive {
    pub km: f64,
    pub minutes: f64,
}

/// Of `cm` at `speed` km/h.
pub fn of(cm: u32, speed: f64, by: By) -> Cost {
    let ms = (f64::from(cm) / CM_PER_KM / speed * MS_PER_HOUR).round() as u32;
    let (deciding, other) = if by == By::Time { (ms, cm) } else { (cm, ms) };
    Cost::from(deciding) << u32::BITS | Cost::from(other)
}

pub fn drive(cost: Cost, by: By) -> Option<Drive> {
    let (deciding, other) = ((cost >> u32::BITS) as u32, cost as u32);
    let (ms, cm) = if by == By::Time { (deciding, other) } else { (other, deciding) };
    (cost != NO_WAY).then(|| Drive { km: f64::from(cm) / CM_PER_KM, minutes: f64::from(ms) / MS_PER_MINUTE })
}
