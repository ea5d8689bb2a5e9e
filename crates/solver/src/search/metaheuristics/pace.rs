//! Keeps the log short, as an algorithm may go through thousands of generations in a second.

use std::time::{Duration, Instant};

/// About as fast as a person reads.
const PAUSE: Duration = Duration::from_millis(500);

#[derive(Default)]
pub struct Pace {
    last_line: Option<Instant>,
}

impl Pace {
    /// Whether to log this generation. The first is always due.
    pub fn is_due(&mut self) -> bool {
        let is_due = self.last_line.is_none_or(|last_line| last_line.elapsed() >= PAUSE);
        if is_due {
            self.last_line = Some(Instant::now());
        }
        is_due
    }
}
