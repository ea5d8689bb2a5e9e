//! How an algorithm's plans reach the one who runs it, within the time limit.

use std::sync::{Arc, Mutex};

use serde_json::Value;
use wasteopt_base::Stop;
use wasteopt_base::parallel::lock;

/// Plans that are built one by one as they are checked, for as long as there is time.
pub struct Plans<'a, P>(Box<dyn Iterator<Item = P> + 'a>);

impl<'a, P> Plans<'a, P> {
    pub fn none() -> Self
    where
        P: 'a,
    {
        Self(Box::new(std::iter::empty()))
    }

    /// The first of `plans`, and then the others until `stop` is due. `window` learns how many that leaves out.
    pub(super) fn until(stop: Stop, mut plans: impl ExactSizeIterator<Item = P> + 'a, window: Window) -> Self {
        let all = plans.len();
        Self(Box::new(std::iter::from_fn(move || {
            let is_first = plans.len() == all;
            if !is_first && stop.is_due() {
                lock(&window.0).left_out = plans.len();
                return None;
            }
            plans.next()
        })))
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

    pub(super) fn show(&self, fallback: Option<Value>) {
        lock(&self.0).fallback = fallback;
    }
}
