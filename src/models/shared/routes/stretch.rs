//! The timing of some stops in a row, for a truck that may leave late (Vidal, Crainic, Gendreau and Prins 2013).
//!
//! A truck that would miss a window is put back to its end, and the minutes that this takes are its lateness.

#[derive(Clone, Copy, Debug, Default)]
pub struct Stretch {
    /// The least, with waiting and service.
    pub duration: f64,
    pub lateness: f64,
    /// Starting between these two gives both of those.
    pub earliest: f64,
    pub latest: f64,
}

/// Unlike `f64::max`, it spends nothing on NaN, which no time here is.
#[inline]
fn later(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline]
fn sooner(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

impl Stretch {
    /// One stop, whose service starts within this window.
    #[inline]
    pub fn stop(earliest: f64, latest: f64, service: f64) -> Self {
        Self { duration: service, lateness: 0.0, earliest, latest }
    }

    /// This, a drive, and the next.
    #[inline]
    pub fn then(self, drive: f64, next: Self) -> Self {
        let step = self.duration - self.lateness + drive;
        let waiting = later(next.earliest - step - self.latest, 0.0);
        let lateness = later(self.earliest + step - next.latest, 0.0);
        Self {
            duration: self.duration + drive + waiting + next.duration,
            lateness: self.lateness + lateness + next.lateness,
            earliest: later(next.earliest - step, self.earliest) - waiting,
            latest: sooner(next.latest - step, self.latest) + lateness,
        }
    }

    /// No truck is through before this minute.
    #[inline]
    pub fn first_end(self) -> f64 {
        self.earliest + self.duration - self.lateness
    }

    /// Its lateness, and the minutes by which it lasts longer than `longest`.
    #[inline]
    pub fn excess(self, longest: f64) -> f64 {
        self.lateness + later(self.duration - longest, 0.0)
    }
}
