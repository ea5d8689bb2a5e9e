//! The trips that a method is about, and what limits them most.

use wasteopt_base::lists::median;

use super::leeway::with_leeway;
use super::streets::Streets;

/// Windows order the bins if they rule out this share of the drives between them.
const ORDERING_WINDOWS: f64 = 0.02;
/// A trip's usual drive is about this many times the shortest one from a bin, as it cannot always take that.
const USUAL_DRIVE: f64 = 2.0;

/// What a trip uses up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resource {
    Time,
    Load,
}

impl Resource {
    pub fn other(self) -> Self {
        match self {
            Self::Time => Self::Load,
            Self::Load => Self::Time,
        }
    }
}

/// The trips through any of `bins` that start and end at one of `homes`, and carry `room` at most.
#[derive(Clone, Debug)]
pub struct Scope {
    pub bins: Vec<usize>,
    pub homes: Vec<usize>,
    pub room: f64,
}

impl Scope {
    /// The most that a trip carries, which is finite, with its leeway.
    pub fn most_load(&self, streets: &impl Streets) -> f64 {
        with_leeway(self.room.min(self.bins.iter().map(|&bin| streets.weight_at(bin).max(0.0)).sum()))
    }

    /// The minute by which a trip is home, which is finite, with its leeway.
    pub fn last_minute(&self, streets: &impl Streets) -> f64 {
        let closes = self.homes.iter().map(|&home| streets.window(home).closes()).fold(0.0, f64::max);
        let last_return = |&bin: &usize| {
            let drives = self.homes.iter().map(|&home| streets.minutes().at(bin, home));
            let window = streets.window(bin);
            window.closes() + window.step(drives.filter(|drive| drive.is_finite()).fold(0.0, f64::max))
        };
        let by_windows = self.bins.iter().map(last_return).fold(0.0, f64::max);
        let stated = closes.min(by_windows);
        with_leeway(if by_windows.is_finite() { stated } else { stated.min(streets.horizon()) })
    }

    /// Whether nothing about its two ends rules out the drive from one node straight to another.
    pub fn has_arc(&self, streets: &impl Streets, from: usize, to: usize) -> bool {
        from != to
            && streets.minutes().at(from, to).is_finite()
            && streets.weight_at(from) + streets.weight_at(to) <= with_leeway(self.room)
            && streets.can_precede(from, to)
    }

    /// The usual minutes from the start of one service to the start of the next, without waiting.
    pub fn usual_step(&self, streets: &impl Streets) -> f64 {
        let step = |&from: &usize| {
            let others = self.bins.iter().filter(|&&to| to != from);
            let shortest = others.map(|&to| streets.minutes().at(from, to)).fold(f64::INFINITY, f64::min);
            streets.window(from).step(USUAL_DRIVE * shortest)
        };
        median(self.bins.iter().map(step).filter(|step| step.is_finite())).unwrap_or(0.0)
    }

    /// How many bins of the mean weight a trip can carry.
    pub fn stops_by_load(&self, streets: &impl Streets) -> f64 {
        let total: f64 = self.bins.iter().map(|&bin| streets.weight_at(bin)).sum();
        self.bins.len() as f64 * if total > self.room { self.room / total } else { 1.0 }
    }

    /// The resource that methods follow first. A closing time that leaves room for a full load does not change it.
    pub fn tighter_resource(&self, streets: &impl Streets) -> Resource {
        if self.has_ordering_windows(streets) || self.stops_by_time(streets) < self.stops_by_load(streets) {
            Resource::Time
        } else {
            Resource::Load
        }
    }

    fn has_ordering_windows(&self, streets: &impl Streets) -> bool {
        let mut ruled_out = 0_usize;
        for &to in self.bins.iter().filter(|&&bin| streets.window(bin).closes().is_finite()) {
            let is_too_late =
                |&&from: &&usize| streets.minutes().at(from, to).is_finite() && !streets.can_precede(from, to);
            ruled_out += self.bins.iter().filter(is_too_late).count();
        }
        ruled_out as f64 > ORDERING_WINDOWS * self.bins.len().pow(2) as f64
    }

    /// How many usual steps fit between the drive out to a usual bin and the drive back.
    fn stops_by_time(&self, streets: &impl Streets) -> f64 {
        let minutes = streets.minutes();
        let time_among_bins = |&bin: &usize| {
            let from_home = |&home: &usize| {
                let last_start = streets.window(home).closes() - minutes.at(bin, home);
                last_start.min(streets.window(bin).closes()) - minutes.at(home, bin)
            };
            self.homes.iter().map(from_home).fold(0.0, f64::max)
        };
        1.0 + median(self.bins.iter().map(time_among_bins)).unwrap_or(0.0) / self.usual_step(streets)
    }
}
