//! What follows from the data for one site or one tonne. The checker does its own arithmetic.
//!
//! A *site* is a station or, with direct haul, a landfill's *gate*. A gate is always open, costs nothing, has no limit,
//! and passes all that it gets to its own landfill. So every method for stations handles direct haul too.

use std::ops::Range;

use super::data::{Placement, Terms};
use crate::models::shared::fewest_to_hold;

const GATE: Terms = Terms { fixed_cost: 0.0, processing_cost: 0.0, capacity: f64::INFINITY };

impl Placement {
    pub fn gates(&self) -> Range<usize> {
        self.stations.len()..self.sites.len()
    }

    /// The landfill, if the site is a gate.
    pub fn behind(&self, site: usize) -> Option<usize> {
        site.checked_sub(self.stations.len())
    }

    pub fn terms_of(&self, site: usize) -> Terms {
        self.terms.get(site).copied().unwrap_or(GATE)
    }

    /// Per tonne; infinite without a link, or beyond the source's reach.
    pub fn collection_to(&self, source: usize, site: usize) -> f64 {
        let (costs, reach, end) = match self.behind(site) {
            Some(landfill) => (&*self.direct, &self.direct_reach, landfill),
            None => (&self.collection, &self.reach, site),
        };
        if reach.allows(source, end) { costs.at(source, end) } else { f64::INFINITY }
    }

    /// Collecting and processing one t/day for the whole period; infinite where that cannot be done.
    pub fn tonne_cost(&self, source: usize, site: usize) -> f64 {
        self.days * (self.collection_to(source, site) + self.terms_of(site).processing_cost)
    }

    /// Hauling one t/day and paying its fee, for the whole period; infinite without a link.
    pub fn haul_cost(&self, site: usize, landfill: usize) -> f64 {
        let haul = match self.behind(site) {
            Some(own) if own == landfill => 0.0,
            Some(_) => f64::INFINITY,
            None => self.haul.at(site, landfill),
        };
        self.days * (haul + self.fees[landfill])
    }

    pub fn landfills_in_reach(&self, site: usize) -> impl Iterator<Item = usize> + '_ {
        self.landfills.positions().filter(move |&landfill| self.haul_cost(site, landfill).is_finite())
    }

    /// No plan has fewer open stations, as their capacities would not hold the waste.
    pub fn fewest_stations(&self) -> f64 {
        if self.direct_haul {
            return 0.0;
        }
        fewest_to_hold(self.total_waste(), self.terms.iter().map(|terms| terms.capacity)).max(1) as f64
    }
}
