//! A shift as it is built up stop by stop, with every choice of when to leave and where to rest.
//!
//! One partial shift is dropped for another only if that can go on in every way that it can, at no more cost or time.

use wasteopt_solver::run::Task;

use super::data::{Collection, Vehicle};
use crate::models::shared::routes::leeway::with_leeway;
use crate::models::shared::routes::stretch::Stretch;

/// The minutes by which a shift may be late, which is only rounding.
pub const LATENESS: f64 = 1e-9;
/// The trail of a shift that is still at its depot.
const AT_HOME: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub struct Partial {
    pub cost: f64,
    pub minutes: f64,
    load: f64,
    time: Stretch,
    pub node: u32,
    /// Its stops. Until it is [kept](Trails::keep), the last is missing.
    pub trail: u32,
    /// A bit for each of the sites that must be used, and that it has called at.
    sites: u32,
    /// Whether it owes no break: it has had it, has left after its time, or needs none.
    has_rested: bool,
}

/// The stops of all partial shifts, as a tree.
#[derive(Default)]
pub struct Trails(Vec<(u32, u32)>);

impl Trails {
    pub fn keep(&mut self, partial: &mut Partial) {
        self.0.push((partial.node, partial.trail));
        partial.trail = self.0.len() as u32 - 1;
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn stops(&self, mut trail: u32) -> Vec<usize> {
        let mut stops = Vec::new();
        while trail != AT_HOME {
            let (node, before) = self.0[trail as usize];
            stops.push(node as usize);
            trail = before;
        }
        stops.reverse();
        stops
    }
}

pub struct Walker<'a> {
    data: &'a Collection,
    vehicle: &'a Vehicle,
    pub sites: Vec<usize>,
    /// Those that the task wants used.
    wanted: Vec<usize>,
}

impl<'a> Walker<'a> {
    /// `None` if the task wants more sites used than a partial shift can tell apart.
    pub fn new(data: &'a Collection, task: &Task, row: usize) -> Option<Self> {
        let wanted: Vec<usize> = data.site_nodes().filter(|&site| data.fixed(task, site) == Some(true)).collect();
        let walker = Self { data, vehicle: &data.vehicles[row], sites: data.usable_sites(task), wanted };
        (walker.wanted.len() <= u32::BITS as usize).then_some(walker)
    }

    /// At the depot: with the break still to come, after it, and leaving too late to need one.
    pub fn starts(&self) -> Vec<Partial> {
        let Vehicle { home, shift_cost, .. } = *self.vehicle;
        let time = self.data.hours[home].stretch();
        let has_rested = self.data.rest.is_none();
        let start = Partial {
            cost: shift_cost,
            minutes: 0.0,
            load: 0.0,
            time,
            node: home as u32,
            trail: AT_HOME,
            sites: 0,
            has_rested,
        };
        let mut starts = vec![start];
        if let Some(rest) = self.data.rest {
            let late = Stretch::stop(rest.latest, f64::INFINITY, 0.0).then(0.0, time);
            starts.extend([time.then(0.0, rest.stretch()), late].map(|time| Partial {
                time,
                has_rested: true,
                ..start
            }));
        }
        starts.retain(|start| self.is_in_time(start.time));
        starts
    }

    #[inline]
    fn is_in_time(&self, time: Stretch) -> bool {
        time.excess(self.vehicle.max_shift) <= LATENESS
    }

    #[inline]
    fn drive(&self, from: &Partial, to: usize, stop: Stretch) -> Option<Partial> {
        let drive = self.data.drives.between(from.node as usize, to);
        let time = from.time.then(drive.minutes, stop);
        (drive.minutes.is_finite() && self.is_in_time(time)).then_some(Partial {
            cost: from.cost + self.vehicle.km_cost * drive.km + self.vehicle.minute_cost * drive.minutes,
            minutes: from.minutes + drive.minutes,
            time,
            node: to as u32,
            ..*from
        })
    }

    /// Adds to `front` the ways to go on to a bin or a site, from which it must be home `back` minutes later at best.
    #[inline]
    pub fn extend(&self, from: &Partial, to: usize, back: f64, front: &mut Vec<Partial>) {
        let data = self.data;
        if from.load + data.weights[to] > with_leeway(self.vehicle.capacity) {
            return;
        }
        let Some(mut next) = self.drive(from, to, data.hours[to].stretch()) else { return };
        if !self.is_in_time(next.time.then(back, data.hours[self.vehicle.home].stretch())) {
            return;
        }
        if data.is_bin(to) {
            next.load += data.weights[to];
        } else {
            next.cost += data.fees[to] * std::mem::take(&mut next.load);
            next.sites |= self.wanted.iter().position(|&site| site == to).map_or(0, |bit| 1 << bit);
        }
        if let Some(rest) = data.rest.filter(|_| !next.has_rested) {
            // Too late for its break, it cannot be back before the time of that either.
            if next.time.first_end() > rest.latest + LATENESS {
                return;
            }
            let time = next.time.then(0.0, rest.stretch());
            if self.is_in_time(time) {
                self.add(Partial { time, has_rested: true, ..next }, front);
            }
        }
        self.add(next, front);
    }

    /// Adds to `shifts` the drive home from a site, unless one of them is as good.
    pub fn finish(&self, from: &Partial, shifts: &mut Vec<Partial>) {
        let mut home = self.data.hours[self.vehicle.home].stretch();
        if let Some(rest) = self.data.rest.filter(|_| !from.has_rested) {
            home.latest = home.latest.min(rest.latest);
        }
        if let Some(whole) = self.drive(from, self.vehicle.home, home) {
            self.add(Partial { time: Stretch::default(), has_rested: true, ..whole }, shifts);
        }
    }

    #[inline]
    fn add(&self, partial: Partial, front: &mut Vec<Partial>) {
        if !front.iter().any(|other| self.is_as_good(other, &partial)) {
            front.retain(|other| !self.is_as_good(&partial, other));
            front.push(partial);
        }
    }

    /// Both are at one node, and have been to the same bins.
    #[inline]
    fn is_as_good(&self, one: &Partial, other: &Partial) -> bool {
        let is_as_short = || one.time.duration <= other.time.duration && one.time.latest >= other.time.latest;
        one.minutes <= other.minutes
            && one.load <= other.load
            && one.cost <= other.cost
            && one.time.first_end() <= other.time.first_end()
            && one.has_rested >= other.has_rested
            && other.sites & !one.sites == 0
            && (self.vehicle.max_shift.is_infinite() || is_as_short())
    }
}
