//! What is known of a front: its points, the regions proved empty, and the guarantee that follows.
//!
//! What the points do not dominate is a union of open boxes, each below a *corner* (a local upper bound;
//! Klamroth, Lacour and Vanderpooten 2015). A *floor* is a vector below which there is no plan. If every
//! corner, lowered by the tolerance, lies under some floor, every plan is within the tolerance of a point.

use wasteopt_base::pareto::{covers, extent};
use wasteopt_solver::run::Point;

/// The share of a value by which a box may stay unexplored; with `ALIKE`, under the 10⁻⁶ of all rules.
const NOISE: f64 = 5e-7;
/// Values this close are the same.
const ALIKE: f64 = 2e-7;
/// Near 0, a value counts as this share of its range when boxes are emptied...
const BOX_FLOOR: f64 = 0.01;
/// ...and as this share when points are compared. A range can be 10⁸ times the values at its low end.
const POINT_FLOOR: f64 = 1e-5;
/// A limit this near a value is that value, summed in another order.
const SAME: f64 = 1e-12;

#[derive(Clone)]
pub struct Entry {
    pub point: Point,
    /// On the front's axes.
    pub vector: Vec<f64>,
    /// Whether an attempt to improve it has been made.
    pub polished: bool,
    /// How far it lay from the nearest point that was known before it, as a share of the ranges.
    pub stride: f64,
}

/// No plan is strictly below `below` in every coordinate.
#[derive(Clone, Debug)]
pub struct Floor {
    pub below: Vec<f64>,
    /// The axis that was minimised; the others were limits, which also exclude equality.
    pub axis: usize,
}

#[derive(Clone, Debug)]
pub struct Corner {
    pub at: Vec<f64>,
    /// The least tolerance, as a share of the ranges, at which a floor covers it.
    pub need: f64,
    pub busy: bool,
    /// Probes that ended without progress: after running their course, and for lack of time.
    pub failures: usize,
    pub timeouts: u32,
}

pub struct Book {
    pub steps: Vec<Option<f64>>,
    pub entries: Vec<Entry>,
    pub corners: Vec<Corner>,
    floors: Vec<Floor>,
    /// The least and the greatest value of the points on each axis.
    pub extent: Vec<(f64, f64)>,
}

impl Book {
    pub fn new(steps: Vec<Option<f64>>) -> Self {
        let corner =
            Corner { at: vec![f64::INFINITY; steps.len()], need: f64::INFINITY, busy: false, failures: 0, timeouts: 0 };
        Self {
            extent: vec![(0.0, 0.0); steps.len()],
            steps,
            entries: Vec::new(),
            corners: vec![corner],
            floors: Vec::new(),
        }
    }

    pub fn range(&self, axis: usize) -> f64 {
        self.extent[axis].1 - self.extent[axis].0
    }

    /// What counts as the size of a value when it is compared: 0 on a whole axis, which is exact.
    fn size(&self, axis: usize, value: f64, floor: f64) -> f64 {
        if self.steps[axis].is_some() { 0.0 } else { value.abs().max(floor * self.range(axis)).max(1e-3) }
    }

    pub fn noise(&self, axis: usize, value: f64) -> f64 {
        NOISE * self.size(axis, value, BOX_FLOOR)
    }

    fn distance(&self, a: &[f64], b: &[f64]) -> f64 {
        let apart = (0..a.len()).filter(|&axis| a[axis] != b[axis]);
        apart.map(|axis| (a[axis] - b[axis]).abs() / self.range(axis)).fold(0.0, f64::max)
    }

    fn nearly_covers(&self, a: &[f64], b: &[f64]) -> bool {
        (0..a.len()).all(|axis| a[axis] <= b[axis] + ALIKE * self.size(axis, b[axis], POINT_FLOOR))
    }

    fn need_under(&self, corner: &[f64], floor: &Floor) -> f64 {
        let shortfall = |axis: usize| match corner[axis] - floor.below[axis] {
            _ if floor.below[axis] >= corner[axis] => 0.0,
            gap if gap.is_finite() && gap <= self.noise(axis, corner[axis]) => 0.0,
            gap if gap.is_finite() => (gap - self.noise(axis, corner[axis])) / self.range(axis),
            _ => f64::INFINITY,
        };
        (0..corner.len()).map(shortfall).fold(0.0, f64::max)
    }

    fn need(&self, corner: &[f64]) -> f64 {
        self.floors.iter().map(|floor| self.need_under(corner, floor)).fold(f64::INFINITY, f64::min)
    }

