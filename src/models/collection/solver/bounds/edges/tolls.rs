//! Prices on the rows of the LP over edges, and the floor that any such prices prove.

use std::sync::Arc;

use wasteopt_base::Stop;
use wasteopt_solver::program::tolerance::NEGLIGIBLE;

use super::cut::{Cut, Edge};
use crate::models::collection::solver::bounds::network::Network;

/// The cheapest edges from each node that a pass proposes. More would mostly stay unused.
const NEW_EDGES: usize = 2;

/// An edge's factor in the rows of its nodes.
///
/// A site has at least as many drives to and from bins as it has home, and a depot as many to bins as from sites.
pub fn sign(network: &Network, [one, other]: Edge) -> f64 {
    if network.data.is_bin(one.min(other)) { 1.0 } else { -1.0 }
}

pub struct Tolls {
    /// By node: for each drive that meets it. A site's is not negative.
    nodes: Vec<f64>,
    /// For each unit that a drive climbs or falls. All are positive.
    cuts: Vec<(Arc<Cut>, f64)>,
    /// By node: the positions of the cuts that hold it, and the sum of its heights at their prices.
    holding: Vec<Vec<usize>>,
    depths: Vec<f64>,
}

pub struct Pass {
    pub floor: f64,
    /// The sum of the sizes of its terms.
    pub size: f64,
    /// Some of those with a negative reduced cost.
    pub cheap_edges: Vec<Edge>,
}

impl Tolls {
    pub fn none(network: &Network) -> Self {
        Self::new(vec![0.0; network.data.hours.len()], Vec::new())
    }

    pub fn new(nodes: Vec<f64>, cuts: Vec<(Arc<Cut>, f64)>) -> Self {
        let (mut holding, mut depths) = (vec![Vec::new(); nodes.len()], vec![0.0; nodes.len()]);
        for (position, (cut, price)) in cuts.iter().enumerate() {
            for &(node, height) in &cut.heights {
                holding[node].push(position);
                depths[node] += price * height;
            }
        }
        Self { nodes, cuts, holding, depths }
    }

    /// What the cuts earn of every plan.
    pub fn of_cuts(&self) -> f64 {
        self.cuts.iter().map(|(cut, price)| cut.climb * price).sum()
    }

    /// By node: what the edge between it and `from` pays to all rows but those of the bins.
    pub fn from(&self, network: &Network, from: usize) -> Vec<f64> {
        let data = network.data;
        let mut tolls: Vec<f64> = self.depths.iter().map(|depth| depth + self.depths[from]).collect();
        for (cut, price) in self.holding[from].iter().map(|&position| &self.cuts[position]) {
            let own = cut.height(from);
            for &(node, height) in &cut.heights {
                tolls[node] -= 2.0 * price * height.min(own);
            }
        }
        let at_facility = |node: usize| if data.is_bin(node) { 0.0 } else { self.nodes[node] };
        for (to, toll) in tolls.iter_mut().enumerate() {
            *toll += sign(network, [from, to]) * (at_facility(from) + at_facility(to));
        }
        tolls
    }

    /// What the row of a bin takes of each drive that meets it; 0 for other nodes.
    pub fn at_bin(&self, network: &Network, node: usize) -> f64 {
        if network.data.is_bin(node) { self.nodes[node] } else { 0.0 }
    }

    /// Goes over all edges. `None` if it is stopped.
    pub fn pass(&self, network: &Network, stop: &Stop) -> Option<Pass> {
        let data = network.data;
        let at_bin = |node: usize| self.at_bin(network, node);
        let earned = network.fees + self.of_cuts();
        let mut pass = Pass {
            floor: earned + 2.0 * data.over_visits(at_bin),
            size: earned + 2.0 * data.over_visits(|bin| at_bin(bin).abs()),
            cheap_edges: Vec::new(),
        };
        for (position, one) in network.nodes().enumerate() {
            if stop.is_due() {
                return None;
            }
            let tolls = self.from(network, one);
            let mut cheap = Vec::new();
            for other in network.nodes().skip(position + 1) {
                let paid = tolls[other] + at_bin(one) + at_bin(other);
                if paid <= 0.0 {
                    continue;
                }
                let reduced_cost = network.edge_price([one, other]) - paid;
                if reduced_cost < 0.0 {
                    let loss = reduced_cost * network.most_drives(one, other);
                    (pass.floor, pass.size) = (pass.floor + loss, pass.size - loss);
                    cheap.extend((reduced_cost < -NEGLIGIBLE * paid).then_some((reduced_cost, other)));
                }
            }
            cheap.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
            // The edges that the LP drives to their limit are cheap too, and there are two for each visit.
            let wanted = NEW_EDGES + 2 * data.visits.get(one).unwrap_or(&1);
            pass.cheap_edges.extend(cheap.iter().take(wanted).map(|&(_, other)| [one, other]));
        }
        Some(pass)
    }
}
