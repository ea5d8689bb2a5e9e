//! What a weighted sum of the objectives pays for each thing that a truck does.

use crate::models::collection::data::{Drive, Figures, Vehicle};

#[derive(Clone, Copy, Debug, Default)]
pub struct Rates {
    pub per_minute: f64,
    pub per_km: f64,
    pub per_shift: f64,
    /// For each unit of money in fees.
    pub per_fee: f64,
}

impl Rates {
    /// The weight on the number of vehicles is left to the caller.
    pub fn of(weights: Figures, vehicle: &Vehicle) -> Self {
        Self {
            per_minute: weights.time + weights.cost * vehicle.minute_cost,
            per_km: weights.cost * vehicle.km_cost,
            per_shift: weights.cost * vehicle.shift_cost,
            per_fee: weights.cost,
        }
    }

    /// The drive must be finite.
    #[inline]
    pub fn of_drive(self, drive: Drive) -> f64 {
        self.per_minute * drive.minutes + self.per_km * drive.km
    }
}
