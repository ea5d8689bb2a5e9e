//! The cheapest ng-routes: paths that may revisit a bin only after leaving its neighbourhood.
//!
//! Labels are settled in the order of the resource, so a table of the least cost by memory decides dominance at once.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use wasteopt_base::Stop;

use super::graph::{Graph, Prizes};

const MOST_LABELS: usize = 6_000_000;

#[derive(Clone, Copy, Debug)]
pub struct Label {
    pub cost: f64,
    pub resource: f64,
    pub load: f64,
    parent: u32,
    node: u16,
    /// One bit for each of the node's `memory`.
    pub remembers: u16,
}

pub struct Labels {
    all: Vec<Label>,
    /// By node: the labels that no other dominates.
    pub settled: Vec<Vec<Label>>,
    /// Whole trips: their reduced cost and their last label, the cheapest first.
    ends: Vec<(f64, u32)>,
}

#[derive(Clone, Copy)]
pub struct Thoroughness {
    /// How many of its cheapest arcs to follow from each bin.
    pub arcs: usize,
    /// Whether the load is a second resource. Without it, the result is a relaxation.
    pub loads: bool,
}

impl Labels {
    /// The least reduced cost of any trip.
    pub fn least(&self) -> f64 {
        self.ends.first().map_or(f64::INFINITY, |end| end.0)
    }

    /// The trips with a reduced cost below `most`, as nodes.
    pub fn paths(&self, most: f64) -> impl Iterator<Item = Vec<usize>> + '_ {
        self.ends.iter().take_while(move |end| end.0 < most).map(|&(_, last)| {
            let labels = std::iter::successors(Some(last), |&label| Some(self.all[label as usize].parent))
                .take_while(|&label| label != 0);
            let mut nodes: Vec<usize> = labels.map(|label| self.all[label as usize].node.into()).collect();
            nodes.reverse();
            nodes
        })
    }
}

/// An arc with its reduced cost, and what it does to a label's memory.
struct Move {
    to: usize,
    step: f64,
    cost: f64,
    /// The bit that forbids it, if the bin is remembered at the start.
    forbidden: u16,
    /// The bits at the start that are also remembered at the end, and where they are there.
    shared: u16,
    moved_to: [u8; 16],
}

fn moves(graph: &Graph, prizes: &Prizes, from: usize, most: usize) -> Vec<Move> {
    let (none, centre) = (Vec::new(), graph.centre());
    let memory = |node: usize| graph.memory.get(node).unwrap_or(&none);
    let mut arcs: Vec<_> = graph.arcs[from]
        .iter()
        .filter(|arc| arc.to != centre)
        .map(|arc| (graph.cost(from, arc, prizes), arc))
        .collect();
    if from != centre && most < arcs.len() {
        arcs.select_nth_unstable_by(most, |a, b| a.0.total_cmp(&b.0));
        arcs.truncate(most);
    }
    let to_move = |(cost, arc): (f64, &super::graph::Arc)| {
        let mut next = Move { to: arc.to, step: arc.step, cost, forbidden: 0, shared: 0, moved_to: [0; 16] };
        for (bit, bin) in memory(from).iter().enumerate() {
            next.forbidden |= u16::from(*bin == arc.to) << bit;
            if let Some(position) = memory(arc.to).iter().position(|other| other == bin) {
                next.shared |= 1 << bit;
                next.moved_to[bit] = position as u8;
            }
        }
        next
    };
    arcs.into_iter().map(to_move).collect()
}

/// `None` if it was stopped or grew too large, which proves nothing.
pub fn label(graph: &Graph, prizes: &Prizes, how: Thoroughness, stop: &Stop) -> Option<Labels> {
    let (centre, loads) = (graph.centre(), how.loads && graph.capacity.is_finite());
    let moves: Vec<Vec<Move>> = (0..=centre).map(|from| moves(graph, prizes, from, how.arcs)).collect();
    let home = |from: usize| {
        graph.arcs[from].iter().find(|arc| arc.to == centre).map(|arc| (arc.step, graph.cost(from, arc, prizes)))
    };
    let homeward: Vec<Option<(f64, f64)>> = (0..=centre).map(home).collect();
    // By node and memory, less the node's own bit: the cost and load of the cheapest settled label that remembers no more.
    let width = graph.memory.iter().map(Vec::len).max().unwrap_or(1) - 1;
    let mut cheapest = vec![(f64::INFINITY, 0.0); (centre + 1) << width];
    let slot = |node: usize, remembers: u16| node << width | usize::from(remembers >> 1);
    let start =
        Label { cost: 0.0, resource: graph.windows[centre].0, load: 0.0, parent: 0, node: centre as u16, remembers: 0 };
    let mut labels = Labels { all: vec![start], settled: vec![Vec::new(); centre + 1], ends: Vec::new() };
    // Resources are not negative, so their bits sort as they do; the cost breaks ties.
    let order = |value: f64| (value as f32).to_bits() as i32 ^ (((value as f32).to_bits() as i32 >> 31) & i32::MAX);
    let mut queue = BinaryHeap::from([Reverse((0_u64, 0_i32, 0_u32))]);
    for popped in 0_usize.. {
        let Some(Reverse((.., position))) = queue.pop() else { break };
        if popped % 4096 == 0 && (stop.is_due() || labels.all.len() > MOST_LABELS) {
            return None;
        }
        let label = labels.all[position as usize];
        let (node, (least, its_load)) = (usize::from(label.node), cheapest[slot(label.node.into(), label.remembers)]);
        let dominates = |other: &Label| {
            other.cost <= label.cost && other.load <= label.load && other.remembers & !label.remembers == 0
        };
        if least <= label.cost && (!loads || its_load <= label.load || labels.settled[node].iter().rev().any(dominates))
        {
            continue;
        }
        labels.settled[node].push(label);
        let (own, mut larger) = (usize::from(label.remembers >> 1), usize::from(label.remembers >> 1));
        while larger < 1 << width && label.cost < least {
            let entry = &mut cheapest[node << width | larger];
            *entry = if label.cost < entry.0 { (label.cost, label.load) } else { *entry };
            larger = (larger + 1) | own;
        }
        labels.ends.extend(
            homeward[node]
                .filter(|&(step, _)| label.resource + step <= graph.windows[centre].1)
                .map(|(_, cost)| (label.cost + cost, position)),
        );
        for next in moves[node].iter().filter(|next| next.forbidden & label.remembers == 0) {
            let (resource, load) =
                ((label.resource + next.step).max(graph.windows[next.to].0), label.load + graph.weights[next.to]);
            if resource > graph.windows[next.to].1 || (loads && load > graph.capacity) {
                continue;
            }
            let (mut remembers, mut kept) = (1, label.remembers & next.shared);
            while kept != 0 {
                remembers |= 1 << next.moved_to[kept.trailing_zeros() as usize];
                kept &= kept - 1;
            }
            let (cost, (least, its_load)) = (label.cost + next.cost, cheapest[slot(next.to, remembers)]);
            if cost < least || (loads && load < its_load) {
                queue.push(Reverse(((resource.max(0.0) + 0.0).to_bits(), order(cost), labels.all.len() as u32)));
                labels.all.push(Label { cost, resource, load, parent: position, node: next.to as u16, remembers });
            }
        }
    }
    labels.ends.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    Some(labels)
}
