//! The cheapest paths from a home to each node and bucket, that never go straight back to the node before.
//!
//! Every real trip is such a path on the grid. So with all arcs followed, no trip through a node has a lower reduced
//! cost than a forward path to it and a backward one together.

use std::hint::select_unpredictable;

use wasteopt_base::Stop;

use super::grid::{GROUP_SIZE, Grid};
use super::links::{HOME, Inlet, Link, NODE_BITS, Units, inlet};
use crate::models::shared::routes::direction::Direction;
use crate::models::shared::routes::gave_up::GaveUp;
use crate::models::shared::routes::streets::Streets;

/// A *key* is a cost with the node before in its lowest bits, so that one comparison keeps both. This is no path's.
const NO_PATH: i64 = 1 << (45 + NODE_BITS);
/// Prices wear that key down, but never to this, which no real path's reaches.
const REAL_PATH: i64 = NO_PATH / 2;
const NODE_MASK: i64 = HOME as i64;

/// Which arcs paths follow.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    /// The result is a heuristic's.
    Near,
    All,
}

/// The cheapest path to a node by some bucket, and the cheapest that comes from another node.
#[derive(Clone, Copy)]
struct Cell {
    best: i64,
    second: i64,
}

impl Cell {
    const EMPTY: Self = Self { best: NO_PATH, second: NO_PATH };

    /// The key of the cheapest path that may go on to `next`.
    fn before(self, next: usize) -> i64 {
        select_unpredictable(node_of(self.best) == next, self.second, self.best)
    }

    fn offer(&mut self, key: i64) {
        self.second = self.second.min(self.best.max(key));
        self.best = self.best.min(key);
    }
}

fn node_of(key: i64) -> usize {
    (key & NODE_MASK) as usize
}

/// The paths in one direction.
pub struct Table {
    direction: Direction,
    pub inlets: Vec<Inlet>,
    /// By bucket, then by node.
    cells: Vec<Cell>,
}

impl Table {
    pub fn new(grid: &Grid<impl Streets>, units: Units, direction: Direction) -> Self {
        let inlets = (0..grid.nodes()).map(|node| inlet(grid, units, direction, node)).collect();
        Self { direction, inlets, cells: vec![Cell::EMPTY; (grid.top + 1) * grid.nodes()] }
    }

    /// Finds the paths at these prices, which are in units.
    pub fn fill(&mut self, prices: &[i64], reach: Reach, stop: &Stop) -> Result<(), GaveUp> {
        let nodes = self.inlets.len();
        // By bucket, then by group: the cheapest path to any of its nodes.
        let mut floors = Vec::new();
        for bucket in 0..self.cells.len() / nodes {
            if reach == Reach::All && stop.is_due() {
                return Err(GaveUp::Stopped);
            }
            let (earlier, row) = self.cells.split_at_mut(bucket * nodes);
            for (node, inlet) in self.inlets.iter().enumerate() {
                if bucket < inlet.buckets.first {
                    continue;
                }
                if bucket > inlet.buckets.last {
                    row[node] = earlier[(bucket - 1) * nodes + node];
                    continue;
                }
                let mut arrival = Arrival { earlier, nodes, bucket, node, cell: Cell::EMPTY };
                if let Some(start) = inlet.start.filter(|start| start.step() <= bucket) {
                    arrival.cell.offer(start.key());
                }
                match reach {
                    Reach::Near => arrival.follow(&inlet.near),
                    Reach::All => arrival.follow_all(inlet, &floors, nodes.div_ceil(GROUP_SIZE)),
                }
                let price = prices[node] << NODE_BITS;
                row[node] = Cell { best: arrival.cell.best - price, second: arrival.cell.second - price };
            }
            if reach == Reach::All {
                let floor = |group: &[Cell]| group.iter().map(|cell| cell.best).fold(NO_PATH, i64::min) & !NODE_MASK;
                floors.extend(row[..nodes].chunks(GROUP_SIZE).map(floor));
            }
        }
        Ok(())
    }

    fn cell(&self, bucket: usize, node: usize) -> Cell {
        self.cells[bucket * self.inlets.len() + node]
    }

    /// Adds the nodes of a path to `visited`, from the one before its end back to its start.
    pub fn trace(&self, grid: &Grid<impl Streets>, end: PathEnd, visited: &mut Vec<usize>) {
        let PathEnd { mut node, mut bucket, mut before } = end;
        while before != HOME {
            let step = match self.direction {
                Direction::Forward => grid.step(before, node),
                Direction::Backward => grid.step(node, before),
            };
            bucket = bucket.min(self.inlets[node].buckets.last) - step;
            visited.push(before);
            (node, before) = (before, node_of(self.cell(bucket, before).before(node)));
        }
    }
}

