//! The random keys of Hashemi-Amiri et al., 4.3: numbers from 0 to below 1.
//!
//! Each bin has the three of their Table 4, and a fourth for whether it is emptied if it need not be. After those, each
//! delivering vehicle has the two of Table 6 for each plant. Where the paper draws a whole number, a key is rounded.

use crate::models::routing::data::Routing;

// A bin's keys.
pub const CENTRE: usize = 0;
pub const VEHICLE: usize = 1;
pub const TURN: usize = 2;
pub const EMPTIED: usize = 3;
pub const PER_BIN: usize = 4;

// A delivering vehicle's keys for one plant.
pub const VISITED: usize = 0;
pub const VISIT_TURN: usize = 1;
pub const PER_PLANT: usize = 2;

/// A row of `vehicles` may count millions. It gets keys for one vehicle for each bin, or for this many if that is more,
/// as a few bins can still fill many small delivering vehicles.
const COPIES_ALWAYS_ALLOWED: usize = 50;

/// A key as a choice between yes and no.
pub fn is_yes(key: f64) -> bool {
    key >= 0.5
}

/// A key as a choice among options, each with an equal part of its range. `None` if there are none.
pub fn pick<T>(key: f64, options: &[T]) -> Option<&T> {
    options.get((key * options.len() as f64) as usize)
}

/// The single vehicles that keys stand for.
pub struct Fleet {
    /// Each one's row of `vehicles`.
    pub collecting: Vec<usize>,
    pub delivering: Vec<usize>,
    /// Positions in `collecting`, for each centre that has any.
    pub by_centre: Vec<Vec<usize>>,
}

impl Fleet {
    pub fn new(data: &Routing) -> Self {
        let most_copies = data.bins.len().max(COPIES_ALWAYS_ALLOWED);
        let copies = |row: usize| std::iter::repeat_n(row, (data.vehicles[row].count as usize).min(most_copies));
        let collecting: Vec<usize> = data.fleet(true).flat_map(copies).collect();
        let delivering = data.fleet(false).flat_map(copies).collect();
        let mut by_centre = vec![Vec::new(); data.centres.len()];
        for (truck, &row) in collecting.iter().enumerate() {
            by_centre[data.vehicles[row].centre].push(truck);
        }
        by_centre.retain(|trucks| !trucks.is_empty());
        Self { collecting, delivering, by_centre }
    }
}
