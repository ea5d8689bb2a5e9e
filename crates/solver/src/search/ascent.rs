//! Raises a Lagrangian bound by the volume algorithm (Barahona and Anbil 2000).
//!
//! It takes subgradient steps along a running average of the subgradients. The same average over the subproblems'
//! solutions estimates the fractional sizes, on which dives and trees decide.
//!
//! Any prices within their ranges give a valid bound, and the bound that is returned is an evaluation at such prices,
//! less its possible rounding error. So the values below decide how good the bound gets, never whether it holds.

use std::fmt;

use wasteopt_base::Stop;

use crate::program::proof::discounted;
use crate::program::tolerance::{ROUNDING, TINY};

// The stride is the rise of the bound that a step aims at. A long one overshoots, and a short one wastes steps.

/// The first stride, as a share of the bound's scale: first prices are rough, so it is long.
const FIRST_STRIDE: f64 = 0.03;
/// An ascent that continues another lengthens its stride by this, since that had shrunk to suit other sizes.
const RESUMED_STRIDE: f64 = 4.0;
/// It starts with this share of the bound's scale at least, or a stride that had died away would never recover.
const SHORTEST_RESUMED_STRIDE: f64 = 2e-5;
/// The stride grows by this after a rise whose subgradient still points ahead, as the step was too short.
const GROWTH_IF_AHEAD: f64 = 1.4;
/// It grows by only this after a rise whose subgradient points back, as the step was about right.
const GROWTH_IF_PAST: f64 = 1.05;
/// It shrinks by this after a row of steps without a rise.
const SHRINKAGE: f64 = 0.6;
/// That row is one in this many of the steps allowed, so that a short ascent adapts sooner.
const STEPS_PER_PATIENCE: usize = 40;
/// The row's least length: a failed step still improves the direction, so one or two say little about the stride.
const LEAST_PATIENCE: usize = 3;
/// The row's greatest length, so that a long ascent does not linger at a stride that is too long.
const MOST_PATIENCE: usize = 12;
/// The bound's scale is at least this share of its target, since a bound near 0 would give no stride.
const SCALE_OF_TARGET: f64 = 0.05;
/// The same where there is no target.
const SMALLEST_SCALE: f64 = 1e-9;

// A new subgradient's share in the average. A large one follows the prices, and a small one steadies the sizes.

/// Its greatest share while the prices still move far.
const EARLY_SHARE: f64 = 0.15;
/// Its greatest share after [`EARLY_STEPS`].
const LATE_SHARE: f64 = 0.06;
/// Only long ascents, such as a root's, get past this many steps.
const EARLY_STEPS: usize = 300;
/// Its least share is the greatest over this, so that the average never stands still.
const SHARE_RANGE: f64 = 6.0;

/// Progress is judged after this many steps, which spans several changes of the stride.
const STALL_STEPS: usize = 100;
/// The ascent has stalled if those steps closed less than this share of the gap to the target.
const STALL_GAIN: f64 = 2e-3;
/// For that, the gap counts as this share of the bound at most, since the target may be far off or infinite.
const STALL_GAP: f64 = 2e-3;
/// A direction whose squared length is below this is 0 but for rounding.
const FLAT: f64 = 1e-18;

/// The least and the most of each thing that can be built.
pub type Sizes = Vec<(u32, u32)>;

/// A Lagrangian function. Prices are per unit of load, so that those of all rows are of one scale.
pub trait Dual {
    /// How much load each price acts on; 0 for a row that does not exist.
    fn weights(&self) -> &[f64];

    /// The least and the most of a price for which the bound is valid.
    fn price_range(&self, row: usize) -> (f64, f64);

    /// The bound at these prices. It sets [`gradient`](Self::gradient) and [`sizes`](Self::sizes).
    fn evaluate(&mut self, prices: &[f64], allowed: &Sizes) -> f64;

    /// By how much the last evaluation's solution breaks each row: a subgradient.
    fn gradient(&self) -> &[f64];

    /// What the last evaluation's solution builds.
    fn sizes(&self) -> &[u32];

