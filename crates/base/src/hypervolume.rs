//! The exact hypervolume: a sweep in up to three objectives (Beume et al. 2009), and slices beyond.

use std::collections::BTreeMap;

use crate::pareto::covers;

/// A key that sorts as the number does.
fn key(value: f64) -> i64 {
    let bits = (value + 0.0).to_bits() as i64;
    bits ^ ((bits >> 63) & i64::MAX)
}

#[derive(Clone, Copy)]
struct Step {
    x: f64,
    y: f64,
}

/// Non-dominated points in the plane, with the area that they dominate up to a corner.
struct Staircase {
    /// By the key of `x`.
    steps: BTreeMap<i64, Step>,
    corner: Step,
    area: f64,
}

impl Staircase {
    /// Adds the area that is new strip by strip, and takes out each step that the point dominates.
    fn add(&mut self, x: f64, y: f64) {
        let mut ceiling = self.steps.range(..=key(x)).next_back().map_or(self.corner.y, |(_, step)| step.y);
        if ceiling <= y {
            return;
        }
        let mut left = x;
        loop {
            let next = self.steps.range(key(x)..).next().map(|(_, &step)| step);
            let right = next.unwrap_or(self.corner).x;
            self.area += (right - left) * (ceiling - y);
            let Some(dominated) = next.filter(|step| step.y >= y) else { break };
            self.steps.remove(&key(dominated.x));
            left = dominated.x;
            ceiling = dominated.y;
        }
        self.steps.insert(key(x), Step { x, y });
    }
}

/// The volume that `points` dominate below `corner`, which has one objective at least. Points beyond it add nothing.
pub fn hypervolume(points: &[Vec<f64>], corner: &[f64]) -> f64 {
    let is_inside = |point: &&[f64]| point.iter().zip(corner).all(|(value, most)| value < most);
    volume(points.iter().map(Vec::as_slice).filter(is_inside).collect(), corner)
}

fn volume(mut points: Vec<&[f64]>, corner: &[f64]) -> f64 {
    let last = corner.len() - 1;
    points.sort_by(|a, b| a[last].total_cmp(&b[last]));
    match last {
        0 => sweep(&points, corner, |_| 1.0),
        1 => {
            let mut length = 0.0_f64;
            sweep(&points, corner, |point| {
                length = length.max(corner[0] - point[0]);
                length
            })
        }
        2 => {
            let mut staircase =
                Staircase { steps: BTreeMap::new(), corner: Step { x: corner[0], y: corner[1] }, area: 0.0 };
            sweep(&points, corner, |point| {
                staircase.add(point[0], point[1]);
                staircase.area
            })
        }
        _ => {
            let mut passed: Vec<&[f64]> = Vec::new();
            let mut section = 0.0;
            sweep(&points, corner, |point| {
                if !passed.iter().any(|other| covers(other, point)) {
                    passed.retain(|other| !covers(point, other));
                    passed.push(point);
                    section = volume(passed.clone(), &corner[..last]);
                }
                section
            })
        }
    }
}

/// Sums the slices between `points`, which are sorted by the last objective.
///
/// `section_with` gets each point without that objective, and returns what all so far dominate in the others.
fn sweep<'a>(points: &[&'a [f64]], corner: &[f64], mut section_with: impl FnMut(&'a [f64]) -> f64) -> f64 {
    let last = corner.len() - 1;
    let mut total = 0.0;
    for (position, point) in points.iter().enumerate() {
        let top = points.get(position + 1).map_or(corner[last], |next| next[last]);
        total += section_with(&point[..last]) * (top - point[last]);
    }
    total
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn the_hypervolume_counts_an_overlap_once() {
        // Boxes of 3 · 2 · 1 and 2 · 3 · 3, which share 2 · 2 · 1.
        assert_eq!(hypervolume(&[vec![1.0, 2.0, 3.0], vec![2.0, 1.0, 1.0]], &[4.0; 3]), 6.0 + 18.0 - 4.0);
    }

    /// Counts the unit cells that some point dominates. Points repeat, and some lie beyond the corner.
    #[test]
    fn equals_a_count_of_cells() {
        let mut random = rand::rngs::Xoshiro256PlusPlus::seed_from_u64(1);
        for (objectives, size) in (1..=5).flat_map(|objectives| (0..25).map(move |size| (objectives, size))) {
            let points: Vec<Vec<f64>> =
                (0..size).map(|_| (0..objectives).map(|_| f64::from(random.random_range(-2..5))).collect()).collect();
            let cell =
                |index: i32| (0..objectives).map(|k| f64::from(index / 5_i32.pow(k) % 5 - 2)).collect::<Vec<_>>();
            let dominated = (0..5_i32.pow(objectives))
                .filter(|&index| points.iter().any(|point| covers(point, &cell(index))))
                .count();
            assert_eq!(hypervolume(&points, &vec![3.0; objectives as usize]), dominated as f64, "{points:?}");
        }
    }
}
