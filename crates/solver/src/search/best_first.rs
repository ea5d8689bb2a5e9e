//! The waiting nodes of a branch and bound.
//!
//! The node that comes out has the least bound of all, so its bound holds for all that is still open.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

struct Entry<T> {
    bound: f64,
    depth: usize,
    node: T,
}

/// The heap hands out its greatest entry, so the lower bound counts as the greater.
impl<T> Ord for Entry<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        other.bound.total_cmp(&self.bound).then(self.depth.cmp(&other.depth))
    }
}

impl<T> PartialOrd for Entry<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> PartialEq for Entry<T> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<T> Eq for Entry<T> {}

/// Hands out the node with the least bound, and among those the deepest.
pub struct BestFirst<T> {
    heap: BinaryHeap<Entry<T>>,
}

impl<T> Default for BestFirst<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> BestFirst<T> {
    pub fn new() -> Self {
        Self { heap: BinaryHeap::new() }
    }

    pub fn push(&mut self, bound: f64, depth: usize, node: T) {
        self.heap.push(Entry { bound, depth, node });
    }

    pub fn pop(&mut self) -> Option<T> {
        self.heap.pop().map(|entry| entry.node)
    }

    /// Infinite if no node waits.
    pub fn least_bound(&self) -> f64 {
        self.heap.peek().map_or(f64::INFINITY, |entry| entry.bound)
    }

    pub fn len(&self) -> usize {
        self.heap.len()
    }

    pub fn is_empty(&self) -> bool {
        self.heap.is_empty()
    }
}
