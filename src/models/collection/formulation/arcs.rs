//! A binary for each drive of each row of vehicles on each day. It holds every plan, at any size that fits.
//!
//! A site may be called at many times, so each bin has its own copy of each site, for the unloading that follows it.

use good_lp::{Expression, Variable, constraint};
use wasteopt_base::{Id, Result};
use wasteopt_solver::mip::Encoding;
use wasteopt_solver::program::{Builder, Values};
use wasteopt_solver::run::Task;

use super::calendar::Calendar;
use crate::models::collection::data::{Collection, Hours, Round, Vehicle};
use crate::models::collection::plan::Plan;

/// Roughly what each arc adds to the size of the MILP, with its flows and its rows on time.
const SIZE_PER_ARC: usize = 45;

/// A bin, or the unloading after one.
struct Call {
    node: usize,
    bin: usize,
    name: Id,
}

/// An end is a position among the calls, or `None` for the depot.
struct Arc {
    from: Option<usize>,
    to: Option<usize>,
    /// As the rules on time count them.
    minutes: f64,
    is_driven: Variable,
}

/// The shifts of one row of vehicles on one day.
struct Network<'a> {
    data: &'a Collection,
    calls: &'a [Call],
    row: usize,
    vehicle: &'a Vehicle,
    day: Id,
    arcs: Vec<Arc>,
    /// By call: 1 if it is made.
    made: Vec<Expression>,
}

pub fn size(data: &Collection) -> usize {
    let bins = data.due_bins().count();
    (SIZE_PER_ARC * bins * (bins + 2) * (1 + data.sites.len())).saturating_mul(data.days * data.vehicles.len())
}

pub fn formulate<'a>(data: &'a Collection, task: &Task) -> Result<Encoding<'a, Plan>> {
    let mut builder = Builder::new(size(data))?;
    let mut calendar = Calendar::new(data);
    let calls = calls(data);
    let mut networks = Vec::new();
    for (day, row) in (0..data.days).flat_map(|day| (0..data.vehicles.len()).map(move |row| (day, row))) {
        let mut network = Network::new(data, &calls, row, day, &mut builder, &mut calendar);
        // A reason for no plan says by how much a limit is missed.
        if !task.drops_rules {
            network.shorten_hopeless_drives();
        }
        network.keep_going(&mut builder);
        network.carry(&mut builder, &mut calendar);
        network.keep_time(&mut builder);
        networks.push((day, row, network.arcs));
    }
    calendar.spread_visits(data, &mut builder);
    let vehicles = calendar.count_vehicles(data, &mut builder, !task.prefers_better());
    let (objectives, facilities) = calendar.close(data, vehicles);
    let decode = move |values: &Values| {
        let mut rounds = Vec::new();
        for &(day, vehicle, ref arcs) in &networks {
            let driven: Vec<&Arc> = arcs.iter().filter(|arc| values.is_set(arc.is_driven)).collect();
            let next = |&call: &usize| driven.iter().find(|arc| arc.from == Some(call))?.to;
            for start in driven.iter().filter(|arc| arc.from.is_none()) {
                let stops = std::iter::successors(start.to, next).take(calls.len()).map(|call| calls[call].node);
                rounds.push(Round { day, vehicle, stops: stops.collect() });
            }
        }
        data.timed_plan(rounds)
    };
    Ok(Encoding::new(builder, objectives, decode).with_facilities(facilities))
}

fn calls(data: &Collection) -> Vec<Call> {
    let mut calls = Vec::new();
    for bin in data.due_bins() {
        calls.push(Call { node: bin, bin, name: data.id(bin).clone() });
        let unloading =
            |node: usize| Call { node, bin, name: format!("{} after {}", data.id(node), data.id(bin)).into() };
        calls.extend(data.site_nodes().map(unloading));
    }
    calls
}

