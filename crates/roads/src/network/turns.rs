//! Which edge may follow which.
//!
//! A *state* is an edge with as much of the way before it as a restriction could still depend on. Most edges have one
//! state, which has the edge's own number. The others are the beginnings of forbidden runs, as in the automaton of Aho and
//! Corasick (1975), so restrictions may overlap.

use indexmap::IndexSet;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::cost::{Cost, NO_WAY};
use super::lists::Lists;
use super::streets::{Edge, Streets};

pub type State = u32;

pub struct Turns {
    /// By state.
    pub edges: Vec<Edge>,
    /// By state: that of its whole edge.
    pub costs: Vec<Cost>,
    pub next: Lists,
    pub previous: Lists,
    /// By edge.
    pub states: Lists,
    /// By edge: whether it is in the largest part of the network in which every edge can reach every other.
    pub is_connected: Vec<bool>,
}

struct Automaton<'a> {
    forbidden: FxHashSet<&'a [Edge]>,
    /// The beginnings of those runs that have two edges or more. Their states follow those of the single edges.
    beginnings: IndexSet<&'a [Edge], FxBuildHasher>,
    /// By edge: whether a forbidden run has it.
    is_involved: Vec<bool>,
}

impl<'a> Automaton<'a> {
    fn new(forbidden: &'a [Vec<Edge>], edge_count: usize) -> Self {
        let mut is_involved = vec![false; edge_count];
        for &edge in forbidden.iter().flatten() {
            is_involved[edge as usize] = true;
        }
        let beginnings = forbidden.iter().flat_map(|run| (2..run.len()).map(|length| &run[..length])).collect();
        Self { forbidden: forbidden.iter().map(Vec::as_slice).collect(), beginnings, is_involved }
    }

    /// The state after driving on to `next`; `None` if that is forbidden.
    fn step(&self, state: State, next: Edge) -> Option<State> {
        if !self.is_involved[next as usize] {
            return Some(next);
        }
        let edge_count = self.is_involved.len();
        let run = match (state as usize).checked_sub(edge_count) {
            Some(beginning) => [self.beginnings[beginning], &[next]].concat(),
            None => vec![state, next],
        };
        let mut endings = (0..run.len()).map(|first| &run[first..]);
        if endings.clone().any(|ending| self.forbidden.contains(ending)) {
            return None;
        }
        let longest = endings.find_map(|ending| self.beginnings.get_index_of(ending));
        Some(longest.map_or(next, |beginning| (edge_count + beginning) as State))
    }
}

impl Turns {
    pub fn new(streets: &Streets, forbidden: &[Vec<Edge>]) -> Self {
        let edge_count = streets.edges().len();
        let automaton = Automaton::new(forbidden, edge_count);
        let edges: Vec<Edge> =
            streets.edges().chain(automaton.beginnings.iter().map(|run| run[run.len() - 1])).collect();
        let mut turns = Vec::new();
        for (state, &edge) in (0..).zip(&edges).filter(|&(_, &edge)| streets.is_open(edge)) {
            turns.extend(streets.after(edge).filter_map(|next| Some((state, automaton.step(state, next)?))));
        }
        let mut is_connected = vec![false; edge_count];
        for state in largest_part(&turns, |state| streets.length(edges[state])) {
            is_connected[edges[state] as usize] = true;
        }
        let cost = |&edge: &Edge| if streets.is_open(edge) { streets.cost(edge, streets.length(edge)) } else { NO_WAY };
        Self {
            costs: edges.iter().map(cost).collect(),
            next: Lists::new(edges.len(), turns.iter().copied()),
            previous: Lists::new(edges.len(), turns.iter().map(|&(from, to)| (to, from))),
            states: Lists::new(edge_count, edges.iter().copied().zip(0..)),
            is_connected,
            edges,
        }
    }
}

/// The states of the longest strongly connected part. An edge alone is none, unless it leads back to itself.
fn largest_part(turns: &[(State, State)], length: impl Fn(usize) -> u32) -> Vec<usize> {
    let graph = DiGraph::<(), ()>::from_edges(turns);
    let parts = kosaraju_scc(&graph).into_iter().filter(|part| part.len() > 1 || graph.contains_edge(part[0], part[0]));
    let largest = parts.max_by_key(|part| part.iter().map(|state| u64::from(length(state.index()))).sum::<u64>());
    largest.unwrap_or_default().into_iter().map(|state| state.index()).collect()
}
