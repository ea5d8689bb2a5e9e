//! Cuts from sets that grow ring by ring: about a bin, or inwards towards the sites and the depots.

use super::cut::{Broken, Cut, LEAST_LACK, Support};
use crate::models::collection::solver::bounds::needs::{Needs, Work};
use crate::models::collection::solver::bounds::network::Network;

/// A slope rises in this many steps. Within one, edges have no factor, which keeps its row sparse.
const TERRACES: f64 = 12.0;

pub struct Rings<'a> {
    network: &'a Network<'a>,
    needs: &'a Needs,
    /// The bins with their minutes from any site or depot, and the bins and sites with theirs from any depot.
    remoteness: [Vec<(usize, f64)>; 2],
}

/// A stop in its order, with the set that it ends.
struct Ring {
    node: usize,
    radius: f64,
    entries: f64,
    lack: f64,
}

impl<'a> Rings<'a> {
    pub fn new(network: &'a Network<'a>, needs: &'a Needs) -> Self {
        let Network { bins, sites, depots, .. } = network;
        let from = |stops: Vec<usize>, homes: Vec<usize>| {
            let nearest =
                |stop: usize| homes.iter().map(|&home| network.minutes_apart(stop, home)).fold(f64::INFINITY, f64::min);
            stops.into_iter().map(|stop| (stop, nearest(stop))).collect()
        };
        let remoteness =
            [from(bins.clone(), [&sites[..], depots].concat()), from([&bins[..], sites].concat(), depots.clone())];
        Self { network, needs, remoteness }
    }

    /// The slopes that fall towards the facilities.
    pub fn about_facilities(&self, support: &Support) -> Vec<Broken> {
        let inwards = |stops: &Vec<(usize, f64)>| self.rings(stops.iter().map(|&(stop, away)| (stop, -away)), support);
        self.remoteness.iter().filter_map(|stops| slope(&inwards(stops))).collect()
    }

    /// The sets and the slopes about a bin. With a `lean` of 0 they are round, and with 1 they open away from the facilities.
    pub fn about(&self, seed: usize, lean: f64, support: &Support) -> (Vec<Broken>, Vec<Broken>) {
        let radius = |&(stop, away): &(usize, f64)| {
            (stop, (self.network.minutes_apart(seed, stop) - lean * away) / (1.0 + lean))
        };
        let both = self.remoteness.each_ref().map(|stops| self.rings(stops.iter().map(radius), support));
        (
            both.iter().filter_map(|rings| most_broken(rings)).collect(),
            both.iter().filter_map(|rings| slope(rings)).collect(),
        )
    }

    fn rings(&self, radii: impl Iterator<Item = (usize, f64)>, support: &Support) -> Vec<Ring> {
        let mut ranked: Vec<(usize, f64)> = radii.filter(|(_, radius)| radius.is_finite()).collect();
        ranked.sort_unstable_by(|a, b| a.1.total_cmp(&b.1));
        let mut is_in = vec![false; support.len()];
        let (mut work, mut crossings) = (Work::NONE, 0.0);
        let ring = |(node, radius): (usize, f64)| {
            is_in[node] = true;
            work = work.and(self.needs.work[node]);
            crossings +=
                support[node].iter().map(|&(other, times)| if is_in[other] { -times } else { times }).sum::<f64>();
            let entries = self.needs.entries(work);
            Ring { node, radius, entries, lack: 2.0 * entries - crossings }
        };
        ranked.into_iter().map(ring).collect()
    }
}

fn most_broken(rings: &[Ring]) -> Option<Broken> {
    let last = (0..rings.len()).max_by(|&a, &b| rings[a].lack.total_cmp(&rings[b].lack))?;
    let nodes: Vec<usize> = rings[..=last].iter().map(|ring| ring.node).collect();
    (rings[last].lack > LEAST_LACK)
        .then(|| Broken { lack: rings[last].lack, cut: Cut::of_set(&nodes, rings[last].entries) })
}

/// Over the run of rings that lacks most minutes of climbing, each counted with the width of the land about it.
fn slope(rings: &[Ring]) -> Option<Broken> {
    let (mut best, mut run) = ((0.0, 0, 0), (0.0, 0));
    for (position, [ring, next]) in rings.array_windows().enumerate() {
        run = if run.0 > 0.0 { run } else { (0.0, position) };
        run.0 += ring.lack * (next.radius - ring.radius);
        if run.0 > best.0 {
            best = (run.0, run.1, position + 1);
        }
    }
    let (lack, first, end) = best;
    let (top, foot) = (rings.get(first)?.radius, rings[end].radius);
    if lack <= LEAST_LACK * (foot - top) {
        return None;
    }
    let height = |ring: &Ring| (TERRACES * ((foot - ring.radius) / (foot - top)).min(1.0)).ceil() / TERRACES;
    let (mut climb, mut lacking) = (0.0, 0.0);
    for [ring, next] in rings[..=end].array_windows() {
        climb += 2.0 * ring.entries * (height(ring) - height(next));
        lacking += ring.lack * (height(ring) - height(next));
    }
    let heights = rings[..end].iter().map(|ring| (ring.node, height(ring))).filter(|&(_, height)| height > 0.0);
    (lacking > LEAST_LACK).then(|| Broken { lack: lacking * (foot - top), cut: Cut::new(heights.collect(), climb) })
}
