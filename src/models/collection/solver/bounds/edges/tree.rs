//! The shortest tree through the bins, whose edges join the villages as well as the bins within each.

use wasteopt_base::Stop;

use super::cut::Edge;
use crate::models::collection::solver::bounds::network::Network;

/// Its edges and those from each site to its nearest bin, the shortest first. `None` if it is stopped.
pub fn spanning_tree(network: &Network, stop: &Stop) -> Option<Vec<Edge>> {
    let mut edges: Vec<(f64, Edge)> = Vec::new();
    // Prim's method. Each bin outside the tree has its minutes from it, and the bin there that is nearest.
    let mut newest = network.bins[0];
    let mut outside: Vec<(f64, usize, usize)> =
        network.bins[1..].iter().map(|&bin| (f64::INFINITY, bin, newest)).collect();
    while !outside.is_empty() {
        if stop.is_due() {
            return None;
        }
        for (least, bin, nearest) in &mut outside {
            let minutes = network.minutes_apart(newest, *bin);
            if minutes < *least {
                (*least, *nearest) = (minutes, newest);
            }
        }
        let next = (0..outside.len()).min_by(|&a, &b| outside[a].0.total_cmp(&outside[b].0)).unwrap_or(0);
        let (minutes, bin, nearest) = outside.swap_remove(next);
        edges.push((minutes, [bin.min(nearest), bin.max(nearest)]));
        newest = bin;
    }
    for &site in &network.sites {
        let all = network.bins.iter().map(|&bin| (network.minutes_apart(bin, site), [bin, site]));
        edges.extend(all.min_by(|a, b| a.0.total_cmp(&b.0)));
    }
    edges.sort_by(|a, b| a.0.total_cmp(&b.0));
    Some(edges.into_iter().map(|(_, edge)| edge).collect())
}
