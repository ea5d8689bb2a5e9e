//! How an algorithm's plans reach the one who runs it, within the time limit.

use std::sync::{Arc, Mutex};

use serde::Serialize;
use serde_json::Value;
use wasteopt_base::GRACE;
use wasteopt_base::parallel::lock;

use super::Trial;

/// The share of the remaining time for building and checking plans. Printing and saving them take several times as long.
const CHECKING_SHARE: f64 = 0.25;

/// Plans that are built one by one as they are checked, for as long as there is time.
pub struct Plans<'a, P>(Box<dyn Iterator<Item = P> + 'a>);

impl<'a, P: 'a> Plans<'a, P> {
    pub fn none() -> Self {
        Self(Box::new(std::iter::empty()))
    }
}

impl<'a, P> IntoIterator for Plans<'a, P> {
    type Item = P;
    type IntoIter = Box<dyn Iterator<Item = P> + 'a>;

    fn into_iter(self) -> Self::IntoIter {
        self.0
    }
}

/// What can be seen of a trial from another thread.
#[derive(Clone, Default)]
pub struct Window(Arc<Mutex<Seen>>);

#[derive(Default)]
pub struct Seen {
    /// The best plan so far of an algorithm whose steps may outlast the time limit.
    pub fallback: Option<Value>,
    /// The plans that there was no time to hand over.
    pub left_out: usize,
}

impl Window {
    pub fn take(&self) -> Seen {
        std::mem::take(&mut lock(&self.0))
    }
}

impl Trial {
    /// The plans that matter most must come first. The very first is handed over however late it is.
    pub fn hand_over<'a, P>(&self, mut plans: impl ExactSizeIterator<Item = P> + 'a) -> Plans<'a, P> {
        let stop = self.limit.with_grace(GRACE).share(CHECKING_SHARE).with_patience(CHECKING_SHARE * GRACE);
        let window = self.window.clone();
        let all = plans.len();
        Plans(Box::new(std::iter::from_fn(move || {
            if plans.len() < all && stop.is_due() {
                lock(&window.0).left_out = plans.len();
                return None;
            }
            plans.next()
        })))
    }

    /// Makes this the result if the algorithm does not return in time.
    pub fn fall_back_on(&self, plan: &impl Serialize) {
        let plan = serde_json::to_value(plan).ok();
        lock(&self.window.0).fallback = plan;
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;
    use wasteopt_base::{Interrupt, Stop};

    use crate::run::Random;

    #[test]
    fn after_an_interrupt_the_first_plans_are_handed_over_and_the_rest_counted() {
        let interrupt = Interrupt::default();
        let stop = Stop::after(1e6).or(&interrupt);
        let trial = Trial {
            settings: Default::default(),
            random: Random::seed_from_u64(0),
            stop: stop.clone(),
            limit: stop.clone(),
            window: Window::default(),
        };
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
