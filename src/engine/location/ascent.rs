//! The volume algorithm (Barahona and Anbil 2000): subgradient steps along a running average,
//! which also estimates the fractional sizes.

use super::Sizes;
use super::relaxation::Relaxation;
use crate::stop::Stop;

/// The best prices found.
#[derive(Clone, Debug)]
pub struct Ascent {
    pub prices: Vec<f64>,
    /// On the cost.
    pub bound: f64,
    pub average_sizes: Vec<f64>,
    /// The step factor that worked last, for the next ascent to start from.
    pub pace: f64,
}

impl Relaxation<'_> {
    /// Raises the bound from `start` until it reaches `enough` or stalls. Ends with an evaluation at the best prices.
    pub fn ascend(&mut self, start: &Ascent, allowed: &Sizes, steps: usize, enough: f64, stop: &Stop) -> Ascent {
        let bound = self.evaluate(&start.prices, allowed);
        let mut best = Ascent {
            prices: start.prices.clone(),
            bound,
            average_sizes: self.sizes.iter().map(|&size| f64::from(size)).collect(),
            pace: start.pace,
        };
        if !self.can_hold(allowed) {
            best.bound = f64::INFINITY;
        }
        let (mut direction, mut trial) = (self.gradient.clone(), start.prices.clone());
        let (mut failures, mut checkpoint, mut is_current) = (0, bound, true);
        let patience = (steps / 40).clamp(3, 12);
        for step in 0..steps {
            if best.bound >= enough || stop.is_due() {
                break;
            }
            // A component that points out of the prices' range must not use up the step.
            let free = |row: usize, value: f64| {
                let (least, most) = self.price_range(row);
                let blocked = self.weights[row] == 0.0
                    || (value < 0.0 && best.prices[row] <= least)
                    || (value > 0.0 && best.prices[row] >= most);
                if blocked { 0.0 } else { value / self.weights[row] }
            };
            let norm: f64 = direction.iter().enumerate().map(|(row, &value)| value * free(row, value)).sum();
            if norm < 1e-18 {
                break;
            }
            let size = best.bound.abs().max(1e-9);
            let ahead = if enough.is_finite() {
                (enough - best.bound).max(5e-4 * size).min(size.max(0.05 * enough))
            } else {
                0.1 * size.max(1.0)
            };
            for (row, price) in trial.iter_mut().enumerate() {
                let (least, most) = self.price_range(row);
                *price = (best.prices[row] + best.pace * ahead / norm * free(row, direction[row])).clamp(least, most);
            }
            let bound = self.evaluate(&trial, allowed);
            let product = |a: &[f64], b: &[f64]| {
                (0..a.len())
                    .filter(|&row| self.weights[row] > 0.0)
                    .map(|row| a[row] * b[row] / self.weights[row])
                    .sum::<f64>()
            };
            let (old, new, both) = (
                product(&direction, &direction),
                product(&self.gradient, &self.gradient),
                product(&direction, &self.gradient),
            );
            let most = (1.0 / (step + 2) as f64).max(if step < 300 { 0.15 } else { 0.06 });
            let share = ((old - both) / (old + new - 2.0 * both).max(1e-300)).clamp(most / 6.0, most);
            direction.iter_mut().zip(&self.gradient).for_each(|(average, new)| *average += share * (new - *average));
            best.average_sizes
                .iter_mut()
                .zip(&self.sizes)
                .for_each(|(average, &new)| *average += share * (f64::from(new) - *average));
            is_current = bound > best.bound;
            if is_current {
                best.prices.copy_from_slice(&trial);
                (best.bound, failures) = (bound, 0);
                best.pace = (best.pace * if both >= 0.0 { 1.4 } else { 1.05 }).min(4.0);
            } else {
                failures += 1;
                best.pace *= if failures % patience == 0 { 0.6 } else { 1.0 };
            }
            if step % 100 == 99
                && best.bound - std::mem::replace(&mut checkpoint, best.bound)
                    < 2e-3 * (enough - best.bound).min(2e-3 * size)
            {
                break;
            }
        }
        if !is_current {
            self.evaluate(&best.prices, allowed);
        }
        best.pace = (3.0 * best.pace).clamp(0.02, 0.5);
        best
    }
}
