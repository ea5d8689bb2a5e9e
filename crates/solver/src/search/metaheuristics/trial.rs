//! One run of an algorithm: its settings, its random numbers and its time.

use indexmap::IndexMap;
use serde::Serialize;
use wasteopt_base::{GRACE, Stop};

use super::handover::{Plans, Window};
use crate::run::Random;

/// Crossover needs two parents.
const SMALLEST_POPULATION: usize = 2;
/// A population is held in memory, and sorted without a look at the clock.
const LARGEST_POPULATION: usize = 20_000;
/// The share of the remaining time for building and checking plans. Printing and saving them take several times as long.
const CHECKING_SHARE: f64 = 0.25;

pub struct Trial {
    pub settings: IndexMap<&'static str, f64>,
    pub random: Random,
    /// When to stop searching.
    pub stop: Stop,
    /// When the result is to be out.
    pub limit: Stop,
    pub window: Window,
}

impl Trial {
    pub fn number(&self, name: &str) -> f64 {
        self.settings[name]
    }

    pub fn count(&self, name: &str) -> usize {
        self.settings[name] as usize
    }

    pub fn population(&self) -> usize {
        self.count("population").clamp(SMALLEST_POPULATION, LARGEST_POPULATION)
    }

    /// The plans that matter most must come first. The very first is handed over however late it is.
    pub fn hand_over<'a, P>(&self, plans: impl ExactSizeIterator<Item = P> + 'a) -> Plans<'a, P> {
        let stop = self.limit.with_grace(GRACE).share(CHECKING_SHARE).with_patience(CHECKING_SHARE * GRACE);
        Plans::until(stop, plans, self.window.clone())
    }

    /// Makes this the result if the algorithm does not return in time.
    pub fn fall_back_on(&self, plan: &impl Serialize) {
        self.window.show(serde_json::to_value(plan).ok());
    }
}

#[cfg(test)]
mod tests {
    use wasteopt_base::Interrupt;

    use super::super::control::untimed;
    use super::*;

    #[test]
    fn after_an_interrupt_the_first_plans_are_handed_over_and_the_rest_counted() {
        let interrupt = Interrupt::default();
        let stop = Stop::after(1e6).or(&interrupt);
        let trial = Trial { stop: stop.clone(), limit: stop.clone(), ..untimed(&[], 0) };
        assert_eq!(trial.hand_over(0..5).into_iter().collect::<Vec<_>>(), [0, 1, 2, 3, 4]);
        assert_eq!(trial.window.take().left_out, 0);

        interrupt.raise();
        while !stop.with_grace(GRACE).is_due() {
            std::thread::sleep(std::time::Duration::from_millis(10));
        }
        assert_eq!(trial.hand_over(0..5).into_iter().collect::<Vec<_>>(), [0]);
        assert_eq!(trial.window.take().left_out, 4);
    }
}
