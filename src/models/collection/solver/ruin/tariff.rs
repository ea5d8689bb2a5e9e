//! The prices by which the moves go: those of the task's goal, and those of the rules that a solution may break.

use wasteopt_base::lists::median;
use wasteopt_solver::run::Task;

use super::shift::{Totals, drive};
use super::solution::Solution;
use crate::models::collection::data::{Collection, Figures};
use crate::models::collection::solver::rates::Rates;
use crate::models::collection::solver::tuning;

/// What may be passed for a while.
const LATENESS: usize = 0;
const OVERLOAD: usize = 1;
const COST_LIMIT: usize = 2;
const TIME_LIMIT: usize = 3;
const SOFT_RULES: usize = 4;

pub struct Tariff {
    pub weights: Figures,
    limits: Figures,
    pub most_vehicles: usize,
    /// The sites and the depots that the task wants used.
    pub wanted: Vec<usize>,
    /// By row of vehicles.
    pub rates: Vec<Rates>,
    /// By bin: the sites at which it is cheapest to unload after it, and the minutes there and back to the first.
    pub near_sites: Vec<Vec<usize>>,
    pub remoteness: Vec<f64>,
    /// By soft rule: the price of one unit beyond it, its first price, and the steps since the last look that kept it.
    penalties: [f64; SOFT_RULES],
    first_penalties: [f64; SOFT_RULES],
    kept: [usize; SOFT_RULES],
    steps: usize,
    /// A stop too many counts as this much weight.
    pub usual_weight: f64,
    /// Of a facility that is wanted and not used.
    pub per_unused: f64,
}

/// The mean over the fleet.
fn mean_rate(data: &Collection, fleet: &[usize], weights: Figures, rate: impl Fn(Rates) -> f64) -> f64 {
    fleet.iter().map(|&row| rate(Rates::of(weights, &data.vehicles[row]))).sum::<f64>() / fleet.len() as f64
}

impl Tariff {
    /// The task must leave a vehicle and a site.
    pub fn new(data: &Collection, task: &Task) -> Self {
        let (fleet, sites) = (data.fleet(task), data.usable_sites(task));
        let round_trip = |bin: usize, site: usize| drive(data, bin, site).minutes + drive(data, site, bin).minutes;
        let near = |bin: usize| {
            let mut near = sites.clone();
            near.sort_by(|&a, &b| round_trip(bin, a).total_cmp(&round_trip(bin, b)));
            near.truncate(tuning::NEAR_SITES);
            near
        };
        let near_sites: Vec<Vec<usize>> = data.bins.positions().map(near).collect();
        let remoteness: Vec<f64> =
            near_sites.iter().enumerate().map(|(bin, sites)| round_trip(bin, sites[0])).collect();
        let usual =
            |figures: &mut dyn Iterator<Item = f64>| median(figures.filter(|&figure| figure > 0.0)).unwrap_or(1.0);
        let usual_trip = usual(&mut data.due_bins().map(|bin| remoteness[bin]));
        let usual_weight = usual(&mut data.due_bins().map(|bin| data.weights[bin]));

        let of_usual_trip = |weights: Figures| {
            let price = |bin: usize| {
                mean_rate(data, &fleet, weights, |rates| rates.of_drive(drive(data, bin, near_sites[bin][0])))
            };
            2.0 * median(data.due_bins().take(tuning::SAMPLE_BINS).map(price).filter(|&price| price > 0.0))
                .unwrap_or(0.0)
        };
        let mut weights = data.figures(&task.weights(), 0.0);
        let dearest_fee = sites.iter().map(|&site| data.fees[site]).fold(0.0, f64::max);
        let lumps = |weights: Figures| {
            weights.vehicles
                + mean_rate(data, &fleet, weights, |rates| rates.per_shift + rates.per_fee * dearest_fee * usual_weight)
        };
        // A goal that driving does not change leaves the moves without a slope.
        if of_usual_trip(weights) == 0.0 {
            weights.time += if lumps(weights) > 0.0 { tuning::GUIDE_SHARE * lumps(weights) } else { 1.0 } / usual_trip;
        }
        let trip_price = of_usual_trip(weights).max(weights.time * usual_trip);
        let only_cost = Figures { cost: 1.0, ..Figures::default() };
        let per_cost =
            trip_price / Some(of_usual_trip(only_cost) + lumps(only_cost)).filter(|&cost| cost > 0.0).unwrap_or(1.0);
        let first_penalties = [trip_price / usual_trip, trip_price / usual_weight, per_cost, trip_price / usual_trip];
        let limits = data.figures(&task.upper, f64::INFINITY);
        let mut tariff = Self {
            weights,
            limits,
            most_vehicles: limits.vehicles as usize,
            wanted: data.facility_nodes().filter(|&node| data.fixed(task, node) == Some(true)).collect(),
            rates: Vec::new(),
            penalties: first_penalties.map(|penalty| tuning::FIRST_PENALTY * penalty),
            per_unused: tuning::MOST_PENALTY * (trip_price + lumps(weights)),
            near_sites,
            remoteness,
            first_penalties,
            kept: [0; SOFT_RULES],
            steps: 0,
            usual_weight,
        };
        tariff.set_rates(data, Totals::default());
        tariff
    }

