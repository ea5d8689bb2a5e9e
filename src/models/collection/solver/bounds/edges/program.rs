//! The LP over edges: a row for each node, one for the number of shifts, and one for each cut.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use wasteopt_base::{Result, Stop};
use wasteopt_solver::program::highs::Highs;
use wasteopt_solver::program::{Ending, Linear, Program, Rows};

use super::cut::{Cut, Edge};
use super::tolls::{Tolls, sign};
use crate::models::collection::solver::bounds::aim::Aim;
use crate::models::collection::solver::bounds::network::Network;

/// The nearest bins to which each bin has an edge from the start.
const FIRST_NEIGHBOURS: usize = 5;
/// The LP keeps this many edges for each bin. Its time grows in step with them.
const EDGES_PER_BIN: usize = 5;
/// A cut leaves the LP once it has had no price for this many rounds.
const IDLE_ROUNDS: usize = 3;
/// An edge may once it has not been driven for this many. With fewer, the prices swing and prove little.
const IDLE_EDGE_ROUNDS: usize = 5;

pub struct Solution {
    pub value: f64,
    /// The edges that are driven, and how often.
    pub drives: Vec<(Edge, f64)>,
    pub tolls: Tolls,
}

struct CutRow {
    cut: Arc<Cut>,
    idle_rounds: usize,
}

pub struct EdgeProgram<'a> {
    network: &'a Network<'a>,
    highs: Highs,
    /// In the order of their columns.
    edges: Vec<Edge>,
    known: FxHashSet<Edge>,
    /// By column: the rounds for which it has not been driven.
    idle_rounds: Vec<usize>,
    /// In the order of their rows. The first holds all bins and sites, and so counts the shifts.
    cuts: Vec<CutRow>,
}

/// From each bin to its nearest site and its nearest depot. With these the LP can meet any cut, if all links exist.
fn edges_to_facilities(network: &Network) -> Vec<Edge> {
    let nearest = |bin: usize, nodes: &[usize]| {
        nodes.iter().map(|&node| [bin, node]).min_by(|&a, &b| network.edge_price(a).total_cmp(&network.edge_price(b)))
    };
    let edges = network.bins.iter().flat_map(|&bin| [nearest(bin, &network.sites), nearest(bin, &network.depots)]);
    edges.flatten().filter(|&edge| network.edge_price(edge).is_finite()).collect()
}

/// Those to near bins and facilities, all ways home, and those along the tree.
fn first_edges(network: &Network, tree: &[Edge]) -> Vec<Edge> {
    let removal = network.data.removal();
    let mut pairs = [tree, &edges_to_facilities(network)].concat();
    for &bin in &network.bins {
        let near = removal.neighbours(bin).filter(|&other| other != bin);
        pairs.extend(near.take(FIRST_NEIGHBOURS).map(|other| [bin, other]));
    }
    // Trucks must also get back along a branch, so the tree's edges get twins between the bins next to their ends.
    let next_to = |node: usize| {
        if network.data.is_bin(node) { removal.neighbours(node).find(|&other| other != node) } else { None }
    };
    pairs.extend(tree.iter().filter_map(|&[one, other]| Some([next_to(one)?, next_to(other)?])));
    pairs.extend(network.sites.iter().flat_map(|&site| network.depots.iter().map(move |&depot| [site, depot])));
    let mut edges: Vec<Edge> = pairs.into_iter().map(|[one, other]| [one.min(other), one.max(other)]).collect();
    edges.sort_unstable();
    edges.dedup();
    edges.retain(|&edge| network.edge_price(edge).is_finite());
    edges
}

impl<'a> EdgeProgram<'a> {
    /// `None` if no drive is possible.
    pub fn new(network: &'a Network<'a>, aim: &Aim, tree: &[Edge]) -> Result<Option<Self>> {
        let (data, edges) = (network.data, first_edges(network, tree));
        if edges.is_empty() {
            return Ok(None);
        }
        let mut program = Program::default();
        let mut terms = vec![Vec::new(); data.hours.len()];
        for &edge @ [one, other] in &edges {
            let column = program.add_column(0.0, network.most_drives(one, other), false) as u32;
            terms[one].push((column, sign(network, edge)));
            terms[other].push((column, sign(network, edge)));
        }
        for (node, terms) in terms.into_iter().enumerate() {
            let drives = 2.0 * data.visits.get(node).copied().unwrap_or(0) as f64;
            program.rows.push(terms, drives, if data.site_nodes().contains(&node) { f64::INFINITY } else { drives });
        }
        let objective = Linear::of(edges.iter().map(|&edge| network.edge_price(edge)).enumerate(), 0.0);
        let mut highs = Highs::new(&program, &objective, None)?;
        highs.set_text(c"presolve", c"off");
        let idle_rounds = vec![0; edges.len()];
        let mut program =
            Self { network, highs, idle_rounds, known: edges.iter().copied().collect(), edges, cuts: Vec::new() };
        program.add_cuts(vec![program.all_stops(aim.fewest_shifts())])?;
        Ok(Some(program))
    }

    fn all_stops(&self, shifts: f64) -> Cut {
        Cut::of_set(&[&self.network.bins[..], &self.network.sites].concat(), shifts)
    }

    fn first_cut_row(&self) -> usize {
        self.network.data.hours.len()
    }

    pub fn fewest_shifts(&self) -> f64 {
        self.cuts[0].cut.climb / 2.0
    }

