//! The LP over undirected edges with rounded capacity cuts (Laporte, Nobert and Desrochers 1985).
//!
//! It relaxes all plans that visit just the scope's bins: it has no windows, its homes are one, each truck is the largest,
//! and an edge takes the minutes of its quicker direction. A *node* here is a position in the scope's bins, or the home.

use wasteopt_base::{Result, Stop};
use wasteopt_solver::program::{Linear, Lp, Program, Rows};

use super::cuts::{CapacityCut, Share, broken_capacity_cuts};
use super::scope::Scope;
use super::streets::Streets;

/// An edge is in use above this, and whole within this of a whole number.
const FRACTIONAL: f64 = 1e-4;
/// More save rounds, and most would be slack after the first.
const CUTS_PER_ROUND: usize = 8;
/// Cuts are never dropped. Beyond this many, each solve would take longer than they are worth.
const MOST_CUTS: usize = 1500;

struct Edge {
    /// The lower node first, so that only the second can be the home.
    ends: [usize; 2],
    minutes: f64,
}

/// How often a branch lets trips drive an edge.
#[derive(Clone, Copy)]
pub struct EdgeLimit {
    edge: usize,
    least: f64,
    most: f64,
}

/// The LP's optimum in a branch.
pub struct Relaxed {
    /// No plan of the branch drives less.
    pub bound: f64,
    /// By edge; empty if the LP has no solution, or was stopped.
    values: Vec<f64>,
}

pub struct EdgeLp {
    lp: Lp,
    edges: Vec<Edge>,
    /// By node, but for the home.
    weights: Vec<Option<f64>>,
    room: f64,
    cuts: usize,
    /// Those of the last solve.
    limits: Vec<EdgeLimit>,
}

impl EdgeLp {
    /// Every bin of the scope must be emptied. `answer` is about the optimum, if that is known.
    pub fn new(streets: &impl Streets, scope: &Scope, most_trips: f64, answer: Option<f64>) -> Result<Self> {
        let home = scope.bins.len();
        let quicker = |a: usize, b: usize| streets.minutes().at(a, b).min(streets.minutes().at(b, a));
        let mut edges = Vec::new();
        for (node, &bin) in scope.bins.iter().enumerate() {
            let to_home = scope.homes.iter().map(|&home| quicker(bin, home)).fold(f64::INFINITY, f64::min);
            edges.push(Edge { ends: [node, home], minutes: to_home });
            let earlier = scope.bins[..node].iter().enumerate();
            edges.extend(
                earlier.map(|(other, &other_bin)| Edge { ends: [other, node], minutes: quicker(bin, other_bin) }),
            );
        }
        edges.retain(|edge| edge.minutes.is_finite());

        let mut program = Program::default();
        for edge in &edges {
            program.add_column(0.0, most_drives(edge, home), true);
        }
        for node in 0..=home {
            let (least, most) = if node == home { (0.0, 2.0 * most_trips) } else { (2.0, 2.0) };
            program.rows.push(terms(&edges, |ends| ends.contains(&node)), least, most);
        }
        let objective = Linear::of(edges.iter().map(|edge| edge.minutes).enumerate(), 0.0);
        Ok(Self {
            lp: Lp::new(program, &objective, answer)?,
            edges,
            weights: scope.bins.iter().map(|&bin| Some(streets.weight_at(bin))).collect(),
            room: scope.most_load(streets),
            cuts: 0,
            limits: Vec::new(),
        })
    }

    fn home(&self) -> usize {
        self.weights.len()
    }

    /// Adds cuts until none is broken, or the bound reaches `cutoff`. Later limits replace earlier ones on their edge.
    pub fn solve(&mut self, limits: &[EdgeLimit], cutoff: f64, stop: &Stop) -> Result<Relaxed> {
        self.impose(limits);
        loop {
            let values = self.lp.solve(stop).values.unwrap_or_default();
            let relaxed = Relaxed { bound: self.lp.bound(), values };
            if relaxed.bound >= cutoff || self.cuts >= MOST_CUTS {
                return Ok(relaxed);
            }
            let between_bins = self.in_use(&relaxed).filter(|(edge, _)| edge.ends[1] != self.home());
            let shares: Vec<Share> = between_bins.map(|(edge, value)| Share { bins: &edge.ends, value }).collect();
            let mut rows = Rows::default();
            for cut in broken_capacity_cuts(&shares, &self.weights, self.room).iter().take(CUTS_PER_ROUND) {
                self.write(cut, &mut rows);
            }
            if rows.is_empty() {
                return Ok(relaxed);
            }
            self.cuts += rows.len();
            self.lp.add_rows(&rows)?;
        }
    }