    /// False only if these sizes are proved too small.
    fn can_hold(&self, allowed: &Sizes) -> bool;
}

/// The bound at these prices, less what rounding can have added. Large prices cancel, and take digits with them.
fn bound_at(dual: &mut impl Dual, prices: &[f64], allowed: &Sizes) -> f64 {
    let paid: f64 = prices.iter().zip(dual.weights()).map(|(price, load)| price.abs() * load).sum();
    discounted(dual.evaluate(prices, allowed), ROUNDING * paid)
}

/// Why an ascent ended.
#[derive(Clone, Copy, Debug)]
enum Ending {
    OutOfSteps,
    Infeasible,
    ReachedTarget,
    Stopped,
    Flat,
    Stalled,
}

/// The best prices found. Its text, for the log, says why the ascent ended.
#[derive(Clone, Debug)]
pub struct Ascent {
    pub prices: Vec<f64>,
    pub bound: f64,
    /// The estimate of the fractional solution.
    pub average_sizes: Vec<f64>,
    /// The last stride, for the next ascent to start from; infinite before the first.
    stride: f64,
    steps: usize,
    ending: Ending,
}

impl Ascent {
    /// Prices to start from, which are not yet evaluated.
    pub fn at(prices: Vec<f64>) -> Self {
        Self {
            prices,
            bound: f64::NEG_INFINITY,
            average_sizes: Vec::new(),
            stride: f64::INFINITY,
            steps: 0,
            ending: Ending::OutOfSteps,
        }
    }

    /// Raises the bound until it reaches `target` or stalls. Ends with an evaluation at the best prices.
    pub fn raised(&self, dual: &mut impl Dual, allowed: &Sizes, steps: usize, target: f64, stop: &Stop) -> Self {
        let mut best = Self::at(self.prices.clone());
        best.bound = bound_at(dual, &self.prices, allowed);
        best.average_sizes = dual.sizes().iter().map(|&size| f64::from(size)).collect();
        if !dual.can_hold(allowed) {
            return Self { bound: f64::INFINITY, stride: self.stride, ending: Ending::Infeasible, ..best };
        }
        let least_scale = if target.is_finite() { SCALE_OF_TARGET * target.abs() } else { SMALLEST_SCALE };
        let scale = best.bound.abs().max(least_scale);
        best.stride = if self.stride.is_finite() {
            (RESUMED_STRIDE * self.stride).max(SHORTEST_RESUMED_STRIDE * scale)
        } else {
            FIRST_STRIDE * scale
        };
        let mut climb = Climb {
            direction: dual.gradient().to_vec(),
            trial: self.prices.clone(),
            scale,
            patience: (steps / STEPS_PER_PATIENCE).clamp(LEAST_PATIENCE, MOST_PATIENCE),
            failures: 0,
            best,
        };
        climb.best.ending = climb.run(dual, allowed, steps, target, stop);
        if climb.failures > 0 {
            // The last evaluation was at other prices, and callers read the dual's state.
            climb.best.bound = bound_at(dual, &climb.best.prices, allowed);
        }
        climb.best
    }
}

impl fmt::Display for Ascent {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let reason = match self.ending {
            Ending::OutOfSteps => "it may take no more",
            Ending::Infeasible => "the sizes cannot hold the load",
            Ending::ReachedTarget => "the bound is high enough",
            Ending::Stopped => "it was told to stop",
            Ending::Flat => "no change of the prices promises a rise",
            Ending::Stalled => "the bound has stalled",
        };
        write!(formatter, "ended after {} steps, at a stride of {:.1e}, as {reason}", self.steps, self.stride)
    }
}

/// An ascent in progress.
struct Climb {
    best: Ascent,
    /// The running average of the subgradients.
    direction: Vec<f64>,
    /// The prices of the step at hand.
    trial: Vec<f64>,
    /// The size of the bound, of which strides are shares.
    scale: f64,
    /// The failures after which the stride shrinks.
    patience: usize,
    /// The steps since the last rise.
    failures: usize,
}

