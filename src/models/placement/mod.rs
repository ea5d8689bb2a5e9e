//! Station placement (Liang and Liu 2018): how many transfer stations, where, and serving whom.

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
mod read;
mod solver;
mod summary;

pub use data::Placement;

use wasteopt_base::{Error, Result};
use wasteopt_data::{Draft, Schema, TableSpec, Tables};
use wasteopt_solver::mip::Encoding;
use wasteopt_solver::run::{Effort, Run, Task};

use self::formulation::paper;
use self::plan::Plan;
use super::contract::{
    Audit, Baseline, Basis, Drawing, Facility, Formulation, Leg, Model, Objective, Phrasing, Summary,
};
use super::shared::location::{self, Located};

/// The default gap of free placement. Its places are continuous, so its bound need never reach the optimum.
const GAP_ANYWHERE: f64 = 1e-4;

impl Model for Placement {
    const NAME: &'static str = "station-placement";
    const SCHEMA: Schema = data::SCHEMA;
    const PLAN_TABLES: &'static [TableSpec] = plan::TABLES;
    const RULES: &'static [(&'static str, &'static str)] = &[
        ("station-capacity", "a station handles at most its `capacity`"),
        ("landfill-capacity", "a landfill takes at most its `capacity`"),
        ("max-stations", "at most `max_stations` are open"),
        ("min-stations", "at least `min_stations` are open"),
    ];
    const SIZES: &'static str = generate::SIZES;

    type Plan = Plan;

    fn read(tables: &Tables) -> Result<Self> {
        read::read(tables)
    }

    fn plan_tables(&self) -> &'static [TableSpec] {
        if self.direct_haul { plan::TABLES_WITH_DIRECT } else { plan::TABLES }
    }

    fn objectives(&self) -> Vec<Objective> {
        vec![Objective::minimise("cost")]
    }

    fn check(&self, plan: &Plan) -> Audit {
        check::examine(self, plan).audit
    }

    fn formulate(&self, formulation: Formulation, task: &Task) -> Result<Encoding<'_, Plan>> {
        if self.anywhere.is_some() {
            return Err(Error::input(
                "stations that may stand anywhere have no MILP; give a table of `stations` for that",
            ));
        }
        match formulation {
            Formulation::Paper => paper::formulate(self),
            Formulation::Tight => self.unrestricted(self.sizes(task), task),
        }
    }

    fn facilities(&self) -> Vec<Facility> {
        Facility::each("stations", &self.stations)
    }

    fn opened(&self, plan: &Plan) -> Vec<bool> {
        self.open_in(plan)
    }

    fn legs(&self) -> Vec<Leg<'_>> {
        let mut legs = vec![Leg::driven(&self.sources, &self.stations), Leg::driven(&self.stations, &self.landfills)];
        legs.extend(self.direct_haul.then(|| Leg::driven(&self.sources, &self.landfills)));
        legs
    }

    fn phrased_obstacles(&self, task: &Task, phrasing: &Phrasing) -> Vec<String> {
        explain::obstacles(self, task, phrasing)
    }

    fn leaner(&self, plan: &Plan, task: &Task) -> Vec<Plan> {
        lean::without_idle_stations(self, plan, task).into_iter().collect()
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
        match (self.anywhere, effort) {
            (None, _) => location::search(self, run, effort, stream),
            (Some(terms), Effort::Alone) => solver::search(self, terms, run, stream),
            // The proof of free placement runs its own heuristics, count by count.
            (Some(_), _) => Ok(()),
        }
    }

    fn proves_on_many_cores(&self) -> bool {
        self.anywhere.is_none()
    }

    fn prove(&self, run: &Run<Plan>) -> Result<()> {
        match self.anywhere {
            None => location::prove(self, run),
            Some(terms) => solver::prove(self, terms, run),
        }
    }

    fn complete(&self, partial: &Plan, run: &Run<Plan>) -> Result<()> {
        if let Some(terms) = self.anywhere {
            return solver::complete(self, terms, partial, run);
        }
        let sizes = if partial.stations.is_empty() {
            self.sizes(run.task())
        } else {
            self.sizes_of(partial).into_iter().map(|size| (size, size)).collect()
        };
        self.unrestricted(sizes, run.task())?.complete(partial, run)
    }

    fn default_gap(&self) -> f64 {
        if self.anywhere.is_some() { GAP_ANYWHERE } else { 0.0 }
    }

    fn generate(size: Option<&str>, seed: u64) -> Result<Draft> {
        generate::generate(size, seed)
    }

    fn baselines(&self) -> Vec<Baseline<Self, Plan>> {
        if self.anywhere.is_some() && !self.direct_haul { vec![baseline::BASELINE] } else { Vec::new() }
    }
}
