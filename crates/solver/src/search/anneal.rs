//! The search engine that every model plugs its moves into.

use rand::RngExt;
use wasteopt_base::Stop;

use crate::run::Random;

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
    pub hot: f64,
    pub cold: f64,
}

impl Schedule {
    /// Takes improving moves only.
    pub fn descent(steps: usize) -> Self {
        Self { steps, hot: 0.0, cold: 0.0 }
    }
}

/// Simulated annealing. If the deadline comes before the last step, it cools by the clock instead.
pub fn anneal(walk: &mut impl Walk, schedule: Schedule, random: &mut Random, stop: &Stop) {
    // Reading the clock would slow down the cheapest moves.
    let between_looks = (schedule.steps / 2000).clamp(1, 256);
    let (mut best, mut temperature, available) = (walk.cost(), schedule.hot, stop.seconds_left());
    walk.record();
    for step in 0..schedule.steps {
        if step % between_looks == 0 {
            let by_clock = 1.02 * (1.0 - stop.seconds_left() / available);
            if stop.is_due() || by_clock >= 1.0 {
                return;
            }
            // The clock is ignored at first, when a hiccup would outrun the steps.
            let progress = (step as f64 / schedule.steps as f64).max((by_clock - 0.1) / 0.9);
            temperature =
                if schedule.hot > 0.0 { schedule.hot * (schedule.cold / schedule.hot).powf(progress) } else { 0.0 };
        }
        walk.step(walk.cost() - temperature * (1.0 - random.random::<f64>()).ln(), random);
        if walk.cost() < best {
            best = walk.cost();
            walk.record();
        }
    }
}
