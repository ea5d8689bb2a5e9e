//! The exact hypervolume: a sweep in up to three objectives (Beume et al. 2009), and slices beyond.

use std::collections::BTreeMap;

use wasteopt_base::pareto::covers;

/// A key that sorts as the number does.
fn key(value: f64) -> i64 {
    let bits = (value + 0.0).to_bits() as i64;
    bits ^ ((bits >> 63) & i64::MAX)
}

/// Non-dominated points in the plane, with the area that they dominate up to a corner.
struct Staircase {
    steps: BTreeMap<i64, (f64, f64)>,
    corner: (f64, f64),
    area: f64,
}

impl Staircase {
    fn add(&mut self, x: f64, y: f64) {
        let mut ceiling = self.steps.range(..=key(x)).next_back().map_or(self.corner.1, |(_, step)| step.1);
        if ceiling <= y {
            return;
        }
        let mut left = x;
        loop {
            let next = self.steps.range(key(x)..).next().map(|(_, &step)| step);
            let right = next.map_or(self.corner.0, |step| step.0);
            self.area += (right - left) * (ceiling - y);
            let Some(dominated) = next.filter(|step| step.1 >= y) else { break };
            self.steps.remove(&key(dominated.0));
            (left, ceiling) = dominated;
        }
        self.steps.insert(key(x), (x, y));
    }
}

/// The volume that `points` dominate below `corner`. Points beyond it add nothing.
pub fn hypervolume(points: &[Vec<f64>], corner: &[f64]) -> f64 {
    volume(
        points
            .iter()
            .map(Vec::as_slice)
            .filter(|point| point.iter().zip(corner).all(|(value, most)| value < most))
            .collect(),
        corner,
    )
}

fn volume(mut points: Vec<&[f64]>, corner: &[f64]) -> f64 {
    let last = corner.len() - 1;
    points.sort_by(|a, b| a[last].total_cmp(&b[last]));
    let mut staircase = Staircase {
        steps: BTreeMap::new(),
        corner: (corner[0], corner.get(1).copied().unwrap_or_default()),
        area: 0.0,
    };
    let (mut below, mut section, mut total) = (Vec::<&[f64]>::new(), 0.0_f64, 0.0);
    for (position, point) in points.iter().enumerate() {
        match last {
            0 => section = 1.0,
            1 => section = section.max(corner[0] - point[0]),
            2 => {
                staircase.add(point[0], point[1]);
                section = staircase.area;
            }
            _ if below.iter().any(|other| covers(other, &point[..last])) => {}
            _ => {
                below.retain(|other| !covers(&point[..last], other));
                below.push(&point[..last]);
                section = volume(below.clone(), &corner[..last]);
            }
        }
        total += section * (points.get(position + 1).map_or(corner[last], |next| next[last]) - point[last]);
    }
    total
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;

    /// Counts the unit cells that some point dominates. Points repeat, and some lie beyond the corner.
    #[test]
    fn equals_a_count_of_cells() {
        let mut random = wasteopt_solver::run::Random::seed_from_u64(1);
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