    /// The tolerance that is proved, as a share of the ranges.
    pub fn proved(&self) -> f64 {
        self.corners.iter().map(|corner| corner.need).fold(0.0, f64::max)
    }

    pub fn is_infeasible(&self) -> bool {
        self.entries.is_empty() && self.proved() == 0.0
    }

    /// Returns whether the point is new and not dominated.
    pub fn add_point(&mut self, point: Point, vector: Vec<f64>) -> bool {
        if self.entries.iter().any(|entry| self.nearly_covers(&entry.vector, &vector)) {
            return false;
        }
        let stride = self.entries.iter().map(|entry| self.distance(&entry.vector, &vector)).fold(1.0, f64::min);
        self.entries = std::mem::take(&mut self.entries)
            .into_iter()
            .filter(|entry| !self.nearly_covers(&vector, &entry.vector))
            .collect();
        let (split, kept): (Vec<Corner>, Vec<Corner>) = std::mem::take(&mut self.corners)
            .into_iter()
            .partition(|corner| vector.iter().zip(&corner.at).all(|(value, most)| value < most));
        self.corners = kept;
        let first_new = self.corners.len();
        for (axis, &value) in vector.iter().enumerate() {
            let lowered = |corner: &Corner| {
                corner
                    .at
                    .iter()
                    .enumerate()
                    .map(|(other, &most)| if other == axis { value } else { most })
                    .collect::<Vec<f64>>()
            };
            let mut candidates: Vec<Vec<f64>> = split.iter().map(lowered).collect();
            // The largest first, so that a box inside another is seen to be redundant.
            candidates.sort_by(|a, b| wasteopt_base::pareto::lexicographic(b, a));
            for at in candidates {
                if !self.corners.iter().any(|corner| covers(&at, &corner.at)) {
                    self.corners.push(Corner { at, need: f64::INFINITY, busy: false, failures: 0, timeouts: 0 });
                }
            }
        }
        self.entries.push(Entry { point, vector, polished: false, stride });
        let now = extent(self.steps.len(), self.entries.iter().map(|entry| &entry.vector[..]));
        let stale = if std::mem::replace(&mut self.extent, now) == self.extent { first_new } else { 0 };
        (stale..self.corners.len()).for_each(|corner| self.corners[corner].need = self.need(&self.corners[corner].at));
        true
    }

    pub fn add_floor(&mut self, floor: Floor) {
        (0..self.corners.len()).for_each(|corner| {
            self.corners[corner].need = self.corners[corner].need.min(self.need_under(&self.corners[corner].at, &floor))
        });
        self.floors.push(floor);
    }

    /// Whether no plan is better on `axis` and as good on the others.
    pub fn is_best_on(&self, vector: &[f64], axis: usize) -> bool {
        let holds = |floor: &Floor, other: usize| {
            let (below, value) = (floor.below[other], vector[other]);
            match (other == axis, self.steps[other].is_none() && other != floor.axis) {
                (true, _) => below >= value - NOISE * self.size(other, value, POINT_FLOOR),
                (false, true) => below >= value - SAME * value.abs(),
                (false, false) => below > value + self.noise(other, value),
            }
        };
        self.floors.iter().any(|floor| (0..vector.len()).all(|other| holds(floor, other)))
    }

    pub fn is_non_dominated(&self, vector: &[f64]) -> bool {
        (0..vector.len()).all(|axis| self.is_best_on(vector, axis))
    }

    /// A point at an end of some range that has not been improved, where no other point holds that end.
    pub fn unpolished_extreme(&self) -> Option<usize> {
        let ends = self.extent.iter().enumerate().flat_map(|(axis, &(least, most))| [(axis, most), (axis, least)]);
        ends.into_iter().find_map(|(axis, end)| {
            let mut holders = (0..self.entries.len()).filter(|&entry| self.entries[entry].vector[axis] == end);
            holders.clone().all(|entry| !self.entries[entry].polished).then(|| holders.next())?
        })
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;

    #[test]
    fn a_huge_range_blurs_neither_small_points_nor_their_proofs() {
        let mut book = Book::new(vec![None, None]);
        for vector in [[5e11, 80.0], [1100.0, 1260.0], [1300.0, 1200.0]] {
            book.add_point(Point { plan: Arc::new(()), objectives: vector.into() }, vector.into());
        }
        assert_eq!(book.entries.len(), 3);
        book.add_floor(Floor { below: vec![1100.0, 1260.0], axis: 1 });
        assert!(book.is_best_on(&[1100.0, 1260.0], 1));
        assert!(!book.is_best_on(&[1300.0, 1200.0], 1));
    }
}
