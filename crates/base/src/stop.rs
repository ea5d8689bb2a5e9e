//! When to stop: a deadline, an interrupt, or the end of the work that this is part of.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use crate::error::{Error, Result};

/// The seconds that work may take after it was told to stop: half of the second by which a time limit may be passed.
pub const GRACE: f64 = 0.5;

/// Ends a run from another thread, as Ctrl-C does. The run returns its best result so far.
#[derive(Clone, Debug, Default)]
pub struct Interrupt {
    raised: Arc<AtomicBool>,
    /// When it was first seen to be raised. A signal handler can do no more than set the flag.
    noticed: Arc<OnceLock<Instant>>,
}

impl Interrupt {
    /// Ends every run that was given this interrupt or a clone of it.
    pub fn raise(&self) {
        self.raised.store(true, Ordering::Relaxed);
    }

    /// Whether [`raise`](Self::raise) was called.
    pub fn is_raised(&self) -> bool {
        self.raised.load(Ordering::Relaxed)
    }

    /// Setting it raises the interrupt.
    #[doc(hidden)]
    pub fn flag(&self) -> Arc<AtomicBool> {
        self.raised.clone()
    }

    fn has_lasted(&self, duration: Duration) -> bool {
        self.is_raised() && self.noticed.get_or_init(Instant::now).elapsed() >= duration
    }
}

#[derive(Clone, Debug)]
pub struct Stop {
    deadline: Instant,
    interrupts: Vec<Interrupt>,
    /// How long after an interrupt it is due.
    patience: Duration,
}

impl Stop {
    pub fn after(seconds: f64) -> Self {
        const TEN_YEARS: f64 = 3.2e8;
        Self {
            deadline: Instant::now()
                + Duration::from_secs_f64(if seconds > 0.0 { seconds.min(TEN_YEARS) } else { 0.0 }),
            interrupts: Vec::new(),
            patience: Duration::ZERO,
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

    /// Stops `seconds` after an interrupt, not at once.
    pub fn with_patience(&self, seconds: f64) -> Self {
        Self { patience: Duration::from_secs_f64(seconds), ..self.clone() }
    }

    /// Stops `seconds` after the deadline or an interrupt.
    pub fn with_grace(&self, seconds: f64) -> Self {
        Self { deadline: self.deadline + Duration::from_secs_f64(seconds), ..self.with_patience(seconds) }
    }

    /// Does work that may not look at the clock on a thread of its own. `None` if that had to be left running.
    pub fn wait_for<T: Send + 'static>(&self, work: impl FnOnce() -> T + Send + 'static) -> Result<Option<T>> {
        /// As much as a main thread has.
        const STACK_BYTES: usize = 8 << 20;
        /// Too short for a person to notice after Ctrl-C.
        const PAUSE: Duration = Duration::from_millis(20);

        let (sender, receiver) = mpsc::channel();
        std::thread::Builder::new()
            .stack_size(STACK_BYTES)
            .spawn(move || drop(sender.send(work())))
            .map_err(|cause| Error::internal(format!("cannot start a thread: {cause}")))?;
        loop {
            match receiver.recv_timeout(PAUSE) {
                Ok(outcome) => return Ok(Some(outcome)),
                Err(RecvTimeoutError::Disconnected) => return Err(Error::internal("a thread failed")),
                Err(RecvTimeoutError::Timeout) if self.is_due() => return Ok(None),
                Err(RecvTimeoutError::Timeout) => {}
            }
        }
    }

    pub fn is_due(&self) -> bool {
        self.interrupts.iter().any(|interrupt| interrupt.has_lasted(self.patience)) || Instant::now() >= self.deadline
    }

    pub fn seconds_left(&self) -> f64 {
        self.deadline.saturating_duration_since(Instant::now()).as_secs_f64()
    }
}