impl Climb {
    fn run(&mut self, dual: &mut impl Dual, allowed: &Sizes, steps: usize, target: f64, stop: &Stop) -> Ending {
        let mut checkpoint = self.best.bound;
        while self.best.steps < steps {
            if self.best.bound >= target {
                return Ending::ReachedTarget;
            }
            if stop.is_due() {
                return Ending::Stopped;
            }
            if !self.aim(dual) {
                return Ending::Flat;
            }
            self.step(dual, allowed);
            if self.best.steps.is_multiple_of(STALL_STEPS) {
                let bound = self.best.bound;
                let gap = (target - bound).min(STALL_GAP * bound.abs());
                if bound - checkpoint < STALL_GAIN * gap {
                    return Ending::Stalled;
                }
                checkpoint = bound;
            }
        }
        Ending::OutOfSteps
    }

    /// Sets the trial prices one stride from the best ones; false if there is no way to go.
    fn aim(&mut self, dual: &impl Dual) -> bool {
        let prices = &self.best.prices;
        let mut squared_length = 0.0;
        for (row, (&slope, &weight)) in self.direction.iter().zip(dual.weights()).enumerate() {
            // A component that points out of the prices' range must not use up the step.
            let (least, most) = dual.price_range(row);
            let is_blocked =
                weight == 0.0 || (slope < 0.0 && prices[row] <= least) || (slope > 0.0 && prices[row] >= most);
            let change = if is_blocked { 0.0 } else { slope / weight };
            squared_length += slope * change;
            self.trial[row] = change;
        }
        let factor = self.best.stride / squared_length;
        for (row, trial) in self.trial.iter_mut().enumerate() {
            let (least, most) = dual.price_range(row);
            *trial = (prices[row] + factor * *trial).clamp(least, most);
        }
        squared_length > FLAT
    }

    /// Evaluates the trial prices, keeps them if they are better, and adapts the stride.
    fn step(&mut self, dual: &mut impl Dual, allowed: &Sizes) {
        let bound = bound_at(dual, &self.trial, allowed);
        let points_ahead = self.blend(dual);
        let best = &mut self.best;
        best.steps += 1;
        if bound > best.bound {
            best.prices.copy_from_slice(&self.trial);
            best.bound = bound;
            let growth = if points_ahead { GROWTH_IF_AHEAD } else { GROWTH_IF_PAST };
            best.stride = (best.stride * growth).min(bound.abs().max(self.scale));
            self.failures = 0;
        } else {
            self.failures += 1;
            if self.failures.is_multiple_of(self.patience) {
                best.stride *= SHRINKAGE;
            }
        }
    }

    /// Mixes the last evaluation into the averages. Returns whether its subgradient agrees with the direction.
    fn blend(&mut self, dual: &impl Dual) -> bool {
        let mut old_squared = 0.0;
        let mut new_squared = 0.0;
        let mut product = 0.0;
        for ((old, new), &weight) in self.direction.iter().zip(dual.gradient()).zip(dual.weights()) {
            if weight > 0.0 {
                old_squared += old * old / weight;
                new_squared += new * new / weight;
                product += old * new / weight;
            }
        }
        // The share that makes the direction shortest, and so the average solution most nearly feasible.
        let ideal_share = (old_squared - product) / f64::max(old_squared + new_squared - 2.0 * product, TINY);
        // In the first steps a plain mean would give the newest more, and so may we.
        let share_in_mean = 1.0 / (self.best.steps + 2) as f64;
        let most = share_in_mean.max(if self.best.steps < EARLY_STEPS { EARLY_SHARE } else { LATE_SHARE });
        let share = ideal_share.clamp(most / SHARE_RANGE, most);
        for (average, new) in self.direction.iter_mut().zip(dual.gradient()) {
            *average += share * (new - *average);
        }
        for (average, &new) in self.best.average_sizes.iter_mut().zip(dual.sizes()) {
            *average += share * (f64::from(new) - *average);
        }
        product >= 0.0
    }
}
