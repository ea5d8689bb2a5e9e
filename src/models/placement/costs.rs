//! What follows from the data for one station or one tonne. The checker does its own arithmetic.

use super::data::Placement;
use crate::models::shared::fewest_to_hold;

impl Placement {
    /// Collecting and processing one t/day for the whole period; infinite without a link.
    pub fn tonne_cost(&self, source: usize, station: usize) -> f64 {
        self.days * (self.collection.at(source, station) + self.terms[station].processing_cost)
    }

    /// Hauling one t/day for the whole period; infinite without a link.
    pub fn haul_cost(&self, station: usize, landfill: usize) -> f64 {
        self.days * self.haul.at(station, landfill)
    }

    pub fn landfills_in_reach(&self, station: usize) -> impl Iterator<Item = usize> + '_ {
        self.landfills.positions().filter(move |&landfill| self.haul.at(station, landfill).is_finite())
    }

    /// No plan has fewer open stations, as their capacities would not hold the waste.
    pub fn fewest_stations(&self) -> f64 {
        fewest_to_hold(self.total_waste(), self.terms.iter().map(|terms| terms.capacity)).max(1) as f64
    }
}
