//! The three-stage network (Yu and Solvang 2017): transfer stations, treatment plants and landfills.

mod check;
mod data;
mod explain;
mod formulation;
mod generate;
mod lean;
pub mod plan;
mod read;
mod summary;

pub use data::ThreeStage;

use serde_json::Value;
use wasteopt_base::Result;
use wasteopt_data::{Draft, Schema, TableSpec, Tables};
use wasteopt_solver::mip::Encoding;
use wasteopt_solver::run::Task;

use self::formulation::{paper, tight};
use self::plan::Plan;
use super::contract::{Audit, Basis, Drawing, Facility, Formulation, Leg, Model, Objective, Phrasing, Summary};

impl Model for ThreeStage {
    const NAME: &'static str = "three-stage";
    const SCHEMA: Schema = data::SCHEMA;
    const PLAN_TABLES: &'static [TableSpec] = plan::TABLES;
    const RULES: &'static [(&'static str, &'static str)] = &[
        ("max-stations", "at most `max_stations` are open"),
        ("max-plants", "at most `max_plants` are open"),
        ("max-landfills", "at most `max_landfills` are open"),
        ("capacity", "a facility takes at most its `capacity`"),
        ("min-throughput", "an open facility takes at least its `min_throughput`"),
        ("exclusive-modes", "under `exclusive_modes`, a source sends all or none of its waste through stations"),
    ];
    const SIZES: &'static str = generate::SIZES;

    type Plan = Plan;

    fn read(tables: &Tables) -> Result<Self> {
        read::read(tables)
    }

    fn objectives(&self) -> Vec<Objective> {
        self.among_objectives(["cost", "emissions", "impact"].map(Objective::minimise))
    }

    fn check(&self, plan: &Plan) -> Audit {
        check::examine(self, plan).audit
    }

    fn formulate(&self, formulation: Formulation, _task: &Task) -> Result<Encoding<'_, Plan>> {
        match formulation {
            Formulation::Paper => paper::formulate(self),
            Formulation::Tight => tight::formulate(self),
        }
    }

    fn facilities(&self) -> Vec<Facility> {
        data::FACILITY_LEVELS
            .flat_map(|level| Facility::each(data::TABLES[level], &self.nodes[self.level(level)]))
            .collect()
    }

    fn opened(&self, plan: &Plan) -> Vec<bool> {
        self.named_facilities(&plan.open)
    }

    fn legs(&self) -> Vec<Leg<'_>> {
        data::LEGS
            .iter()
            .map(|&(from, to)| Leg::driven(&self.nodes[self.level(from)], &self.nodes[self.level(to)]))
            .collect()
    }

    fn phrased_obstacles(&self, task: &Task, phrasing: &Phrasing) -> Vec<String> {
        explain::obstacles(self, task, phrasing)
    }

    fn leaner(&self, plan: &Plan, task: &Task) -> Vec<Plan> {
        lean::without_idle_facilities(self, plan, task).into_iter().collect()
    }

    fn summary(&self, plan: &Plan) -> Summary {
        summary::summarise(self, plan)
    }

    fn basis(&self) -> Option<Basis> {
        Some(Basis { waste: self.total_waste(), ..Basis::default() })
    }

    fn drawing(&self, plan: &Plan) -> Drawing {
        summary::draw(self, plan)
    }

    fn flatten(plan: Value) -> Value {
        plan::map_open(plan, |id| serde_json::json!({"id": id}))
    }

    fn unflatten(tables: Value) -> Value {
        plan::map_open(tables, |row| row["id"].clone())
    }

    fn generate(size: Option<&str>, seed: u64) -> Result<Draft> {
        generate::generate(size, seed)
    }
}
