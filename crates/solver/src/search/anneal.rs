//! Simulated annealing, into which every model plugs its own moves. It finds plans, and proves nothing.

use rand::RngExt;
use wasteopt_base::Stop;

use crate::run::Random;

/// The clock is read, and the temperature lowered, about this often in a schedule: enough for the cooling to be smooth.
const LOOKS: usize = 2000;
/// At most this many steps pass between two looks, so that a long schedule still stops in time.
const MOST_STEPS_BETWEEN_LOOKS: usize = 256;
/// The annealing takes its time to pass this much faster, which leaves a little for handing over its result.
const CLOCK_HASTE: f64 = 1.02;
/// The clock is ignored for this share of the time, in which one hiccup would outrun the steps.
const CLOCK_IGNORED: f64 = 0.1;

/// A solution that can be moved to a neighbouring one.
pub trait Walk {
    fn cost(&self) -> f64;

    /// Tries one random move, and keeps it only if the new cost is below `threshold`.
    fn step(&mut self, threshold: f64, random: &mut Random);

    /// Called whenever the cost is the lowest of this annealing so far.
    fn record(&mut self) {}
}

/// Geometric cooling over a number of steps, so that a run repeats whatever the clock does.
#[derive(Clone, Copy, Debug)]
pub struct Schedule {
    pub steps: usize,
    /// The first temperature, in the cost's units.
    pub hot: f64,
    /// The last one.
    pub cold: f64,
}

impl Schedule {
    /// Takes improving moves only.
    pub fn descent(steps: usize) -> Self {
        Self { steps, hot: 0.0, cold: 0.0 }
    }

    /// `progress` runs from 0 to 1.
    fn temperature(&self, progress: f64) -> f64 {
        if self.hot > 0.0 { self.hot * (self.cold / self.hot).powf(progress) } else { 0.0 }
    }
}

/// Simulated annealing. If the deadline comes before the last step, it cools by the clock instead.
pub fn anneal(walk: &mut impl Walk, schedule: Schedule, random: &mut Random, stop: &Stop) {
    // Reading the clock at every step would slow down the cheapest moves.
    let between_looks = (schedule.steps / LOOKS).clamp(1, MOST_STEPS_BETWEEN_LOOKS);
    let seconds = stop.seconds_left();
    let mut temperature = schedule.hot;
    let mut least_cost = walk.cost();
    walk.record();
    for step in 0..schedule.steps {
        if step % between_looks == 0 {
            let time_used = CLOCK_HASTE * (1.0 - stop.seconds_left() / seconds);
            if stop.is_due() || time_used >= 1.0 {
                return;
            }
            let by_steps = step as f64 / schedule.steps as f64;
            let by_clock = (time_used - CLOCK_IGNORED) / (1.0 - CLOCK_IGNORED);
            temperature = schedule.temperature(by_steps.max(by_clock));
        }
        // The chance of acceptance is drawn before the move, so that a walk can give up on a hopeless one early.
        let threshold = walk.cost() - temperature * (1.0 - random.random::<f64>()).ln();
        walk.step(threshold, random);
        if walk.cost() < least_cost {
            least_cost = walk.cost();
            walk.record();
        }
    }
}
