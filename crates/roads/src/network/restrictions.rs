//! Turn restrictions as runs of edges that a truck may not drive one after the other.
//!
//! A restriction whose members are missing, unusable or do not meet forbids nothing.

use super::extract::{Extract, Restriction};
use super::streets::{Edge, Streets, reverse};
use crate::rules::tags::Verdict;

/// A restriction through more edges is a slip, and each of them would add a state to the graph.
const MOST_VIA_EDGES: usize = 100;

pub fn forbidden_runs(extract: &Extract, streets: &Streets) -> Vec<Vec<Edge>> {
    let mut forbidden = Vec::new();
    for restriction in &extract.restrictions {
        let runs = named_runs(restriction, extract, streets);
        match restriction.verdict {
            Verdict::No => forbidden.extend(runs),
            Verdict::Only => forbidden.extend(deviations(&runs, streets)),
        }
    }
    forbidden
}

/// The runs that begin as one of these, and then leave them all.
fn deviations(runs: &[Vec<Edge>], streets: &Streets) -> Vec<Vec<Edge>> {
    let mut deviations = Vec::new();
    for run in runs {
        for length in 1..run.len() {
            let longer = streets.after(run[length - 1]).map(|next| [&run[..length], &[next]].concat());
            deviations.extend(longer.filter(|longer| !runs.iter().any(|run| run.starts_with(longer))));
        }
    }
    deviations
}

/// The runs from a `from` way through the `via` to a `to` way.
fn named_runs(restriction: &Restriction, extract: &Extract, streets: &Streets) -> Vec<Vec<Edge>> {
    let ways = |ids: &[i64]| -> Vec<u32> { ids.iter().filter_map(|id| extract.way_by_id.get(id).copied()).collect() };
    let (from, via, to) = (ways(&restriction.from), ways(&restriction.via_ways), ways(&restriction.to));
    if via.len() < restriction.via_ways.len() {
        return Vec::new();
    }
    let entries: Vec<u32> = match restriction.via_node {
        Some(id) if via.is_empty() => extract.node_by_id.get(&id).copied().into_iter().collect(),
        _ => {
            via.iter().map(|&way| extract.nodes_of(way)).flat_map(|nodes| [nodes[0], nodes[nodes.len() - 1]]).collect()
        }
    };
    let starting_on = |node: u32, ways: &[u32]| -> Vec<Edge> {
        streets.starting_at(node).iter().copied().filter(|&edge| ways.contains(&streets.stretch(edge).way)).collect()
    };
    let mut runs = Vec::new();
    for entry in entries {
        let Some(middle) = through(entry, via.clone(), streets) else { continue };
        let exit = middle.last().map_or(entry, |&last| streets.end(last));
        for first in starting_on(entry, &from).into_iter().map(reverse) {
            for last in starting_on(exit, &to) {
                // From a way to itself means turning round, also where the way goes on beyond the node.
                let goes_on = middle.is_empty() && from == to && last != reverse(first);
                let run = [&[first], &middle[..], &[last]].concat();
                if !goes_on && run.iter().all(|&edge| streets.is_open(edge)) {
                    runs.push(run);
                }
            }
        }
    }
    runs
}

/// The edges from a node along all of these ways, in whatever order they meet.
fn through(mut node: u32, mut ways: Vec<u32>, streets: &Streets) -> Option<Vec<Edge>> {
    let way_of = |edge: Edge| streets.stretch(edge).way;
    let mut edges = Vec::new();
    while !ways.is_empty() {
        let mut edge = *streets.starting_at(node).iter().find(|&&edge| ways.contains(&way_of(edge)))?;
        ways.retain(|&way| way != way_of(edge));
        loop {
            edges.push(edge);
            node = streets.end(edge);
            // The stretches of a way stand next to each other.
            let onward = if edge % 2 == 0 { edge + 2 } else { edge.wrapping_sub(2) };
            if !streets.starting_at(node).contains(&onward) || way_of(onward) != way_of(edge) {
                break;
            }
            edge = onward;
        }
    }
    (edges.len() <= MOST_VIA_EDGES).then_some(edges)
}
