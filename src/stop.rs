//! When to stop: a deadline, an interrupt, or the end of the work that this is part of.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Ends a run from another thread, as Ctrl-C does. The run returns its best result so far.
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    /// Ends every run that was given this interrupt or a clone of it.
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`raise`](Self::raise) was called.
    pub fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

#[derive(Clone, Debug)]
pub struct Stop {
    deadline: Instant,
    interrupts: Vec<Interrupt>,
}

impl Stop {
    pub fn after(seconds: f64) -> Self {
        const TEN_YEARS: f64 = 3.2e8;
        Self {
            deadline: Instant::now()
                + Duration::from_secs_f64(if seconds > 0.0 { seconds.min(TEN_YEARS) } else { 0.0 }),
            interrupts: Vec::new(),
        }
    }

    /// Also stops on `interrupt`.
    pub fn or(&self, interrupt: &Interrupt) -> Self {
        let mut stop = self.clone();
        stop.interrupts.push(interrupt.clone());
        stop
    }

    /// Stops after `seconds` at the latest.
    pub fn within(&self, seconds: f64) -> Self {
        Self { deadline: self.deadline.min(Self::after(seconds).deadline), ..self.clone() }
    }

    /// Stops once this share of the time left has passed.
    pub fn share(&self, share: f64) -> Self {
        self.within(share * self.seconds_left())
    }

    pub fn is_due(&self) -> bool {
        self.interrupts.iter().any(Interrupt::is_raised) || Instant::now() >= self.deadline
    }

    pub fn seconds_left(&self) -> f64 {
        self.deadline.saturating_duration_since(Instant::now()).as_secs_f64()
    }
}