impl<'a> Network<'a> {
    fn new(
        data: &'a Collection,
        calls: &'a [Call],
        row: usize,
        day: usize,
        builder: &mut Builder,
        calendar: &mut Calendar,
    ) -> Self {
        let (vehicle, made) = (&data.vehicles[row], vec![Expression::default(); calls.len()]);
        let mut network = Self { data, calls, row, vehicle, day: calendar.days[day].clone(), arcs: Vec::new(), made };
        let ends = || [None].into_iter().chain((0..calls.len()).map(Some));
        for (from, to) in ends().flat_map(|from| ends().map(move |to| (from, to))) {
            let drive = data.drives.between(network.node(from), network.node(to));
            if !network.may_follow(from, to) || drive.minutes.is_infinite() {
                continue;
            }
            let is_driven = builder.binary("drive", &network.pair(from, to));
            calendar.cost.add_mul(vehicle.km_cost * drive.km + vehicle.minute_cost * drive.minutes, is_driven);
            calendar.time.add_mul(drive.minutes, is_driven);
            if from.is_none() {
                calendar.cost.add_mul(vehicle.shift_cost, is_driven);
                calendar.shifts[row][day] += is_driven;
            }
            match network.node(to).checked_sub(data.bins.len()) {
                Some(facility) => calendar.calls[facility] += is_driven,
                None => calendar.emptied[network.node(to)][day] += is_driven,
            }
            if let Some(to) = to {
                network.made[to] += is_driven;
            }
            network.arcs.push(Arc { from, to, minutes: drive.minutes, is_driven });
        }
        network
    }

    /// A drive that misses every limit on time does so at twice the highest too, which keeps the rows narrow.
    fn shorten_hopeless_drives(&mut self) {
        let deadlines = self.data.hours.iter().chain(&self.data.rest).map(|hours| hours.latest);
        let limits = deadlines.chain([self.vehicle.max_shift]).filter(|limit| limit.is_finite());
        let too_long = 2.0 * limits.fold(1.0, f64::max);
        for arc in &mut self.arcs {
            arc.minutes = arc.minutes.min(too_long);
        }
    }

    fn node(&self, end: Option<usize>) -> usize {
        end.map_or(self.vehicle.home, |call| self.calls[call].node)
    }

    fn is_bin(&self, end: Option<usize>) -> bool {
        self.data.is_bin(self.node(end))
    }

    /// A bin may follow anything but itself, an unloading only its own bin, and the depot only an unloading.
    fn may_follow(&self, from: Option<usize>, to: Option<usize>) -> bool {
        let [from_bin, to_bin] = [from, to].map(|end| end.map(|call| self.calls[call].bin));
        match to {
            None => from.is_some() && !self.is_bin(from),
            Some(_) if self.is_bin(to) => from_bin != to_bin,
            Some(_) => self.is_bin(from) && from_bin == to_bin,
        }
    }

    fn at(&self, end: Option<usize>) -> [&Id; 3] {
        let name = end.map_or(self.data.id(self.vehicle.home), |call| &self.calls[call].name);
        [&self.day, self.data.vehicle_nodes.id(self.row), name]
    }

    fn pair(&self, from: Option<usize>, to: Option<usize>) -> [&Id; 4] {
        let [day, vehicle, from] = self.at(from);
        [day, vehicle, from, self.at(to)[2]]
    }

    /// A truck leaves each call that it makes.
    fn keep_going(&self, builder: &mut Builder) {
        let mut left = vec![Expression::default(); self.calls.len()];
        for (from, is_driven) in self.arcs.iter().filter_map(|arc| Some((arc.from?, arc.is_driven))) {
            left[from] += is_driven;
        }
        for (call, left) in left.into_iter().enumerate() {
            builder.rule("continuity", &self.at(Some(call)), constraint!(left == self.made[call].clone()));
        }
    }

    /// The load, the stops so far, and the weight so far. Counting the stops also rules out circles without the depot.
    fn carry(&self, builder: &mut Builder, calendar: &mut Calendar) {
        let weight = |node: usize| self.data.weights[node];
        let loads = self.flow(builder, "vehicle-capacity", self.vehicle.capacity, &weight, |arc| self.is_bin(arc.from));
        for (arc, load) in loads {
            calendar.cost.add_mul(self.data.fees[self.node(arc.to)], load);
        }
        let stop = |node: usize| f64::from(self.data.is_bin(node));
        self.flow(builder, "max-stops", self.vehicle.max_stops, &stop, |arc| arc.from.is_some());
        if self.vehicle.daily_capacity.is_finite() {
            self.flow(builder, "daily-capacity", self.vehicle.daily_capacity, &weight, |arc| arc.from.is_some());
        }
    }

