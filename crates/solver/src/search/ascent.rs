//! The volume algorithm (Barahona and Anbil 2000): subgradient steps along a running average,
//! which also estimates the fractional sizes.

use wasteopt_base::Stop;

use crate::program::proof::discounted;
use crate::program::tolerance::ROUNDING;

/// The least and the most of each thing that can be built.
pub type Sizes = Vec<(u32, u32)>;

/// A Lagrangian function. Prices are per tonne.
pub trait Dual {
    /// How many tonnes each price acts on; 0 for a row that does not exist.
    fn weights(&self) -> &[f64];

    /// The prices for which the bound is valid.
    fn price_range(&self, row: usize) -> (f64, f64);

    /// The bound at these prices. It sets [`gradient`](Self::gradient) and [`sizes`](Self::sizes).
    fn evaluate(&mut self, prices: &[f64], allowed: &Sizes) -> f64;

    fn gradient(&self) -> &[f64];

    fn sizes(&self) -> &[u32];

    /// False only if these sizes are proved too small.
    fn can_hold(&self, allowed: &Sizes) -> bool;
}

/// The bound at these prices, less what rounding can have added. Large prices cancel, and take digits with them.
fn bound_at(dual: &mut impl Dual, prices: &[f64], allowed: &Sizes) -> f64 {
    let paid: f64 = prices.iter().zip(dual.weights()).map(|(price, tonnes)| price.abs() * tonnes).sum();
    discounted(dual.evaluate(prices, allowed), ROUNDING * paid)
}

/// The best prices found.
#[derive(Clone, Debug)]
pub struct Ascent {
    pub prices: Vec<f64>,
    pub bound: f64,
    pub average_sizes: Vec<f64>,
    /// The rise that the last steps aimed at, for the next ascent to start from.
    stride: f64,
}

impl Ascent {
    pub fn from(prices: Vec<f64>) -> Self {
        Self { prices, bound: f64::NEG_INFINITY, average_sizes: Vec::new(), stride: f64::INFINITY }
    }

    /// Raises the bound until it reaches `enough` or stalls. Ends with an evaluation at the best prices.
    pub fn raised(&self, dual: &mut impl Dual, allowed: &Sizes, steps: usize, enough: f64, stop: &Stop) -> Self {
        let bound = bound_at(dual, &self.prices, allowed);
        let mut best =
            Self { bound, average_sizes: dual.sizes().iter().map(|&size| f64::from(size)).collect(), ..self.clone() };
        if !dual.can_hold(allowed) {
            return Self { bound: f64::INFINITY, ..best };
        }
        let size = bound.abs().max(if enough.is_finite() { 0.05 * enough.abs() } else { 1e-9 });
        best.stride = if self.stride.is_finite() { (4.0 * self.stride).max(2e-5 * size) } else { 0.03 * size };
        let (mut direction, mut trial) = (dual.gradient().to_vec(), self.prices.clone());
        let (mut failures, mut checkpoint, mut is_current) = (0, bound, true);
        let patience = (steps / 40).clamp(3, 12);
        for step in 0..steps {
            if best.bound >= enough || stop.is_due() || !best.step(dual, &direction, &mut trial) {
                break;
            }
            let bound = bound_at(dual, &trial, allowed);
            let agrees = best.blend(dual, &mut direction, step);
            is_current = bound > best.bound;
            if is_current {
                best.prices.copy_from_slice(&trial);
                (best.bound, failures) = (bound, 0);
                best.stride = (best.stride * if agrees { 1.4 } else { 1.05 }).min(bound.abs().max(size));
            } else {
                failures += 1;
                best.stride *= if failures % patience == 0 { 0.6 } else { 1.0 };
            }
            if step % 100 == 99
                && best.bound - std::mem::replace(&mut checkpoint, best.bound)
                    < 2e-3 * (enough - best.bound).min(2e-3 * best.bound.abs())
            {
                break;
            }
        }
        if !is_current {
            best.bound = bound_at(dual, &best.prices, allowed);
        }
        best
    }

    /// Sets `trial` one stride along `direction`; false if there is no way to go.
    fn step(&self, dual: &impl Dual, direction: &[f64], trial: &mut [f64]) -> bool {
        let mut norm = 0.0;
        for (row, (&value, &weight)) in direction.iter().zip(dual.weights()).enumerate() {
            // A component that points out of the prices' range must not use up the step.
            let (least, most) = dual.price_range(row);
            let blocked = weight == 0.0
                || (value < 0.0 && self.prices[row] <= least)
                || (value > 0.0 && self.prices[row] >= most);
            trial[row] = if blocked { 0.0 } else { value / weight };
            norm += value * trial[row];
        }
        for (row, price) in trial.iter_mut().enumerate() {
            let (least, most) = dual.price_range(row);
            *price = (self.prices[row] + self.stride / norm * *price).clamp(least, most);
        }
        norm > 1e-18
    }

    /// Mixes the last evaluation into the averages. Returns whether its gradient agrees with the direction.
    fn blend(&mut self, dual: &impl Dual, direction: &mut [f64], step: usize) -> bool {
        let rows = direction.iter().zip(dual.gradient()).zip(dual.weights()).filter(|(_, weight)| **weight > 0.0);
        let (old, new, both) = rows.fold((0.0, 0.0, 0.0), |(old, new, both), ((a, b), weight)| {
            (old + a * a / weight, new + b * b / weight, both + a * b / weight)
        });
        let most = (1.0 / (step + 2) as f64).max(if step < 300 { 0.15 } else { 0.06 });
        let share = ((old - both) / f64::max(old + new - 2.0 * both, 1e-300)).clamp(most / 6.0, most);
        direction.iter_mut().zip(dual.gradient()).for_each(|(average, new)| *average += share * (new - *average));
        self.average_sizes
            .iter_mut()
            .zip(dual.sizes())
            .for_each(|(average, &new)| *average += share * (f64::from(new) - *average));
        both >= 0.0
    }
}
