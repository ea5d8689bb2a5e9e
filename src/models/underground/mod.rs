//! An underground pipe network (Liu et al. 2023): sources feed hubs, hubs feed stations, stations feed plants.

mod baseline;
pub mod candidates;
mod check;
mod costs;
mod data;
mod explain;
mod formulation;
mod generate;
mod lean;
pub mod plan;
pub(super) mod solver;
mod summary;

pub use data::Underground;

use wasteopt_base::Result;
use wasteopt_data::{Draft, Schema, TableSpec, Tables};
use wasteopt_solver::mip::Encoding;
use wasteopt_solver::run::{Effort, Run, Task};

use self::formulation::{paper, tight};
use self::plan::Plan;
use super::contract::{
    Audit, Baseline, Basis, Drawing, Facility, Formulation, Leg, Model, Objective, Phrasing, Summary,
};

impl Model for Underground {
    const NAME: &'static str = "underground";
    const SCHEMA: Schema = data::SCHEMA;
    const PLAN_TABLES: &'static [TableSpec] = plan::TABLES;
    const RULES: &'static [(&'static str, &'static str)] = &[
        ("max-hubs", "at most `max_hubs` are open"),
        ("max-stations", "at most `max_stations` are open"),
        ("station-capacity", "a station handles at most `station_capacity`"),
        ("max-devices", "a hub has at most `max_devices`"),
        ("device-capacity", "a hub handles at most `device_capacity` for each device"),
        ("trunk-capacity", "a trunk pipe carries at most `trunk_capacity`"),
        ("hub-radius", "a source is within `hub_radius` of its hub"),
        ("station-radius", "a hub is within `station_radius` of its station"),
    ];
    const SIZES: &'static str = generate::SIZES;

    type Plan = Plan;

    fn read(tables: &Tables) -> Result<Self> {
        data::read(tables)
    }

    fn objectives(&self) -> Vec<Objective> {
        vec![Objective::minimise("cost")]
    }

    fn check(&self, plan: &Plan) -> Audit {
        check::examine(self, plan).audit
    }

    fn formulate(&self, formulation: Formulation, task: &Task) -> Result<Encoding<'_, Plan>> {
        match formulation {
            Formulation::Paper => paper::formulate(self, task),
            Formulation::Tight => tight::formulate(self, task),
        }
    }

    fn facilities(&self) -> Vec<Facility> {
        [Facility::each("hubs", &self.hubs), Facility::each("stations", &self.stations)].concat()
    }

    fn opened(&self, plan: &Plan) -> Vec<bool> {
        let hubs = self.hubs.flags(plan.hubs.iter().map(|hub| &hub.id));
        let stations = self.stations.flags(plan.hubs.iter().map(|hub| &hub.station));
        [hubs, stations].concat()
    }

    fn legs(&self) -> Vec<Leg<'_>> {
        let mut legs = vec![Leg::piped(&self.sources, &self.hubs), Leg::piped(&self.hubs, &self.stations)];
        for kind in &self.types {
            let plant = std::slice::from_ref(&self.plants[kind.plant]);
            legs.push(Leg { is_driven: !kind.piped, ..Leg::driven(&self.stations, plant) });
        }
        legs
    }

    fn phrased_obstacles(&self, task: &Task, phrasing: &Phrasing) -> Vec<String> {
        explain::obstacles(self, task, phrasing)
    }

    fn leaner(&self, plan: &Plan, task: &Task) -> Vec<Plan> {
        lean::without_idle_hubs(self, plan, task).into_iter().collect()
    }

    fn summary(&self, plan: &Plan) -> Summary {
        summary::summarise(self, plan)
    }

    fn basis(&self) -> Option<Basis> {
        Some(Basis::daily(self.total_inflow(), 1.0))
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

    fn generate(size: Option<&str>, seed: u64) -> Result<Draft> {
        generate::generate(size, seed)
    }

    fn baselines(&self) -> Vec<Baseline<Self, Plan>> {
        vec![baseline::BASELINE]
    }
}