    /// The bound without further cuts, to compare ways to split.
    pub fn trial(&mut self, limits: &[EdgeLimit], stop: &Stop) -> f64 {
        self.impose(limits);
        self.lp.solve(stop).value
    }

    fn impose(&mut self, limits: &[EdgeLimit]) {
        for EdgeLimit { edge, .. } in std::mem::replace(&mut self.limits, limits.to_vec()) {
            self.lp.set_bounds(edge, 0.0, most_drives(&self.edges[edge], self.home()));
        }
        for limit in limits {
            self.lp.set_bounds(limit.edge, limit.least, limit.most);
        }
    }

    /// As each bin has two edges, a cut can count those within its set or those that leave it. It takes the fewer.
    fn write(&self, cut: &CapacityCut, rows: &mut Rows) {
        let size = cut.bins().len();
        if size / 2 <= self.home() - size {
            let within = terms(&self.edges, |[a, b]| cut.has(a) && cut.has(b));
            rows.push(within, f64::NEG_INFINITY, size as f64 - cut.least_entries);
        } else {
            let leaving = terms(&self.edges, |[a, b]| cut.has(a) != cut.has(b));
            rows.push(leaving, 2.0 * cut.least_entries, f64::INFINITY);
        }
    }

    fn in_use<'a>(&'a self, relaxed: &'a Relaxed) -> impl Iterator<Item = (&'a Edge, f64)> {
        self.edges.iter().zip(relaxed.values.iter().copied()).filter(|&(_, value)| value > FRACTIONAL)
    }

    /// The two sides of each fractional edge, a long one near a half first. `limits` are those of the branch.
    pub fn splits(&self, relaxed: &Relaxed, limits: &[EdgeLimit]) -> Vec<[EdgeLimit; 2]> {
        let fraction = |edge: usize| (relaxed.values[edge] - relaxed.values[edge].round()).abs();
        let promise = |edge: usize| fraction(edge) * self.edges[edge].minutes.sqrt();
        let mut fractional: Vec<usize> =
            (0..relaxed.values.len()).filter(|&edge| fraction(edge) > FRACTIONAL).collect();
        fractional.sort_by(|&a, &b| promise(b).total_cmp(&promise(a)));
        let sides = |edge: usize| {
            let free = EdgeLimit { edge, least: 0.0, most: most_drives(&self.edges[edge], self.home()) };
            let now = limits.iter().rfind(|limit| limit.edge == edge).copied().unwrap_or(free);
            let below = relaxed.values[edge].floor();
            [EdgeLimit { most: below, ..now }, EdgeLimit { least: below + 1.0, ..now }]
        };
        fractional.into_iter().map(sides).collect()
    }

    /// The nodes of each trip of a solution without a fractional edge, in one of its two directions.
    pub fn trips(&self, relaxed: &Relaxed) -> Vec<Vec<usize>> {
        let home = self.home();
        let mut ways = vec![Vec::new(); home + 1];
        for (&Edge { ends: [a, b], .. }, _) in self.in_use(relaxed) {
            ways[a].push(b);
            ways[b].push(a);
        }
        let mut is_visited = vec![false; home];
        let mut trips = Vec::new();
        loop {
            let mut trip = Vec::new();
            while let Some(&next) =
                ways[*trip.last().unwrap_or(&home)].iter().find(|&&to| to != home && !is_visited[to])
            {
                is_visited[next] = true;
                trip.push(next);
            }
            if trip.is_empty() {
                return trips;
            }
            trips.push(trip);
        }
    }
}

/// A trip to a single bin drives its edge twice.
fn most_drives(edge: &Edge, home: usize) -> f64 {
    if edge.ends[1] == home { 2.0 } else { 1.0 }
}

/// The sum of the edges whose ends are wanted.
fn terms(edges: &[Edge], is_wanted: impl Fn([usize; 2]) -> bool) -> impl Iterator<Item = (u32, f64)> {
    (0..).zip(edges).filter(move |(_, edge)| is_wanted(edge.ends)).map(|(column, _)| (column, 1.0))
}
