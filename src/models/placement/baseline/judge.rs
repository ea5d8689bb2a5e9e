//! A chromosome's cost. Of Liang and Liu's Fig. 2 only the coordinates are genes, as the flows follow from them.

use wasteopt_base::Stop;
use wasteopt_data::Place;
use wasteopt_solver::search::metaheuristics::Trial;

use crate::models::placement::check::examine;
use crate::models::placement::plan::Plan;
use crate::models::placement::solver::field::{Field, Point};

#[derive(Clone)]
pub struct Chromosome {
    /// Each station's x and y in turn.
    pub genes: Vec<f64>,
    /// Infinite if no flows were found.
    pub cost: f64,
}

/// Prices chromosomes, and keeps the best of all station counts.
pub struct Judge<'a> {
    pub field: &'a Field<'a>,
    pub evaluations: usize,
    pub least_cost: f64,
    best_places: Option<Vec<Point>>,
    /// Under capacities a plan takes a solve, for which there is no time once the search has ended.
    best_plan: Option<Plan>,
}

impl<'a> Judge<'a> {
    pub fn new(field: &'a Field<'a>) -> Self {
        Self { field, evaluations: 0, least_cost: f64::INFINITY, best_places: None, best_plan: None }
    }

    pub fn assess(&mut self, genes: Vec<f64>, trial: &Trial, stop: &Stop) -> Chromosome {
        let field = self.field;
        self.evaluations += 1;
        let (coordinates, _) = genes.as_chunks();
        let places: Vec<Point> = coordinates.iter().map(|&[x, y]| field.space.embed(Place { x, y })).collect();
        let (cost, plan) = if field.is_limited() {
            let plan = field.serve(field.nodes(&places), None, stop).ok().flatten();
            (plan.as_ref().map_or(f64::INFINITY, |plan| examine(field.data, plan).audit.objectives[0]), plan)
        } else {
            (unlimited_cost(field, &places), None)
        };
        if cost < self.least_cost {
            if let Some(plan) = &plan {
                trial.fall_back_on(plan);
            }
            self.least_cost = cost;
            self.best_places = Some(places);
            self.best_plan = plan;
        }
        Chromosome { genes, cost }
    }

    pub fn into_plan(self) -> Option<Plan> {
        let places = self.best_places?;
        Some(self.best_plan.unwrap_or_else(|| self.field.unlimited_plan(&places)))
    }
}

/// Without capacities the paper's MIP needs no solver: each source takes its cheapest way to a landfill.
fn unlimited_cost(field: &Field, places: &[Point]) -> f64 {
    let hauls: Vec<f64> = places.iter().map(|&place| field.outlet(place, &[]).0).collect();
    let transport = |(source, waste): (usize, &f64)| waste * field.cheapest(source, places, &hauls).1;
    field.unavoidable(places.len()) + field.waste.iter().enumerate().map(transport).sum::<f64>()
}
