//! The heuristic's rounds: ever longer ones, each from the incumbent, so that good plans come early whatever the limit.

use std::time::Instant;

use wasteopt_base::Result;
use wasteopt_solver::run::{Effort, Random, Run};
use wasteopt_solver::search::anneal::{Schedule, anneal};

use super::offer::{combine, offer};
use super::ruin::{Search, Tariff};
use super::tuning;
use crate::models::routing::data::{Route, Routing, TIME, VEHICLES};
use crate::models::routing::plan::Plan;
use crate::models::shared::routes::rounds::next_steps;
use crate::models::shared::units_to_hold;

/// Offers plans.
pub fn search(data: &Routing, run: &Run<Plan>, tariff: Tariff, effort: Effort, stream: u64) -> Result<()> {
    let mut annealer = {
        let _phase = run.phase("insertion");
        let annealer = Annealer::new(data, run, tariff, &data.incumbent_routes(run), stream);
        offer(data, run, &annealer.search.best())?;
        annealer
    };
    let _phase = run.phase("annealing");
    annealer.in_rounds(effort)
}

/// Completes trips that share no bin to a plan, anneals that gently, and offers it.
pub fn polish(data: &Routing, run: &Run<Plan>, tariff: Tariff, routes: &[Route], stream: u64) -> Result<()> {
    let mut annealer = Annealer::new(data, run, tariff, routes, stream);
    let steps = tuning::POLISHING_STEPS_PER_BIN * data.bins.len();
    let schedule = annealer.cooling(steps, tuning::POLISHING_TEMPERATURE);
    anneal(&mut annealer.search, schedule, &mut annealer.random, &run.stop);
    offer(data, run, &annealer.search.best())
}

pub struct Annealer<'a> {
    data: &'a Routing,
    run: &'a Run<Plan>,
    search: Search<'a>,
    random: Random,
    /// The minutes that nearly every drive takes at least. No move gains or loses them, but for one that saves a trip.
    least_drive: f64,
}

impl<'a> Annealer<'a> {
    /// Starts from these trips, and inserts the bins that they lack.
    pub fn new(data: &'a Routing, run: &'a Run<Plan>, tariff: Tariff, routes: &[Route], stream: u64) -> Self {
        let mut random = run.random(stream);
        let mut search = Search::new(data, tariff, data.useful_bins(run.task()));
        search.restart(routes, &mut random);
        Self { data, run, search, random, least_drive: least_drive(data) }
    }

    /// Anneals the last trips under another tariff, and returns the best.
    pub fn under(&mut self, tariff: Tariff, steps: usize) -> Vec<Route> {
        self.search.tariff = tariff;
        self.anneal_from(self.search.best(), steps, tuning::HOTTEST_START);
        self.search.best()
    }

    fn in_rounds(&mut self, effort: Effort) -> Result<()> {
        let Self { data, run, .. } = *self;
        let full_price = self.search.tariff.per_missing_weight;
        let is_limited = run.task().upper[TIME].is_finite() || run.task().upper[VEHICLES].is_finite();
        let most_steps = tuning::MOST_STEPS_PER_BIN * data.bins.len();
        let most_stalls = if effort == Effort::Beside { tuning::MOST_STALLS_BESIDE } else { tuning::MOST_STALLS };
        let mut steps = tuning::FIRST_STEPS.min(most_steps);
        let mut stalls = 0;
        let mut hottest = tuning::HOTTEST_START;
        for round in 0_u32.. {
            let value_before = run.value();
            if is_limited {
                let discount = tuning::PROFIT_DISCOUNT.powi((round % tuning::DISCOUNT_CYCLE) as i32);
                self.search.tariff.per_missing_weight = full_price * discount;
            }
            let started = Instant::now();
            self.round(steps, hottest)?;
            let has_gained = run.value() < value_before;
            if has_gained {
                log::debug!("annealing round {} of {steps} steps: {}", round + 1, run.in_words());
            }
            stalls = if has_gained || steps < most_steps { 0 } else { stalls + 1 };
            let ends_opening = effort == Effort::Opening && round + 1 >= tuning::OPENING_ROUNDS;
            if run.is_over() || ends_opening || stalls >= most_stalls {
                log::debug!("annealing ends after round {}, with {stalls} full rounds since its last gain", round + 1);
                break;
            }
            let seconds_left = if effort == Effort::Opening { f64::INFINITY } else { run.seconds_left() };
            let steps_left = steps as f64 * seconds_left / started.elapsed().as_secs_f64();
            // A shorter round than the last would not win back what a hot start gives up.
            if steps_left < tuning::SHORT_ROUND * steps as f64 {
                hottest = tuning::POLISHING_TEMPERATURE;
            }
            steps = next_steps(steps, tuning::STEPS_GROWTH, most_steps, steps_left);
        }
        Ok(())
    }

