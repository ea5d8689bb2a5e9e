//! The rules and the objectives of a plan. It times every shift itself, and shares no code with the methods.

use wasteopt_base::text::{count, list, quoted};

use super::data::{Collection, Figures};
use super::plan::{Plan, Shift};
use super::timetable::{Timetable, Way};
use crate::models::contract::Audit;

/// A shift as it is driven.
pub struct Driven {
    /// Counted from 0.
    pub day: usize,
    pub vehicle: usize,
    /// From its depot back to it, with the load on leaving each.
    pub nodes: Vec<usize>,
    pub loads: Vec<f64>,
    pub timetable: Timetable,
    pub driving: f64,
    pub weight: f64,
}

/// All that follows from a plan.
pub struct Examined {
    pub audit: Audit,
    pub shifts: Vec<Driven>,
    /// By node: how often a site is called at, or a depot left, and the weight that this stands for.
    pub calls: Vec<usize>,
    pub handled: Vec<f64>,
    /// For the shifts, the km, the hours and the fees.
    pub cost: [f64; 4],
}

pub fn examine(data: &Collection, plan: &Plan) -> Examined {
    let nodes = data.hours.len();
    let mut seen = Examined {
        audit: Audit::default(),
        shifts: Vec::new(),
        calls: vec![0; nodes],
        handled: vec![0.0; nodes],
        cost: [0.0; 4],
    };
    for shift in &plan.shifts {
        seen.follow(data, shift);
    }
    seen.check_days(data);
    let vehicles = seen.check_fleet(data);
    let figures =
        Figures { cost: seen.cost.iter().sum(), time: seen.shifts.iter().map(|shift| shift.driving).sum(), vehicles };
    Examined { audit: seen.audit.with_objectives(data.listed(figures)), ..seen }
}

impl Examined {
    fn follow(&mut self, data: &Collection, shift: &Shift) {
        let id = &shift.vehicle;
        let Some(row) = data.vehicle_nodes.audit(&mut self.audit, id) else { return };
        let Some(day) = (0..data.days).find(|&day| (day + 1) as f64 == shift.day) else {
            return self.audit.fail(
                "day",
                id,
                format!("its day is {}, but must be from 1 to {}", shift.day, data.days),
            );
        };
        let vehicle = &data.vehicles[row];
        let mut nodes = vec![vehicle.home];
        for stop in &shift.stops {
            match data.stop(stop) {
                Some(node) => nodes.push(node),
                None => {
                    self.audit.fail("unknown-id", stop, format!("there is no bin or unloading site {}", quoted(stop)))
                }
            }
        }
        nodes.push(vehicle.home);

        let (mut drives, mut km) = (Vec::new(), 0.0);
        for &[from, to] in nodes.array_windows() {
            let drive = data.drives.between(from, to);
            drives.push(self.audit.linked(data.id(from), data.id(to), drive.minutes));
            km += if drive.km.is_finite() { drive.km } else { 0.0 };
        }
        let (loads, weight, fees) = self.carry(data, row, &nodes);
        let mut timetable = Way { data, vehicle, id, nodes: &nodes, drives: &drives }.timetable(shift, &mut self.audit);
        self.audit.violations.append(&mut timetable.audit.violations);

        let driving: f64 = drives.iter().sum();
        let cost = [vehicle.shift_cost, vehicle.km_cost * km, vehicle.minute_cost * driving, fees];
        self.cost = std::array::from_fn(|part| self.cost[part] + cost[part]);
        self.calls[vehicle.home] += 1;
        self.handled[vehicle.home] += weight;
        self.shifts.push(Driven { day, vehicle: row, nodes, loads, timetable, driving, weight });
    }

    /// The load on leaving each node, the weight collected, and the fees.
    fn carry(&mut self, data: &Collection, row: usize, nodes: &[usize]) -> (Vec<f64>, f64, f64) {
        let (id, vehicle) = (data.vehicle_nodes.id(row), &data.vehicles[row]);
        let (mut loads, mut fees) = (vec![0.0], 0.0);
        for (position, &[before, node]) in nodes.array_windows().enumerate() {
            let load = loads[position];
            if data.is_bin(node) {
                loads.push(load + data.weights[node]);
                continue;
            }
            loads.push(0.0);
            self.audit.at_most("vehicle-capacity", id, "its load before it unloads", load, vehicle.capacity);
            if node == vehicle.home {
                if !data.site_nodes().contains(&before) {
                    self.audit.fail(
                        "unloading",
                        id,
                        "its last stop is not an unloading site; `check --complete` adds those".into(),
                    );
                }
                continue;
            }
            if !data.is_bin(before) {
                self.audit.fail("unloading", data.id(node), format!("{id} does not come to it straight from a bin"));
            }
            fees += data.fees[node] * load;
            self.calls[node] += 1;
            self.handled[node] += load;
        }
        let bins = nodes.iter().filter(|&&node| data.is_bin(node));
        let weight = bins.clone().map(|&bin| data.weights[bin]).sum::<f64>() + 0.0;
        self.audit.at_most("daily-capacity", id, "the weight that a shift collects", weight, vehicle.daily_capacity);
        self.audit.at_most("max-stops", id, "the number of bins in a shift", bins.count() as f64, vehicle.max_stops);
        (loads, weight, fees)
    }

    fn check_days(&mut self, data: &Collection) {
        let mut days = vec![Vec::new(); data.bins.len()];
        for shift in &self.shifts {
            for &bin in shift.nodes.iter().filter(|&&node| data.is_bin(node)) {
                days[bin].push(shift.day);
            }
        }
        for (bin, mut days) in days.into_iter().enumerate() {
            let id = data.bins.id(bin);
            days.sort_unstable();
            if let Some([day, _]) = days.array_windows().find(|[day, next]| day == next) {
                self.audit.fail("repeated", id, format!("it is emptied twice on day {}", day + 1));
            } else if days.len() != data.visits[bin] {
                let (found, wanted) = (count(days.len(), "day"), data.visits[bin]);
                self.audit.fail("visits", id, format!("it is emptied on {found}, but must be on {wanted}"));
            } else if !are_even(&days, data.days) {
                let days = list(days.iter().map(|day| (day + 1).to_string()));
                self.audit.fail(
                    "spacing",
                    id,
                    format!("it is emptied on the days {days}, whose gaps differ by more than one"),
                );
            }
        }
    }

    /// Returns the number of vehicles.
    fn check_fleet(&mut self, data: &Collection) -> f64 {
        let mut shifts = vec![vec![0.0; data.days]; data.vehicles.len()];
        for shift in &self.shifts {
            shifts[shift.vehicle][shift.day] += 1.0;
        }
        let mut vehicles = 0.0;
        for (row, by_day) in shifts.into_iter().enumerate() {
            let most = by_day.into_iter().fold(0.0, f64::max);
            let what = "the number of its shifts on one day";
            self.audit.at_most("fleet", data.vehicle_nodes.id(row), what, most, data.vehicles[row].count);
            vehicles += most;
        }
        vehicles
    }
}

/// Whether the gaps between these sorted days, counted round the cycle, differ by one at most.
fn are_even(days: &[usize], cycle: usize) -> bool {
    let next = days.iter().skip(1).copied().chain(days.first().map(|first| first + cycle));
    let gaps: Vec<usize> = days.iter().zip(next).map(|(day, next)| next - day).collect();
    gaps.iter().max().zip(gaps.iter().min()).is_none_or(|(longest, shortest)| longest - shortest <= 1)
}
