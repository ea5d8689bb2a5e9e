//! The rows Σj flow(i,j,m) ≤ waste(i) · y(m): all hubs of a station together take a source's waste once at most.
//!
//! The row that serves the source implies them if the station is open. They tell against one that is open in part, which
//! could otherwise crowd its hubs around the same few sources.

use std::ops::Range;

use crate::models::underground::data::Underground;

/// The rows of one station, among all priced rows.
pub struct ReachRows {
    pub rows: Range<usize>,
    /// By source. One that reaches the station through a single hub needs none, as that hub takes it once anyway.
    row_of: Vec<Option<u32>>,
}

impl ReachRows {
    /// `ways` names a source once for each hub between it and the station. Each row's weight is added to `weights`.
    pub fn new(data: &Underground, ways: impl Iterator<Item = usize>, weights: &mut Vec<f64>) -> Self {
        let mut counts = vec![0_u32; data.sources.len()];
        for source in ways {
            counts[source] += 1;
        }
        let first = weights.len();
        let mut row_of = vec![None; counts.len()];
        for source in data.sources.positions().filter(|&source| counts[source] > 1) {
            row_of[source] = Some(weights.len() as u32);
            weights.push(data.inflow[source]);
        }
        Self { rows: first..weights.len(), row_of }
    }

    pub fn row_of(&self, source: usize) -> Option<usize> {
        self.row_of[source].map(|row| row as usize)
    }

    /// What a tonne of this source pays for passing the station.
    pub fn price(&self, source: usize, prices: &[f64]) -> f64 {
        self.row_of(source).map_or(0.0, |row| prices[row])
    }

    /// What the station earns from these rows by opening.
    pub fn credit(&self, prices: &[f64], weights: &[f64]) -> f64 {
        self.rows.clone().map(|row| prices[row] * weights[row]).sum()
    }
}