    fn round(&mut self, steps: usize, hottest: f64) -> Result<()> {
        let Self { data, run, .. } = *self;
        let combines = steps / data.bins.len() >= tuning::STEPS_PER_BIN_TO_COMBINE
            && data.bins.len() <= tuning::MOST_BINS_TO_COMBINE;
        self.search.remembers_trips = combines;
        let start = if run.value().is_finite() { data.incumbent_routes(run) } else { self.search.best() };
        self.anneal_from(start, steps, hottest);
        offer(data, run, &self.search.best())?;
        if combines {
            self.combine_seen()?;
        }
        Ok(())
    }

    fn anneal_from(&mut self, mut start: Vec<Route>, steps: usize, hottest: f64) {
        let Self { data, run, .. } = *self;
        let stop = run.stop.share(tuning::ANNEALING_SHARE);
        self.search.restart(&start, &mut self.random);
        if self.is_worth_saving_vehicles() {
            let fewest = units_to_hold(data.due_weight(), data.scope(&data.available_fleet(run.task()), &[]).room);
            while start.len() as f64 > fewest
                && self.search.save_a_vehicle(steps / tuning::STEPS_PER_SAVING_STEP, &mut self.random, &stop)
            {
                start = self.search.routes();
            }
            self.search.restart(&start, &mut self.random);
        }
        let schedule = self.cooling(steps, hottest);
        anneal(&mut self.search, schedule, &mut self.random, &stop);
    }

    /// Whether a trip costs so much by itself that the annealing would never pass through the plans that lack one.
    fn is_worth_saving_vehicles(&self) -> bool {
        self.search.tariff.per_trip + self.least_drive > tuning::DEAR_TRIP * self.search.mean_drive()
    }

    fn cooling(&self, steps: usize, hottest: f64) -> Schedule {
        let mean_drive = self.search.mean_drive();
        let scale = (mean_drive - self.least_drive).max(tuning::LEAST_SPREAD * mean_drive).max(tuning::LEAST_SCALE);
        let steps_per_bin = steps as f64 / self.data.bins.len() as f64;
        let start = (steps_per_bin / tuning::STEPS_PER_DEGREE).max(tuning::COOLEST_START).min(hottest);
        Schedule { steps, hot: start * scale, cold: tuning::FINAL_TEMPERATURE * scale }
    }

    /// Combines the trips that the annealing has lately met with those of the best solutions.
    fn combine_seen(&mut self) -> Result<()> {
        let mut routes = self.search.take_seen(tuning::COMBINED_ROUTES);
        let mut visits = 0;
        routes.retain(|route| {
            visits += route.bins.len();
            visits <= tuning::COMBINED_VISITS
        });
        routes.extend(self.data.incumbent_routes(self.run));
        routes.extend(self.search.best());
        combine(self.data, self.run, routes, tuning::COMBINING_NODES)
    }
}

/// The shortest drive from each bin to another, at a low quantile of the bins.
fn least_drive(data: &Routing) -> f64 {
    let bins = data.bins.len();
    let shortest =
        |from: usize| (0..bins).filter(|&to| to != from).map(|to| data.minutes.at(from, to)).reduce(f64::min);
    let mut drives: Vec<f64> = (0..bins).filter_map(shortest).filter(|drive| drive.is_finite()).collect();
    drives.sort_by(f64::total_cmp);
    drives.get(drives.len() / tuning::BINS_PER_CLOSEST).copied().unwrap_or(0.0)
}
