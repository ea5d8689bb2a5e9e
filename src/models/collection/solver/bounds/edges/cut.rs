//! A rule on how often trucks cross the borders of some sets.

/// A cut is broken if it lacks this much climb.
pub const LEAST_LACK: f64 = 0.05;

/// Two nodes, the lower first.
pub type Edge = [usize; 2];
/// By node: the other ends of the edges that a solution drives, and how often.
pub type Support = Vec<Vec<(usize, f64)>>;

/// A cut with a measure of how far a solution is from it.
pub struct Broken {
    pub lack: f64,
    pub cut: Cut,
}

/// A weighted sum of the rules for sets that lie one within the other.
///
/// It is a hill: an edge counts with the difference in height between its ends, and the trucks must climb so much.
/// A single set is a plateau of height 1. A few short drives more can meet the rule for that, but not that for a slope.
pub struct Cut {
    /// Bins and sites in ascending order, each with its height above 0. All other nodes are at 0.
    pub heights: Vec<(usize, f64)>,
    /// Up and down together.
    pub climb: f64,
}

impl Cut {
    /// What enters a set also leaves it.
    pub fn of_set(nodes: &[usize], entries: f64) -> Self {
        Self::new(nodes.iter().map(|&node| (node, 1.0)).collect(), 2.0 * entries)
    }

    pub fn new(mut heights: Vec<(usize, f64)>, climb: f64) -> Self {
        heights.sort_unstable_by_key(|&(node, _)| node);
        Self { heights, climb }
    }

    pub fn height(&self, node: usize) -> f64 {
        self.heights.binary_search_by_key(&node, |&(node, _)| node).map_or(0.0, |position| self.heights[position].1)
    }

    /// The share of two hills together that both have.
    pub fn likeness(&self, other: &Self) -> f64 {
        let common: f64 = self.heights.iter().map(|&(node, height)| height.min(other.height(node))).sum();
        let both: f64 = self.heights.iter().chain(&other.heights).map(|(_, height)| height).sum();
        common / (both - common)
    }

    pub fn nodes(&self) -> Vec<usize> {
        self.heights.iter().map(|&(node, _)| node).collect()
    }
}