    #[inline]
    pub fn per_late_minute(&self) -> f64 {
        self.penalties[LATENESS]
    }

    #[inline]
    pub fn per_extra_weight(&self) -> f64 {
        self.penalties[OVERLOAD]
    }

    pub fn allowed_vehicles(&self) -> usize {
        self.limits.vehicles as usize
    }

    fn excesses(&self, totals: Totals) -> [f64; SOFT_RULES] {
        let beyond = |value: f64, limit: f64| super::shift::excess(value, limit);
        let overload = totals.overload + self.usual_weight * totals.extra_stops;
        [totals.lateness, overload, beyond(totals.cost, self.limits.cost), beyond(totals.minutes, self.limits.time)]
    }

    /// While a limit on an objective is passed, all that adds to that objective is dearer.
    fn set_rates(&mut self, data: &Collection, totals: Totals) {
        let excesses = self.excesses(totals);
        let extra = |rule: usize| if excesses[rule] > 0.0 { self.penalties[rule] } else { 0.0 };
        let weights = Figures {
            cost: self.weights.cost + extra(COST_LIMIT),
            time: self.weights.time + extra(TIME_LIMIT),
            ..self.weights
        };
        self.rates = data.vehicles.iter().map(|vehicle| Rates::of(weights, vehicle)).collect();
    }

    /// The price of a solution, and whether it keeps every rule and limit.
    pub fn price(&self, solution: &Solution) -> (f64, bool) {
        let (totals, vehicles) = (solution.totals(), solution.vehicles());
        if vehicles > self.most_vehicles {
            return (f64::INFINITY, false);
        }
        let unused = self.wanted.iter().filter(|&&node| !solution.uses(node)).count() as f64;
        let penalty = self.per_unused * unused
            + self.excesses(totals).iter().zip(self.penalties).map(|(excess, penalty)| excess * penalty).sum::<f64>();
        let Figures { cost, time, vehicles: per_vehicle } = self.weights;
        (cost * totals.cost + time * totals.minutes + per_vehicle * vehicles as f64 + penalty, penalty == 0.0)
    }

    /// Notes which rules the solution keeps after a step. Returns whether the prices have changed.
    pub fn adapt(&mut self, data: &Collection, totals: Totals) -> bool {
        for (rule, excess) in self.excesses(totals).into_iter().enumerate() {
            self.kept[rule] += usize::from(excess == 0.0);
        }
        self.steps += 1;
        if self.steps < tuning::STEPS_BETWEEN_PRICES {
            return false;
        }
        for rule in 0..SOFT_RULES {
            let is_kept = self.kept[rule] as f64 >= tuning::KEPT_SHARE * self.steps as f64;
            let factor = if is_kept { tuning::PENALTY_STEP.recip() } else { tuning::PENALTY_STEP };
            let first = self.first_penalties[rule];
            self.penalties[rule] =
                (factor * self.penalties[rule]).clamp(tuning::LEAST_PENALTY * first, tuning::MOST_PENALTY * first);
        }
        (self.kept, self.steps) = ([0; SOFT_RULES], 0);
        self.set_rates(data, totals);
        true
    }
}
