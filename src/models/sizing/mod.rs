//! Station sizing (Wan et al. 2024): which stations to build, with how many tanks, at what nuisance.

mod baseline;
mod check;
mod costs;
mod data;
mod explain;
mod formulation;
mod generate;
mod lean;
mod network;
pub mod plan;
pub(super) mod solver;
mod summary;

pub use data::Sizing;

use wasteopt_base::Result;
use wasteopt_data::{Draft, Schema, TableSpec, Tables};
use wasteopt_solver::mip::Encoding;
use wasteopt_solver::run::{Effort, Run, Task};

use self::formulation::paper;
use self::plan::Plan;
use super::contract::{
    Audit, Baseline, Basis, Drawing, Facility, Formulation, Leg, Model, Objective, Phrasing, Summary,
};
use super::shared::location::Located;

impl Model for Sizing {
    const NAME: &'static str = "station-sizing";
    const SCHEMA: Schema = data::SCHEMA;
    const PLAN_TABLES: &'static [TableSpec] = plan::TABLES;
    const RULES: &'static [(&'static str, &'static str)] = &[
        ("budget", "the cost is within the `budget`"),
        ("station-capacity", "a station's tanks are within its `capacity`"),
        ("site-capacity", "a disposal site takes at most its `capacity`"),
        ("min-load", "a tank holds at least `min_load` of its capacity"),
        ("tank-capacity", "a tank holds at most `tank_capacity`"),
        ("nearest", "a source uses its nearest open station"),
    ];
    const SIZES: &'static str = generate::SIZES;

    type Plan = Plan;

    fn read(tables: &Tables) -> Result<Self> {
        data::read(tables)
    }

    fn objectives(&self) -> Vec<Objective> {
        let mut objectives = vec![Objective::minimise("cost")];
        if self.nuisance.is_some() {
            objectives.push(Objective::minimise("nuisance"));
        }
        objectives
    }

    fn check(&self, plan: &Plan) -> Audit {
        check::examine(self, plan).audit
    }

    fn formulate(&self, formulation: Formulation, task: &Task) -> Result<Encoding<'_, Plan>> {
        match formulation {
            Formulation::Paper => paper::formulate(self, task),
            Formulation::Tight => self.unrestricted(self.sizes(task), task),
        }
    }

    fn facilities(&self) -> Vec<Facility> {
        Facility::each("stations", &self.stations)
    }

    fn opened(&self, plan: &Plan) -> Vec<bool> {
        self.sizes_of(plan).into_iter().map(|tanks| tanks > 0).collect()
    }

    fn legs(&self) -> Vec<Leg<'_>> {
        vec![Leg::driven(&self.sources, &self.stations), Leg::driven(&self.stations, &self.sites)]
    }

    fn phrased_obstacles(&self, task: &Task, phrasing: &Phrasing) -> Vec<String> {
        explain::obstacles(self, task, phrasing)
    }

    fn leaner(&self, plan: &Plan, task: &Task) -> Vec<Plan> {
        lean::without_idle_tanks(self, plan, task).into_iter().collect()
    }

    fn summary(&self, plan: &Plan) -> Summary {
        summary::summarise(self, plan)
    }

    fn basis(&self) -> Option<Basis> {
        Some(Basis::daily(self.total_waste(), self.days))
    }

    fn drawing(&self, plan: &Plan) -> Drawing {
        summary::draw(self, plan)
    }

    fn search(&self, run: &Run<Plan>, effort: Effort, stream: u64) -> Result<()> {
        solver::strategy::search(self, run, effort, stream)
    }

    fn prove(&self, run: &Run<Plan>) -> Result<()> {
        solver::strategy::prove(self, run)
    }

    fn proves_on_many_cores(&self) -> bool {
        self.rule != data::Rule::Nearest
    }

    fn sketch(&self, run: &Run<Plan>, stream: u64) {
        solver::sketch::draw(self, run, stream);
    }

    fn generate(size: Option<&str>, seed: u64) -> Result<Draft> {
        generate::generate(size, seed)
    }

    fn baselines(&self) -> Vec<Baseline<Self, Plan>> {
        baseline::BASELINES.into()
    }
}
