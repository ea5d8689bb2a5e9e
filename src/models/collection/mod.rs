//! Collection rounds with unloading trips, a break, and bins that are emptied on several days (Kim, Kim and Sahoo 2006).

mod check;
mod data;
mod days;
mod explain;
mod formulation;
mod generate;
mod listing;
pub mod plan;
mod reach;
mod rounds;
mod solver;
mod summary;
mod timetable;
mod walk;

pub use data::Collection;
use serde_json::Value;
use wasteopt_base::Result;
use wasteopt_data::{Draft, Schema, TableSpec, Tables};
use wasteopt_solver::mip::Encoding;
use wasteopt_solver::run::{Effort, Run, Task};

use self::plan::Plan;
use self::solver::{completion, strategy};
use super::contract::{Audit, Basis, Drawing, Facility, Formulation, Leg, Model, Objective, Phrasing, Summary};

impl Model for Collection {
    const NAME: &'static str = "collection";
    const SCHEMA: Schema = data::schema::SCHEMA;
    const PLAN_TABLES: &'static [TableSpec] = plan::TABLES;
    const RULES: &'static [(&'static str, &'static str)] = &[
        ("fleet", "a row of `vehicles` works at most `count` shifts a day"),
        ("vehicle-capacity", "a truck carries at most its `capacity`"),
        ("daily-capacity", "a shift collects at most its `daily_capacity`"),
        ("max-stops", "a shift empties at most `max_stops` bins"),
        ("max-shift", "a shift lasts at most `max_shift`"),
        ("window", "the service at a bin or a site starts by its `latest`"),
        ("closing-time", "a shift is back when its depot `closes`"),
        ("break", "a shift takes its break in time"),
        ("spacing", "a bin's days are spread evenly"),
    ];
    const SIZES: &'static str = generate::SIZES;

    type Plan = Plan;

    fn read(tables: &Tables) -> Result<Self> {
        data::read::read(tables)
    }

    fn objectives(&self) -> Vec<Objective> {
        let time = Objective { grain: self.grain, ..Objective::minimise("time") };
        let cost = self.has_cost.then(|| Objective::minimise("cost"));
        cost.into_iter().chain([time, Objective::minimise("vehicles").whole()]).collect()
    }

    fn check(&self, plan: &Plan) -> Audit {
        check::examine(self, plan).audit
    }

    fn formulate(&self, formulation: Formulation, task: &Task) -> Result<Encoding<'_, Plan>> {
        formulation::formulate(self, formulation, task)
    }

    fn facilities(&self) -> Vec<Facility> {
        [Facility::each("unloading_sites", &self.sites), Facility::each("depots", &self.depots)].concat()
    }

    fn opened(&self, plan: &Plan) -> Vec<bool> {
        check::examine(self, plan).calls[self.facility_nodes()].iter().map(|&calls| calls > 0).collect()
    }

    fn legs(&self) -> Vec<Leg<'_>> {
        let Self { bins, sites, depots, .. } = self;
        let legs = [(depots, bins), (bins, bins), (bins, sites), (sites, bins), (sites, depots)];
        legs.into_iter().map(|(from, to)| Leg::driven(from, to)).collect()
    }

    fn phrased_obstacles(&self, task: &Task, phrasing: &Phrasing) -> Vec<String> {
        explain::obstacles(self, task, phrasing)
    }

    /// A plan to start from may leave its times open, but a result gives them.
    fn leaner(&self, plan: &Plan, _task: &Task) -> Vec<Plan> {
        self.with_times(plan).into_iter().collect()
    }

    fn summary(&self, plan: &Plan) -> Summary {
        summary::summarise(self, plan)
    }

    fn basis(&self) -> Option<Basis> {
        Some(Basis::of_cycle(self.total_weight(), self.days as f64))
    }

    fn drawing(&self, plan: &Plan) -> Drawing {
        summary::draw(self, plan)
    }

    fn search(&self, run: &Run<Plan>, effort: Effort, stream: u64) -> Result<()> {
        strategy::search(self, run, effort, stream)
    }

    fn prove(&self, run: &Run<Plan>) -> Result<()> {
        strategy::prove(self, run)
    }

    fn complete(&self, partial: &Plan, run: &Run<Plan>) -> Result<()> {
        completion::complete(self, partial, run)
    }

    fn flatten(plan: Value) -> Value {
        plan::flatten(&plan)
    }

    fn unflatten(tables: Value) -> Value {
        plan::unflatten(&tables)
    }

    fn generate(size: Option<&str>, seed: u64) -> Result<Draft> {
        generate::generate(size, seed)
    }
}
