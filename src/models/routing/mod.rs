//! Routing under uncertain profit (Hashemi-Amiri et al. 2023): bins to centres, and centres to plants.

mod baseline;
mod check;
mod data;
mod explain;
mod formulation;
mod generate;
mod lean;
pub mod plan;
mod routes;
mod solver;
mod summary;
#[cfg(test)]
mod tests;

pub use data::Routing;
use serde_json::Value;
use wasteopt_base::{Error, Id, Result};
use wasteopt_data::{Draft, Schema, TableSpec, Tables};
use wasteopt_solver::mip::Encoding;
use wasteopt_solver::run::{Effort, Run, Task};

use self::formulation::{paper, tight};
use self::plan::Plan;
use self::solver::strategy;
use super::contract::{
    Audit, Baseline, Basis, Drawing, Facility, Formulation, Leg, Model, Objective, Phrasing, Summary,
};

impl Model for Routing {
    const NAME: &'static str = "routing";
    const SCHEMA: Schema = data::schema::SCHEMA;
    const PLAN_TABLES: &'static [TableSpec] = plan::TABLES;
    const RULES: &'static [(&'static str, &'static str)] = &[
        ("fleet", "a row of `vehicles` makes at most `count` trips"),
        ("centre-capacity", "a centre receives at most its `capacity`"),
        ("vehicle-capacity", "a vehicle carries at most its `capacity`"),
        ("min-delivered", "a centre sends on at least `min_delivered` of each type"),
        ("plant-capacity", "a plant takes at most its `capacity` of each type"),
        ("window", "a bin's service starts by its `latest`"),
        ("closing-time", "a trip is back when its centre `closes`"),
        ("must-empty", "a bin at its threshold is emptied"),
    ];
    const SIZES: &'static str = generate::SIZES;

    type Plan = Plan;

    fn read(tables: &Tables) -> Result<Self> {
        data::read::read(tables)
    }

    fn objectives(&self) -> Vec<Objective> {
        let time = Objective { grain: self.grain, ..Objective::minimise("time") };
        let mut objectives = vec![time, Objective::minimise("vehicles").whole()];
        if !self.plants.is_empty() {
            objectives.push(Objective::maximise("profit"));
        }
        objectives
    }

    fn check(&self, plan: &Plan) -> Audit {
        check::examine(self, plan).audit
    }

    fn formulate(&self, formulation: Formulation, task: &Task) -> Result<Encoding<'_, Plan>> {
        // The tight one leaves out detours and empty trips, which only a limit from the wrong side can want.
        if formulation == Formulation::Paper || !task.prefers_better() {
            paper::formulate(self, task)
        } else {
            tight::formulate(self)
        }
    }

    fn facilities(&self) -> Vec<Facility> {
        Facility::each("centres", &self.centres)
    }

    fn opened(&self, plan: &Plan) -> Vec<bool> {
        check::examine(self, plan).used_centres
    }

    fn legs(&self) -> Vec<Leg<'_>> {
        let centres = &self.centres;
        [&self.bin_nodes, &self.plants]
            .into_iter()
            .flat_map(|stops| [Leg::driven(centres, stops), Leg::driven(stops, stops), Leg::driven(stops, centres)])
            .collect()
    }

    fn phrased_obstacles(&self, task: &Task, phrasing: &Phrasing) -> Vec<String> {
        explain::obstacles(self, task, phrasing)
    }

    fn leaner(&self, plan: &Plan, _task: &Task) -> Vec<Plan> {
        lean::without_empty_trips(plan)
    }

    fn summary(&self, plan: &Plan) -> Summary {
        summary::summarise(self, plan)
    }

    fn basis(&self) -> Option<Basis> {
        Some(Basis::default())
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
        strategy::complete(self, partial, run)
    }

    fn flatten(plan: Value) -> Value {
        plan::flatten(&plan)
    }

    fn unflatten(tables: Value) -> Value {
        plan::unflatten(&tables)
    }

    fn numbered_customers(&self) -> Result<(Id, Vec<Id>)> {
        match self.fleet(true).collect::<Vec<_>>()[..] {
            [vehicle] => Ok((self.vehicle_nodes.id(vehicle).clone(), self.bin_nodes.ids().collect())),
            _ => Err(Error::input("a .sol file names no vehicles, so the instance must have one row that collects")),
        }
    }

    fn proves_on_many_cores(&self) -> bool {
        true
    }

    fn sketch(&self, run: &Run<Plan>, stream: u64) {
        solver::sketch::draw(self, run, stream);
    }

    fn generate(size: Option<&str>, seed: u64) -> Result<Draft> {
        generate::generate(size, seed)
    }

    fn generate_with_drawn_times(size: Option<&str>, seed: u64) -> Result<Draft> {
        generate::generate_with_drawn_times(size, seed)
    }

    fn baselines(&self) -> Vec<Baseline<Self, Plan>> {
        baseline::BASELINES.into()
    }
}