    pub fn in_words(&self) -> String {
        format!("{} edges and {} cuts", self.edges.len(), self.cuts.len())
    }

    /// `None` if it is stopped, or has no solution with the edges that it has.
    pub fn solve(&mut self, fewest_shifts: f64, stop: &Stop) -> Option<Solution> {
        let first = self.first_cut_row();
        self.cuts[0].cut = Arc::new(self.all_stops(fewest_shifts));
        self.highs.set_sides(first, self.cuts[0].cut.climb, f64::INFINITY);
        let report = self.highs.solve(stop);
        let values = report.values.filter(|_| report.ending == Ending::Solved)?;
        let mut duals = self.highs.duals();
        for site in self.network.data.site_nodes() {
            duals[site] = duals[site].max(0.0);
        }
        let mut priced = Vec::new();
        for (row, price) in self.cuts.iter_mut().zip(duals.split_off(first)) {
            row.idle_rounds = if price > 0.0 { 0 } else { row.idle_rounds + 1 };
            priced.extend((price > 0.0).then(|| (Arc::clone(&row.cut), price)));
        }
        for (idle_rounds, &times) in self.idle_rounds.iter_mut().zip(&values) {
            *idle_rounds = if times > 0.0 { 0 } else { *idle_rounds + 1 };
        }
        let drives = self.edges.iter().copied().zip(values).filter(|&(_, times)| times > 0.0).collect();
        self.drop_idle();
        Some(Solution { value: report.value + self.network.fees, drives, tolls: Tolls::new(duals, priced) })
    }

    /// For an LP that has lost the edges that it needs. Returns whether any is new.
    pub fn add_edges_to_facilities(&mut self) -> Result<bool> {
        self.add_edges(edges_to_facilities(self.network))
    }

    /// Returns whether any is new.
    pub fn add_edges(&mut self, mut edges: Vec<Edge>) -> Result<bool> {
        edges.retain(|&edge| self.known.insert(edge));
        let column = |&edge: &Edge| {
            let rows = self.cuts.iter().zip(self.first_cut_row()..);
            let rises = rows.map(|(own, row)| (row, (own.cut.height(edge[0]) - own.cut.height(edge[1])).abs()));
            let crossed = rises.filter(|&(_, rise)| rise > 0.0);
            let ends = edge.map(|node| (node, sign(self.network, edge)));
            Linear::of(ends.into_iter().chain(crossed), self.network.edge_price(edge))
        };
        let columns: Vec<Linear> = edges.iter().map(column).collect();
        self.highs.add_columns(&columns)?;
        for &edge @ [one, other] in &edges {
            self.highs.set_bounds(self.edges.len(), 0.0, self.network.most_drives(one, other));
            self.edges.push(edge);
            self.idle_rounds.push(0);
        }
        Ok(!edges.is_empty())
    }

    /// Returns whether there are any.
    pub fn add_cuts(&mut self, cuts: Vec<Cut>) -> Result<bool> {
        if cuts.is_empty() {
            return Ok(false);
        }
        let mut meeting = vec![Vec::new(); self.first_cut_row()];
        for (&[one, other], column) in self.edges.iter().zip(0..) {
            meeting[one].push((column, other));
            meeting[other].push((column, one));
        }
        let mut rows = Rows::default();
        for cut in cuts {
            let downhill = |&(node, height): &(usize, f64)| {
                let cut = &cut;
                meeting[node].iter().map(move |&(column, other)| (column, height - cut.height(other)))
            };
            rows.push(cut.heights.iter().flat_map(downhill).filter(|&(_, fall)| fall > 0.0), cut.climb, f64::INFINITY);
            self.cuts.push(CutRow { cut: Arc::new(cut), idle_rounds: 0 });
        }
        self.highs.add_rows(&rows)?;
        Ok(true)
    }

    /// Drops the idle cuts and the dearest edges. The basis stays what it is.
    fn drop_idle(&mut self) {
        let (first, basis, costs) = (self.first_cut_row(), self.highs.basis(), self.highs.reduced_costs());
        let mut ranked = costs.clone();
        ranked.sort_unstable_by(f64::total_cmp);
        let dearest = ranked.get(EDGES_PER_BIN * self.network.bins.len()).map_or(f64::INFINITY, |cost| cost.max(0.0));
        let stays = |column: usize| {
            let is_way_home = !self.network.data.is_bin(self.edges[column][0]);
            costs[column] <= dearest
                || self.idle_rounds[column] < IDLE_EDGE_ROUNDS
                || basis.has_column(column)
                || is_way_home
        };
        let keep: Vec<bool> = (0..self.edges.len()).map(stays).collect();
        self.highs.retain_columns(&keep);
        let mut kept = keep.iter();
        self.edges.retain(|_| kept.next() == Some(&true));
        let mut kept = keep.iter();
        self.idle_rounds.retain(|_| kept.next() == Some(&true));
        self.known = self.edges.iter().copied().collect();

        let stays =
            |row: usize| row <= first || self.cuts[row - first].idle_rounds < IDLE_ROUNDS || !basis.has_slack(row);
        let keep: Vec<bool> = (0..first + self.cuts.len()).map(stays).collect();
        self.highs.retain_rows(&keep);
        let mut kept = keep[first..].iter();
        self.cuts.retain(|_| kept.next() == Some(&true));
    }
}
