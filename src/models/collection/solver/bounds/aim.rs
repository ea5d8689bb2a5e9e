//! What the bounds are about, and what they say of the goal.

use std::sync::{Mutex, MutexGuard, PoisonError};

use wasteopt_solver::program::tolerance::NEGLIGIBLE;
use wasteopt_solver::run::Run;

use crate::models::collection::data::{Collection, Figures};
use crate::models::collection::plan::Plan;
use crate::models::collection::solver::floors;

const TIME: Figures = Figures { cost: 0.0, time: 1.0, vehicles: 0.0 };
const COST: Figures = Figures { cost: 1.0, time: 0.0, vehicles: 0.0 };

/// No plan is below `least` in this sum of cost and time.
struct Floor {
    weights: Figures,
    least: f64,
    /// The most seconds that the methods have had for it; infinite once they have come to their end.
    seconds: f64,
}

/// Floors know nothing of a task's limits, so they hold for all tasks of a command.
#[derive(Default)]
struct Floors(Mutex<Vec<Floor>>);

impl Floors {
    fn all(&self) -> MutexGuard<'_, Vec<Floor>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A sum of cost and time for which a run wants a floor.
pub struct Aim<'a> {
    data: &'a Collection,
    pub run: &'a Run<Plan>,
    pub weights: Figures,
}

impl<'a> Aim<'a> {
    /// The time comes first, as it says how many shifts there must be.
    pub fn all(data: &'a Collection, run: &'a Run<Plan>) -> Vec<Self> {
        let goal = &run.task().goal;
        let weights = data.figures(&goal.linear.weights, 0.0);
        let pays_for_shifts = weights.vehicles > 0.0 || data.vehicles.iter().any(|vehicle| vehicle.shift_cost > 0.0);
        let is_timed = data.vehicles.iter().all(|vehicle| data.most_work(vehicle).is_finite());
        let own = Figures { vehicles: 0.0, ..weights };
        let all = if !goal.maxima.is_empty() && data.has_cost {
            vec![TIME, COST]
        } else if weights.cost == 0.0 {
            vec![TIME]
        } else if pays_for_shifts && is_timed {
            vec![TIME, own]
        } else {
            vec![own]
        };
        all.into_iter().map(|weights| Self { data, run, weights }).collect()
    }

    fn with_floor<T>(&self, weights: Figures, work: impl FnOnce(&mut Floor) -> T) -> T {
        let page = self.run.notebook.page::<Floors>();
        let mut all = page.all();
        let position = all.iter().position(|floor| floor.weights == weights).unwrap_or(all.len());
        if position == all.len() {
            all.push(Floor { weights, least: 0.0, seconds: 0.0 });
        }
        work(&mut all[position])
    }

    fn least(&self, weights: Figures) -> f64 {
        self.with_floor(weights, |floor| floor.least)
    }

    /// The highest floor so far.
    pub fn floor(&self) -> f64 {
        self.least(self.weights)
    }

    /// The methods start afresh, so they gain only with much more time than they have had.
    pub fn is_worth(&self, seconds: f64) -> bool {
        self.with_floor(self.weights, |floor| seconds > 2.0 * floor.seconds)
    }

    pub fn has_had(&self, seconds: f64) {
        self.with_floor(self.weights, |floor| floor.seconds = seconds);
    }

    /// Of all days together, by what is proved so far.
    pub fn fewest_shifts(&self) -> f64 {
        floors::fewest_shifts(self.data, self.run.task(), self.least(TIME))
    }

    /// `size` is the sum of the sizes of the terms that gave `least`, from which its rounding follows.
    pub fn report(&self, least: f64, size: f64) {
        self.with_floor(self.weights, |floor| floor.least = floor.least.max(least - NEGLIGIBLE * size));
        self.report_known();
    }

    pub fn report_known(&self) {
        let Self { data, run, .. } = *self;
        let task = run.task();
        let mut least = floors::least_figures(data, task, self.least(TIME));
        least.cost = least.cost.max(self.least(COST));
        let fleet: f64 = data.fleet(task).into_iter().map(|row| data.vehicles[row].count).sum();
        if least.vehicles > fleet || !task.admits(&data.listed(least)) {
            return run.prove(f64::INFINITY);
        }
        run.prove(task.value(&data.listed(least)));
        if task.goal.maxima.is_empty() {
            let weights = data.figures(&task.goal.linear.weights, 0.0);
            let own = self.least(Figures { vehicles: 0.0, ..weights });
            run.prove(task.goal.linear.constant + own + weights.vehicles * least.vehicles);
        }
    }
}
