//! The heuristic's rounds: ever longer ones, each from the incumbent, so that good plans come early whatever the limit.

use std::time::Instant;

use wasteopt_solver::run::{Effort, Random, Run};
use wasteopt_solver::search::anneal::{Schedule, anneal};

use super::ruin::Search;
use super::{floors, tuning};
use crate::models::collection::data::{Collection, Round};
use crate::models::collection::plan::Plan;
use crate::models::shared::routes::rounds::next_steps;

struct Annealer<'a> {
    data: &'a Collection,
    run: &'a Run<Plan>,
    search: Search<'a>,
    random: Random,
}

/// Offers plans. The task must leave a vehicle and a site, and some bin must be due.
pub fn search(data: &Collection, run: &Run<Plan>, effort: Effort, stream: u64) {
    let offer = |rounds: &[Round]| {
        run.offer(data.timed_plan(rounds.to_vec()));
    };
    let mut annealer = Annealer { data, run, search: Search::new(data, run.task()), random: run.random(stream) };
    annealer.search.on_first_plan = &offer;
    let has_start = {
        let _phase = run.phase("insertion");
        annealer.restart(&annealer.incumbent().unwrap_or_default())
    };
    if has_start {
        let _phase = run.phase("annealing");
        annealer.in_rounds(effort);
    }
}

impl Annealer<'_> {
    fn incumbent(&self) -> Option<Vec<Round>> {
        self.data.rounds_of(&*self.run.best()?)
    }

    fn restart(&mut self, rounds: &[Round]) -> bool {
        self.search.restart(rounds, &mut self.random, &self.run.stop)
    }

    fn in_rounds(&mut self, effort: Effort) {
        let Self { data, run, .. } = *self;
        let few_steps = tuning::STEPS_PER_PAIR * data.total_visits();
        let most_steps = tuning::MOST_STEPS_PER_VISIT.min(few_steps) * data.total_visits();
        let most_stalls = if effort == Effort::Beside { tuning::MOST_STALLS_BESIDE } else { tuning::MOST_STALLS };
        let (mut steps, mut stalls) = (tuning::FIRST_STEPS.min(few_steps), 0);
        let mut hottest = tuning::HOTTEST_START;
        for round in 1.. {
            let (value_before, started) = (run.value(), Instant::now());
            if !self.round(steps, hottest) {
                break;
            }
            let has_gained = run.value() < value_before;
            log::debug!("annealing round {round} of {steps} steps: {}", run.in_words());
            stalls = if has_gained || steps < most_steps { 0 } else { stalls + 1 };
            let has_opened =
                round >= tuning::OPENING_ROUNDS && (run.value().is_finite() || round >= tuning::MOST_OPENING_ROUNDS);
            if run.is_over() || (effort == Effort::Opening && has_opened) || stalls >= most_stalls {
                break;
            }
            let seconds_left = if effort == Effort::Opening { f64::INFINITY } else { run.seconds_left() };
            let steps_left = steps as f64 * seconds_left / started.elapsed().as_secs_f64();
            // A shorter round than the last would not win back what a hot start gives up.
            if steps_left < steps as f64 {
                hottest = tuning::COOLEST_START;
            }
            steps = next_steps(steps, tuning::STEPS_GROWTH, most_steps, steps_left);
        }
    }

    /// Returns whether it could be made.
    fn round(&mut self, steps: usize, hottest: f64) -> bool {
        self.save_vehicles(steps / tuning::STEPS_PER_SAVING_STEP);
        self.search.tariff.most_vehicles = self.search.tariff.allowed_vehicles();
        let start = self.incumbent().unwrap_or_else(|| self.search.rounds());
        let has_start = self.restart(&start);
        if has_start {
            self.anneal(steps, hottest, tuning::ANNEALING_SHARE);
        }
        has_start
    }

    /// `share` is of the time that is left.
    fn anneal(&mut self, steps: usize, hottest: f64, share: f64) {
        let scale = self.search.mean_drive();
        let steps_per_visit = steps as f64 / self.data.total_visits() as f64;
        let start = (steps_per_visit / tuning::STEPS_PER_DEGREE).max(tuning::COOLEST_START).min(hottest);
        let schedule = Schedule { steps, hot: start * scale, cold: tuning::FINAL_TEMPERATURE * scale };
        anneal(&mut self.search, schedule, &mut self.random, &self.run.stop.share(share));
        if let Some(best) = &self.search.best {
            self.run.offer(self.data.timed_plan(best.rounds.clone()));
        }
    }

    /// Where a vehicle costs so much that the annealing would never pass through the plans that lack one, it is taken away.
    fn save_vehicles(&mut self, steps: usize) {
        let fewest = floors::least_figures(self.data, self.run.task(), 0.0).vehicles as usize;
        while let Some(start) = self.incumbent().filter(|_| !self.run.is_over()) {
            self.search.tariff.most_vehicles = self.search.tariff.allowed_vehicles();
            let is_worth_it =
                |search: &Search| search.price_of_a_vehicle() > tuning::DEAR_VEHICLE * search.mean_drive();
            if !self.restart(&start) || self.search.vehicles() <= fewest || !is_worth_it(&self.search) {
                return;
            }
            let (value, fewer) = (self.run.value(), self.search.without_a_vehicle(&mut self.random));
            self.search.tariff.most_vehicles = self.search.vehicles() - 1;
            if self.restart(&fewer) {
                self.anneal(steps, tuning::HOTTEST_START, tuning::SAVING_SHARE);
            }
            if self.run.value() >= value {
                return;
            }
        }
    }
}
