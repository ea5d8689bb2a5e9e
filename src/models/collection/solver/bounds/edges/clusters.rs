//! Cuts from sets that grow by joining two of them.

use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::cut::{Broken, Cut, Edge, LEAST_LACK, Support};
use crate::models::collection::solver::bounds::needs::{Needs, Work};

/// In joining the most driven edges, drives are counted in whole parts of this size.
const DRIVE_PARTS: f64 = 1e6;

pub struct Clusters<'a> {
    needs: &'a Needs,
    /// By node: its cluster, which is named after one of its nodes.
    of: Vec<usize>,
    /// By cluster.
    members: Vec<Vec<usize>>,
    work: Vec<Work>,
    crossings: Vec<f64>,
    links: Vec<FxHashMap<usize, f64>>,
    /// By cluster: the most broken of its parts that has not been handed on, as its lack, the number of its
    /// members, which come first, and its entries.
    pending: Vec<Option<(f64, usize, f64)>>,
    found: Vec<Broken>,
}

impl<'a> Clusters<'a> {
    /// Each of the first `count` nodes is alone.
    pub fn new(needs: &'a Needs, support: &Support, count: usize) -> Self {
        let support = &support[..count];
        Self {
            needs,
            of: (0..count).collect(),
            members: (0..count).map(|node| vec![node]).collect(),
            work: needs.work[..count].to_vec(),
            crossings: support.iter().map(|edges| edges.iter().map(|(_, times)| times).sum()).collect(),
            links: support.iter().map(|edges| edges.iter().copied().filter(|&(to, _)| to < count).collect()).collect(),
            pending: vec![None; count],
            found: Vec::new(),
        }
    }

    fn hand_on(&mut self, cluster: usize) {
        if let Some((lack, size, entries)) = self.pending[cluster].take() {
            self.found.push(Broken { lack, cut: Cut::of_set(&self.members[cluster][..size], entries) });
        }
    }

    /// Returns the joint cluster, and those to which its links have changed.
    fn join(&mut self, one: usize, other: usize) -> (usize, Vec<usize>) {
        let (large, small) =
            if self.members[one].len() >= self.members[other].len() { (one, other) } else { (other, one) };
        self.hand_on(small);
        let between = self.links[large].remove(&small).unwrap_or(0.0);
        self.crossings[large] += self.crossings[small] - 2.0 * between;
        self.work[large] = self.work[large].and(self.work[small]);
        for node in std::mem::take(&mut self.members[small]) {
            self.of[node] = large;
            self.members[large].push(node);
        }
        let mut changed = Vec::new();
        for (third, times) in std::mem::take(&mut self.links[small]).into_iter().filter(|&(third, _)| third != large) {
            self.links[third].remove(&small);
            *self.links[third].entry(large).or_default() += times;
            *self.links[large].entry(third).or_default() += times;
            changed.push(third);
        }
        let entries = self.needs.entries(self.work[large]);
        let (lack, size) = (2.0 * entries - self.crossings[large], self.members[large].len());
        // Of a chain of sets of much the same size, one is enough.
        if self.pending[large].is_some_and(|(_, earlier, _)| size >= 2 * earlier) {
            self.hand_on(large);
        }
        if lack >= self.pending[large].map_or(LEAST_LACK, |(most, ..)| most) {
            self.pending[large] = Some((lack, size, entries));
        }
        (large, changed)
    }

    fn finish(mut self) -> Vec<Broken> {
        for cluster in 0..self.of.len() {
            self.hand_on(cluster);
        }
        self.found
    }

    /// Joins the nearest first, so that each set has a belt of empty land.
    pub fn by_distance(mut self, short_edges: &[Edge]) -> Vec<Broken> {
        for &[one, other] in short_edges {
            if other < self.of.len() && self.of[one] != self.of[other] {
                self.join(self.of[one], self.of[other]);
            }
        }
        self.finish()
    }

    /// Joins those first between which there are most drives.
    pub fn by_drives(mut self) -> Vec<Broken> {
        let entry = |one: usize, other: usize, times: f64| ((times * DRIVE_PARTS) as u64, one, other);
        let links = self.links.iter().enumerate();
        let mut queue: BinaryHeap<_> =
            links.flat_map(|(one, links)| links.iter().map(move |(&other, &times)| entry(one, other, times))).collect();
        while let Some((_, one, other)) = queue.pop() {
            if self.links[one].contains_key(&other) {
                let (joint, changed) = self.join(one, other);
                queue.extend(changed.into_iter().map(|third| entry(joint, third, self.links[joint][&third])));
            }
        }
        self.finish()
    }
}