    /// What grows by `amount` at each node, on the arcs that `carry` it. It is lost at a call that none of them leaves.
    fn flow(
        &self,
        builder: &mut Builder,
        rule: &'static str,
        limit: f64,
        amount: &dyn Fn(usize) -> f64,
        carry: impl Fn(&Arc) -> bool,
    ) -> Vec<(&Arc, Variable)> {
        let all: f64 = self.data.due_bins().map(amount).sum();
        let mut entering = vec![Expression::default(); self.calls.len()];
        let mut leaving: Vec<Option<Expression>> = vec![None; self.calls.len()];
        let mut flows = Vec::new();
        for (arc, from) in self.arcs.iter().filter(|arc| carry(arc)).filter_map(|arc| Some((arc, arc.from?))) {
            let ids = self.pair(arc.from, arc.to);
            let flow = builder.continuous(rule, &ids, all);
            builder.rule("carried", &ids, constraint!(flow <= all * arc.is_driven));
            if limit < all {
                builder.rule(rule, &ids, constraint!(flow <= limit * arc.is_driven));
            }
            *leaving[from].get_or_insert_default() += flow;
            if let Some(to) = arc.to {
                entering[to] += flow;
            }
            flows.push((arc, flow));
        }
        for (call, (leaving, entering)) in leaving.into_iter().zip(entering).enumerate() {
            if let Some(leaving) = leaving {
                let added = amount(self.calls[call].node) * self.made[call].clone();
                builder.rule("balance", &self.at(Some(call)), constraint!(leaving == entering + added));
            }
        }
        flows
    }

    /// No shift that waits only where it must ends later.
    fn horizon(&self) -> f64 {
        let data = self.data;
        let last_opening = data.hours.iter().map(|hours| hours.earliest).fold(0.0, f64::max);
        let mut longest_from = vec![0.0_f64; self.calls.len() + 1];
        for arc in &self.arcs {
            let longest = &mut longest_from[arc.from.unwrap_or(self.calls.len())];
            *longest = longest.max(arc.minutes);
        }
        let service: f64 = self.calls.iter().map(|call| data.hours[call.node].service).sum();
        let rest = data.rest.map_or(0.0, |rest| rest.latest + rest.service);
        last_opening + rest + service + longest_from.iter().sum::<f64>()
    }

    fn has_rules_on_time(&self) -> bool {
        let has_deadline = self.data.hours.iter().any(|hours| hours.latest.is_finite());
        // Without those a truck may leave after the time of the break.
        has_deadline || self.vehicle.max_shift.is_finite()
    }

