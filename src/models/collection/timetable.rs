//! The checker's clock: when a shift is where, and which times it may choose if its plan leaves them open.

use super::data::{Collection, Hours, Vehicle};
use super::plan::Shift;
use crate::models::contract::{Audit, Visit};

/// A shift's nodes, from its depot back to it.
pub struct Way<'a> {
    pub data: &'a Collection,
    pub vehicle: &'a Vehicle,
    /// What a broken rule of the whole shift is said to be at.
    pub id: &'a str,
    pub nodes: &'a [usize],
    /// The minutes from each node to the next.
    pub drives: &'a [f64],
}

pub struct Timetable {
    pub leaves: f64,
    pub break_after: Option<usize>,
    /// One for each node.
    pub visits: Vec<Visit>,
    /// The rules on time that it breaks.
    pub audit: Audit,
    waiting: f64,
}

impl Timetable {
    pub fn back(&self) -> f64 {
        self.visits.last().map_or(self.leaves, |visit| visit.arrives)
    }
}

impl Way<'_> {
    fn home(&self) -> Hours {
        self.data.hours[self.vehicle.home]
    }

    /// The first that keeps the rules among those that the shift allows, or else the one that breaks the fewest.
    pub fn timetable(&self, shift: &Shift, audit: &mut Audit) -> Timetable {
        let positions = 0..self.drives.len();
        let breaks: Vec<Option<usize>> = match (shift.break_after, self.data.rest) {
            (Some(None), _) | (None, None) => vec![None],
            (None, Some(_)) => [None].into_iter().chain(positions.map(Some)).collect(),
            (Some(Some(stops)), rest) => {
                let position =
                    positions.into_iter().find(|&position| position as f64 == stops).filter(|_| rest.is_some());
                if position.is_none() {
                    let problem = if rest.is_some() { "it has no such stop" } else { "the instance has no `break`" };
                    audit.fail("break", self.id, format!("it is to rest after {stops} stops, but {problem}"));
                }
                vec![position]
            }
        };
        let mut best: Option<Timetable> = None;
        for break_after in breaks {
            let departures = shift.leaves.map_or_else(|| self.departures(break_after), |leaves| vec![leaves]);
            for timetable in departures.into_iter().map(|leaves| self.drive(leaves, break_after)) {
                let rank = |own: &Timetable| (own.audit.violations.len(), own.back() - own.leaves, own.back());
                if best.as_ref().is_none_or(|best| is_better(rank(&timetable), rank(best))) {
                    best = Some(timetable);
                }
            }
        }
        best.expect("there is one choice at least")
    }

    /// If any minute to leave keeps the rules, then one of these does.
    ///
    /// Leaving later never lengthens a shift, and shortens it only while it waits somewhere.
    fn departures(&self, break_after: Option<usize>) -> Vec<f64> {
        let Hours { earliest: opens, latest: closes, .. } = self.home();
        let spans = match self.data.rest.filter(|_| break_after.is_none()) {
            // Without a break it is back by the time of that, or leaves after it.
            Some(rest) => vec![(opens, closes.min(rest.latest)), (opens.max(rest.latest), closes)],
            None => vec![(opens, closes)],
        };
        let departure = |(first, back_by): (f64, f64)| {
            let without_waiting = first + self.drive(first, break_after).waiting;
            without_waiting.min(self.last_departure(break_after, back_by)).max(first)
        };
        spans.into_iter().map(departure).collect()
    }

    fn last_departure(&self, break_after: Option<usize>, back_by: f64) -> f64 {
        let mut deadline = back_by;
        for position in (0..self.drives.len()).rev() {
            deadline -= self.drives[position];
            if let Some(rest) = self.data.rest.filter(|_| break_after == Some(position)) {
                deadline = rest.latest.min(deadline - rest.service);
            }
            if position > 0 {
                let stop = self.data.hours[self.nodes[position]];
                deadline = stop.latest.min(deadline - stop.service);
            }
        }
        deadline
    }

    fn drive(&self, leaves: f64, break_after: Option<usize>) -> Timetable {
        let data = self.data;
        let mut table = Timetable { leaves, break_after, visits: Vec::new(), audit: Audit::default(), waiting: 0.0 };
        let mut clock = leaves;
        for (position, &node) in self.nodes.iter().enumerate() {
            let mut visit = Visit { arrives: clock, starts: clock, ..Visit::default() };
            if (1..self.drives.len()).contains(&position) {
                let stop = data.hours[node];
                visit.starts = clock.max(stop.earliest);
                let what = "the minute at which its service starts";
                table.audit.at_most("window", data.id(node), what, visit.starts, stop.latest);
                table.waiting += visit.starts - clock;
                clock = visit.starts + stop.service;
            }
            visit.leaves = clock;
            if let Some(rest) = data.rest.filter(|_| break_after == Some(position)) {
                let starts = clock.max(rest.earliest);
                table.audit.at_most("break", self.id, "the minute at which its break starts", starts, rest.latest);
                table.waiting += starts - clock;
                clock = starts + rest.service;
                visit.rest = Some([starts, clock]);
            }
            table.visits.push(visit);
            clock += self.drives.get(position).unwrap_or(&0.0);
        }
        self.audit_ends(&mut table);
        table
    }

    fn audit_ends(&self, table: &mut Timetable) {
        let (id, home, leaves, back) = (self.id, self.home(), table.leaves, table.back());
        let audit = &mut table.audit;
        audit.at_least("opening-time", id, "the minute at which it leaves", leaves, home.earliest);
        audit.at_most("closing-time", id, "the minute at which it is back", back, home.latest);
        audit.at_most("max-shift", id, "the length of its shift", back - leaves, self.vehicle.max_shift);
        if let Some(rest) = self.data.rest.filter(|_| table.break_after.is_none())
            && !Audit::holds(rest.latest, leaves)
            && !Audit::holds(back, rest.latest)
        {
            audit.fail("break", id, format!("it is out at minute {}, but takes no break", rest.latest));
        }
    }
}

/// By fewer violations, then by a shorter shift, then by an earlier end. Times that differ by rounding count as equal.
fn is_better(one: (usize, f64, f64), other: (usize, f64, f64)) -> bool {
    let is_less = |a: f64, b: f64| !Audit::holds(b, a);
    if one.0 != other.0 {
        return one.0 < other.0;
    }
    is_less(one.1, other.1) || (!is_less(other.1, one.1) && is_less(one.2, other.2))
}
