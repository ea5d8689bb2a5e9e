//! A collecting trip with its times, so that an insertion is tested at once.

use crate::models::routing::data::Routing;

#[derive(Clone, Copy, Debug)]
pub struct Call {
    pub node: usize,
    /// The earliest that the truck leaves, and the latest that its service may start.
    pub leaves: f64,
    pub latest: f64,
    pub to_next: f64,
}

#[derive(Clone, Debug, Default)]
pub struct Trip {
    pub vehicle: usize,
    /// From the centre back to it.
    pub calls: Vec<Call>,
    pub load: f64,
    pub minutes: f64,
}

impl Trip {
    pub fn is_empty(&self) -> bool {
        self.calls.len() <= 2
    }

    pub fn bins(&self) -> impl ExactSizeIterator<Item = usize> + '_ {
        self.calls[1..self.calls.len() - 1].iter().map(|call| call.node)
    }

    /// Recomputes the times; false if a window or a link fails.
    pub fn schedule(&mut self, data: &Routing) -> bool {
        let (last, mut feasible) = (self.calls.len() - 1, true);
        (self.load, self.minutes) = (0.0, 0.0);
        self.calls[last].latest = data.closes[data.vehicles[self.vehicle].centre];
        for position in 0..last {
            let (from, to) = (self.calls[position], self.calls[position + 1].node);
            let minutes = data.minutes.at(from.node, to);
            self.calls[position].to_next = minutes;
            self.minutes += minutes;
            if let Some(bin) = data.bins.get(to) {
                let starts = (from.leaves + minutes).max(bin.earliest);
                feasible &= starts <= bin.latest + 1e-9;
                self.calls[position + 1].leaves = starts + bin.service;
                self.load += bin.weight;
            } else {
                feasible &= from.leaves + minutes <= self.calls[last].latest + 1e-9;
            }
        }
        for position in (1..last).rev() {
            let bin = &data.bins[self.calls[position].node];
            self.calls[position].latest =
                bin.latest.min(self.calls[position + 1].latest - self.calls[position].to_next - bin.service);
        }
        feasible && self.minutes.is_finite()
    }
}
