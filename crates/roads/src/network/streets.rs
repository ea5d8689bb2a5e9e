//! The roads as stretches between junctions, with their shapes.

use std::ops::Range;

use super::cost::{self, CM_PER_KM, Cost};
use super::extract::Extract;
use super::lists::Lists;
use super::sphere::{self, LonLat};
use crate::rules::options::By;
use crate::rules::tags::Road;

/// Twice a stretch's position, plus 1 if it is driven against its nodes.
pub type Edge = u32;

pub fn reverse(edge: Edge) -> Edge {
    edge ^ 1
}

pub struct Stretch {
    /// The position of its way.
    pub way: u32,
    /// Its first and its last node.
    pub ends: [u32; 2],
    /// Its part of [`Streets::shapes`].
    pub points: Range<u32>,
}

/// A part of an edge, in cm from the edge's start.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Piece {
    pub(crate) edge: Edge,
    pub(crate) from: u32,
    pub(crate) to: u32,
}

pub struct Streets {
    by: By,
    /// By way.
    roads: Vec<Road>,
    /// In the order of their ways.
    pub stretches: Vec<Stretch>,
    pub shapes: Vec<LonLat>,
    /// For each point of the shapes, the cm from its stretch's start.
    pub along: Vec<u32>,
    /// By node.
    pub is_blocked: Vec<bool>,
    /// By node: the edges that start there, whether they may be driven or not.
    starting: Lists,
}

impl Streets {
    pub fn new(extract: &Extract, by: By) -> Self {
        let mut streets = Self {
            by,
            roads: extract.ways.iter().map(|way| way.road).collect(),
            stretches: Vec::new(),
            shapes: Vec::new(),
            along: Vec::new(),
            is_blocked: extract.is_blocked.clone(),
            starting: Lists::new(0, std::iter::empty()),
        };
        let mut uses = vec![0_u8; extract.places.len()];
        for &node in &extract.way_nodes {
            uses[node as usize] = uses[node as usize].saturating_add(1);
        }
        let is_junction = |node: u32| uses[node as usize] > 1 || extract.is_blocked[node as usize];
        for way in 0..extract.ways.len() as u32 {
            for run in extract.nodes_of(way).split(|&node| extract.places[node as usize].is_none()) {
                let mut first = 0;
                for last in (1..run.len()).filter(|&last| last + 1 == run.len() || is_junction(run[last])) {
                    streets.add_stretch(way, &run[first..=last], extract);
                    first = last;
                }
            }
        }
        streets.starting = Lists::new(uses.len(), streets.edges().map(|edge| (streets.start(edge), edge)));
        streets
    }

    fn add_stretch(&mut self, way: u32, nodes: &[u32], extract: &Extract) {
        let first = self.shapes.len() as u32;
        let mut km = 0.0;
        let mut before = None;
        for place in nodes.iter().filter_map(|&node| extract.places[node as usize]) {
            let point = sphere::embed(place);
            km += before.replace(point).map_or(0.0, |before| sphere::km(before, point));
            self.shapes.push(place);
            self.along.push((km * CM_PER_KM).round() as u32);
        }
        let ends = [nodes[0], nodes[nodes.len() - 1]];
        self.stretches.push(Stretch { way, ends, points: first..self.shapes.len() as u32 });
    }

    /// All of them, also those that may not be driven.
    pub fn edges(&self) -> Range<Edge> {
        0..2 * self.stretches.len() as Edge
    }

    pub fn stretch(&self, edge: Edge) -> &Stretch {
        &self.stretches[edge as usize / 2]
    }

    pub fn road(&self, edge: Edge) -> Road {
        self.roads[self.stretch(edge).way as usize]
    }

    pub fn start(&self, edge: Edge) -> u32 {
        self.stretch(edge).ends[edge as usize % 2]
    }

    pub fn end(&self, edge: Edge) -> u32 {
        self.start(reverse(edge))
    }

    pub fn length(&self, edge: Edge) -> u32 {
        self.along[self.stretch(edge).points.end as usize - 1]
    }

    fn speed(&self, edge: Edge) -> f64 {
        self.road(edge).speeds[edge as usize % 2]
    }

    pub fn is_open(&self, edge: Edge) -> bool {
        self.speed(edge) > 0.0
    }

    /// Of the first `cm` of an open edge.
    pub fn cost(&self, edge: Edge, cm: u32) -> Cost {
        cost::of(cm, self.speed(edge), self.by)
    }

    /// The edges that start at a node, open or not.
    pub fn starting_at(&self, node: u32) -> &[Edge] {
        self.starting.of(node)
    }

    /// The open edges that can follow one, restrictions aside. A truck turns round only at a dead end.
    pub fn after(&self, edge: Edge) -> impl Iterator<Item = Edge> + '_ {
        let node = self.end(edge);
        let leads_on = move |next: Edge| next != reverse(edge) && self.is_open(next) && !self.is_blocked[node as usize];
        let turns_round = !self.starting_at(node).iter().copied().any(leads_on) && self.is_open(reverse(edge));
        let onward = self.starting_at(node).iter().copied().filter(move |&next| leads_on(next));
        onward.chain(turns_round.then_some(reverse(edge)))
    }

    pub fn whole(&self, edge: Edge) -> Piece {
        Piece { edge, from: 0, to: self.length(edge) }
    }

    /// In driving order.
    pub fn shape(&self, Piece { edge, from, to }: Piece) -> Vec<LonLat> {
        if edge % 2 == 1 {
            let length = self.length(edge);
            let mut shape = self.shape(Piece { edge: reverse(edge), from: length - to, to: length - from });
            shape.reverse();
            return shape;
        }
        let points = self.stretch(edge).points.clone();
        let points = points.start as usize..points.end as usize;
        let (shape, along) = (&self.shapes[points.clone()], &self.along[points]);
        let at = |cm: u32| match along.binary_search(&cm) {
            Ok(point) => shape[point],
            Err(next) => {
                let share = f64::from(cm - along[next - 1]) / f64::from(along[next] - along[next - 1]);
                sphere::between(shape[next - 1], shape[next], share)
            }
        };
        let inner = shape.iter().zip(along).filter(|&(_, &cm)| from < cm && cm < to).map(|(&place, _)| place);
        std::iter::once(at(from)).chain(inner).chain([at(to)]).collect()
    }
}