    /// Each call has the minute at which its service starts, that at which it is left, and that at which its shift left.
    fn keep_time(&self, builder: &mut Builder) {
        if !self.has_rules_on_time() {
            return;
        }
        let (horizon, home) = (self.horizon(), self.data.hours[self.vehicle.home]);
        let mut minutes = |name: &'static str| -> Vec<Variable> {
            (0..self.calls.len()).map(|call| builder.continuous(name, &self.at(Some(call)), horizon)).collect()
        };
        let clock = Clock { horizon, starts: minutes("starts"), ready: minutes("ready"), left: minutes("left") };
        for (call, own) in self.calls.iter().enumerate() {
            let Hours { earliest, latest, service } = self.data.hours[own.node];
            let (ids, made, starts) = (self.at(Some(call)), || self.made[call].clone(), clock.starts[call]);
            builder.rule("opening", &ids, constraint!(starts >= earliest * made()));
            builder.rule("window", &ids, constraint!(starts <= latest));
            builder.rule("service", &ids, constraint!(clock.ready[call] >= starts + service * made()));
            builder.rule("opening", &ids, constraint!(clock.left[call] >= home.earliest * made()));
        }
        for arc in &self.arcs {
            let ids = self.pair(arc.from, arc.to);
            let unless_driven = || (horizon + arc.minutes) * (1 - arc.is_driven);
            match (arc.from, arc.to) {
                (None, Some(to)) => {
                    builder.rule(
                        "sequence",
                        &ids,
                        constraint!(clock.starts[to] >= clock.left[to] + arc.minutes - unless_driven()),
                    );
                }
                (Some(from), Some(to)) => {
                    builder.rule(
                        "sequence",
                        &ids,
                        constraint!(clock.starts[to] >= clock.ready[from] + arc.minutes - unless_driven()),
                    );
                    builder.rule("same-shift", &ids, constraint!(clock.left[to] <= clock.left[from] + unless_driven()));
                }
                (Some(from), None) => {
                    let back = || clock.ready[from] + arc.minutes - unless_driven();
                    builder.rule("closing-time", &ids, constraint!(back() <= home.latest));
                    builder.rule("max-shift", &ids, constraint!(back() - clock.left[from] <= self.vehicle.max_shift));
                }
                (None, None) => {}
            }
        }
        if let Some(rest) = self.data.rest {
            self.take_break(builder, &clock, rest);
        }
    }

    /// A shift that is back after `break_latest` has rested, at the depot or after a call, or has left after that time.
    fn take_break(&self, builder: &mut Builder, clock: &Clock, rest: Hours) {
        let horizon = clock.horizon;
        let mut binaries = |name: &'static str| -> Vec<Variable> {
            (0..self.calls.len()).map(|call| builder.binary(name, &self.at(Some(call)))).collect()
        };
        let (rests, owes_none) = (binaries("rests"), binaries("owes-no-break"));
        for (call, own) in self.calls.iter().enumerate() {
            let (ids, rests) = (self.at(Some(call)), rests[call]);
            let done = || clock.starts[call] + self.data.hours[own.node].service * self.made[call].clone();
            builder.rule("break-start", &ids, constraint!(done() <= rest.latest + horizon * (1 - rests)));
            builder.rule("break-length", &ids, constraint!(clock.ready[call] >= done() + rest.service * rests));
            builder.rule(
                "break-length",
                &ids,
                constraint!(clock.ready[call] >= (rest.earliest + rest.service) * rests),
            );
        }
        for arc in &self.arcs {
            let (ids, unless_driven) = (self.pair(arc.from, arc.to), || 1 - arc.is_driven);
            match (arc.from, arc.to) {
                (None, Some(to)) => {
                    let [at_depot, leaves_late] =
                        ["rests-at-depot", "leaves-late"].map(|name| builder.binary(name, &ids));
                    let (starts, left, lead) = (clock.starts[to], clock.left[to], rest.service + arc.minutes);
                    builder.rule("break-start", &ids, constraint!(left <= rest.latest + horizon * (1 - at_depot)));
                    builder.rule(
                        "break-length",
                        &ids,
                        constraint!(starts >= left + lead - (horizon + lead) * (1 - at_depot)),
                    );
                    builder.rule("break-length", &ids, constraint!(starts >= (rest.earliest + lead) * at_depot));
                    builder.rule("leaves-late", &ids, constraint!(left >= rest.latest * leaves_late));
                    builder.rule(
                        "owes",
                        &ids,
                        constraint!(owes_none[to] <= rests[to] + at_depot + leaves_late + unless_driven()),
                    );
                }
                (Some(from), Some(to)) => {
                    builder.rule(
                        "owes",
                        &ids,
                        constraint!(owes_none[to] <= owes_none[from] + rests[to] + unless_driven()),
                    );
                }
                (Some(from), None) => {
                    let excused = (horizon + arc.minutes) * (owes_none[from] + unless_driven());
                    builder.rule("break", &ids, constraint!(clock.ready[from] + arc.minutes <= rest.latest + excused));
                }
                (None, None) => {}
            }
        }
    }
}

/// By call, in minutes up to the horizon.
struct Clock {
    horizon: f64,
    starts: Vec<Variable>,
    ready: Vec<Variable>,
    left: Vec<Variable>,
}
