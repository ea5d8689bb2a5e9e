//! The value and the bound of a run over time.

use std::time::{Duration, Instant};

/// A tree raises its bound thousands of times a second, and no plot shows more than one rise in this time.
const RESOLUTION: Duration = Duration::from_millis(5);

/// Where a run stood at one moment.
#[derive(Clone, Copy, Debug)]
pub struct Standing {
    pub at: Instant,
    /// Infinite without a plan.
    pub value: f64,
    pub bound: f64,
}

/// The changes that nobody has been told of yet. Every better plan is among them, at the moment when it came.
#[derive(Default)]
pub struct History {
    changes: Vec<Standing>,
    /// When the rises of the bound began for which the last change stands.
    rising_since: Option<Instant>,
}

impl History {
    pub fn note_plan(&mut self, standing: Standing) {
        self.rising_since = None;
        self.changes.push(standing);
    }

    pub fn note_bound(&mut self, standing: Standing) {
        if self.rising_since.is_some_and(|since| standing.at - since < RESOLUTION) {
            self.changes.pop();
        } else {
            self.rising_since = Some(standing.at);
        }
        self.changes.push(standing);
    }

    pub fn take(&mut self) -> Vec<Standing> {
        std::mem::take(self).changes
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quick_rises_of_the_bound_become_one_and_no_plan_is_lost() {
        let start = Instant::now();
        let after = |millis, value, bound| Standing { at: start + Duration::from_millis(millis), value, bound };
        let mut history = History::default();
        history.note_plan(after(0, 9.0, 0.0));
        history.note_bound(after(1, 9.0, 1.0));
        history.note_bound(after(4, 9.0, 2.0));
        history.note_bound(after(7, 9.0, 3.0));
        history.note_plan(after(8, 8.0, 3.0));
        history.note_plan(after(8, 7.0, 3.0));
        history.note_bound(after(9, 7.0, 4.0));
        let changes: Vec<_> = history.take().iter().map(|change| (change.value, change.bound)).collect();
        assert_eq!(changes, [(9.0, 0.0), (9.0, 2.0), (9.0, 3.0), (8.0, 3.0), (7.0, 3.0), (7.0, 4.0)]);
    }
}