/// A cell in the making.
struct Arrival<'a> {
    earlier: &'a [Cell],
    nodes: usize,
    bucket: usize,
    node: usize,
    cell: Cell,
}

impl Arrival<'_> {
    /// Where a link starts, in a table with `width` entries for a bucket. It is beyond the table if that is too early.
    fn source(&self, link: Link, width: usize) -> usize {
        self.bucket.wrapping_sub(link.step()).wrapping_mul(width).wrapping_add(link.from())
    }

    fn follow(&mut self, links: &[Link]) {
        let mut arriving = self.cell;
        for &link in links {
            if let Some(&cell) = self.earlier.get(self.source(link, self.nodes)) {
                arriving.offer((cell.before(self.node) & !NODE_MASK) + link.key());
            }
        }
        self.cell = arriving;
    }

    /// Skips a bundle if even its cheapest arc after the cheapest path to its group would change nothing.
    ///
    /// No path is cheaper for being in an earlier bucket, so the bundle's fewest buckets serve for all of its arcs.
    fn follow_all(&mut self, inlet: &Inlet, floors: &[i64], groups: usize) {
        for bundle in &inlet.bundles {
            if let Some(floor) = floors.get(self.source(bundle.least, groups))
                && floor + (bundle.least.key() & !NODE_MASK) < self.cell.second.min(REAL_PATH)
            {
                self.follow(&inlet.all[bundle.links.clone()]);
            }
        }
    }
}

/// Where a path ends, and the node from which it comes there.
#[derive(Clone, Copy)]
pub struct PathEnd {
    pub node: usize,
    bucket: usize,
    before: usize,
}

/// The cheapest trip through a node.
#[derive(Clone, Copy)]
pub struct Through {
    /// In units, with the node's price counted in both halves.
    pub cost: i64,
    pub forward: PathEnd,
    pub backward: PathEnd,
}

/// By node: the cheapest trip through it, if there is any. With no `backward` table, `forward` serves both ways.
pub fn join(forward: &Table, backward: Option<&Table>) -> Vec<Option<Through>> {
    let nodes = forward.inlets.len();
    let top = forward.cells.len() / nodes - 1;
    let mut cheapest: Vec<Option<Through>> = vec![None; nodes];
    let mut costs = vec![i64::MAX; nodes];
    // A few nodes at a time, so that what is read of a row is still in the cache when it is needed again.
    for group in (0..nodes).step_by(GROUP_SIZE) {
        for bucket in 0..=top {
            for (node, inlet) in forward.inlets.iter().enumerate().skip(group).take(GROUP_SIZE) {
                if bucket < inlet.buckets.first || bucket > inlet.buckets.last {
                    continue;
                }
                // A forward path counts the node's own load, which a backward one does not.
                let rest = top - bucket + if backward.is_some() { 0 } else { inlet.buckets.first };
                let there = forward.cell(bucket, node);
                let back = backward.unwrap_or(forward).cell(rest, node);
                let (there, back) = cheapest_pair(there, back);
                let cost = (there >> NODE_BITS) + (back >> NODE_BITS);
                if cost < costs[node] && there < REAL_PATH && back < REAL_PATH {
                    costs[node] = cost;
                    cheapest[node] = Some(Through {
                        cost,
                        forward: PathEnd { node, bucket, before: node_of(there) },
                        backward: PathEnd { node, bucket: rest, before: node_of(back) },
                    });
                }
            }
        }
    }
    cheapest
}

/// The keys of the cheapest two halves that do not both come from the same bin.
fn cheapest_pair(there: Cell, back: Cell) -> (i64, i64) {
    if node_of(there.best) != node_of(back.best) || node_of(there.best) == HOME {
        (there.best, back.best)
    } else if (there.second >> NODE_BITS) - (there.best >> NODE_BITS)
        < (back.second >> NODE_BITS) - (back.best >> NODE_BITS)
    {
        (there.second, back.best)
    } else {
        (there.best, back.second)
    }
}

/// By bucket: the cheapest trip that ends its last visit in it or before, in units.
pub fn cheapest_by_bucket(forward: &Table, backward: Option<&Table>) -> Vec<i64> {
    let ways_home = &backward.unwrap_or(forward).inlets;
    let cheapest = |row: &[Cell]| {
        let trips =
            row.iter().zip(ways_home).filter_map(|(cell, inlet)| Some((cell.best >> NODE_BITS) + inlet.start?.cost()));
        trips.min().unwrap_or(i64::MAX)
    };
    forward.cells.chunks(ways_home.len()).map(cheapest).collect()
}
