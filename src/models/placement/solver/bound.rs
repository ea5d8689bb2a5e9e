//! The bound for one count: what the prices pay, plus the count times the least reduced cost of any station.
//!
//! A plan's cost is at least what the prices pay plus its stations' reduced costs. So this holds for all prices, as
//! long as the landfills' are not negative and the least reduced cost is bounded over the whole map.
//!
//! The first prices come from the Lagrangian with stations among candidates. Better ones are the duals of an LP over
//! clusters, grown by column generation and kept from swinging by a box around the best prices so far (Marsten, Hogan
//! and Blankenship 1975).

use std::ops::ControlFlow;
use std::sync::Arc;

use wasteopt_base::text::number;
use wasteopt_base::{Result, Stop};
use wasteopt_solver::mip::Milp;
use wasteopt_solver::program::proof::discounted;
use wasteopt_solver::program::tolerance::ROUNDING;
use wasteopt_solver::run::{Board, Task};

use super::field::{Field, Point, avoidable_processing, cheapest_direct};
use super::master::{Master, Solution};
use super::pricing::{Cluster, Pricing};
use super::siting;
use super::study::{Count, Study};
use super::tuning::{
    CANDIDATE_ARCS, ENTERING_SHARE, FEWEST_CANDIDATES, FIRST_PRICES_STEPS, FIRST_PRICES_TARGET, FIRST_PRICES_TIME,
    FIRST_WIDTH, GREATEST_WIDTH, LEARNT_STARTS, MOST_CANDIDATES, MOST_ROWS, PRICING_SHARE_OF_GAP, SMALLEST_WIDTH,
    SOURCE_STARTS, TWIN_SHARE, WIDTH_GROWTH, WORTHWHILE_RISE,
};
use crate::models::contract::new_run;
use crate::models::placement::data::Terms;
use crate::models::shared::location;

/// The floor of the collection's cost per km, where that is a divisor.
const CHEAPEST_COLLECTION: f64 = 1e-9;

/// Raises the bound of the count at `position` until it is settled, can rise no further, or must stop.
pub fn raise(study: &Study, position: usize, stop: &Stop) -> Result<()> {
    if study.is_settled(position) || stop.is_due() {
        return Ok(());
    }
    if study.count(position).stations == 0 {
        return solve_without_stations(study, position, stop);
    }
    let mut generation = Generation::at_first_prices(study, position, stop);
    let ending = if study.field.sources.len() > MOST_ROWS {
        "there are too many sources for the LP"
    } else {
        generation.generate_columns()?
    };
    let count = study.count(position);
    log::debug!(
        "count {}: plan {}, bound {}; pricing ended after {} rounds, as {ending}",
        count.stations,
        if count.value.is_finite() { number(count.value) } else { "none".to_owned() },
        number(count.bound),
        generation.rounds,
    );
    Ok(())
}

/// With nothing to place, the MILP of direct haul is the whole problem of that count.
fn solve_without_stations(study: &Study, position: usize, stop: &Stop) -> Result<()> {
    let mut bound = f64::NEG_INFINITY;
    let plan = study.field.solve_among(Vec::new(), 0.0, stop, |encoding, run| {
        bound = Milp::new(&encoding, run).prove(f64::INFINITY)?.min(run.value());
        Ok(())
    })?;
    if let Some(plan) = plan {
        study.offer(plan);
    }
    study.raise(position, bound);
    Ok(())
}

/// The bound of one count as a function of the prices, which are per tonne: the sources', then the landfills'.
struct Lagrangian<'a> {
    field: &'a Field<'a>,
    stations: usize,
}

impl Lagrangian<'_> {
    /// The bound if no station had a negative reduced cost.
    fn paid(&self, prices: &[f64]) -> f64 {
        let field = self.field;
        let (source_prices, landfill_prices) = prices.split_at(field.sources.len());
        // A source whose price is above its direct haul takes that instead.
        let paid_by = |(source, price): (usize, &f64)| {
            let (direct_cost, _) = cheapest_direct(field.data, source, landfill_prices);
            price.min(direct_cost) * field.waste[source]
        };
        let by_sources: f64 = source_prices.iter().enumerate().map(paid_by).sum();
        // A landfill without a price may have no limit either, and the product of the two is no number.
        let priced = landfill_prices.iter().zip(&field.data.landfill_capacity).filter(|&(&price, _)| price > 0.0);
        let for_landfills: f64 = priced.map(|(price, capacity)| price * capacity).sum();
        field.unavoidable(self.stations) + by_sources - for_landfills
    }

    /// It is a bound only if no station has less than this reduced cost.
    fn value(&self, prices: &[f64], reduced_cost: f64) -> f64 {
        self.paid(prices) + self.stations as f64 * reduced_cost
    }

    /// The value, less what rounding can have added.
    fn bound(&self, prices: &[f64], least_reduced_cost: f64) -> f64 {
        let total = self.field.data.total_waste();
        let of_stations = least_reduced_cost.abs() * self.stations as f64;
        let largest_term = prices.iter().map(|price| price.abs() * total).fold(of_stations, f64::max);
        discounted(self.value(prices, least_reduced_cost), ROUNDING * largest_term)
    }
}

/// The best plan's places, and a spread of up to `most` sources.
fn candidates(field: &Field, count: &Count, most: usize) -> Vec<Point> {
    let spread = field.sources.iter().step_by(field.sources.len().div_ceil(most));
    count.places.iter().chain(spread).copied().collect()
}

/// The Lagrangian prices of the transport, with stations among the candidates only.
fn first_prices(field: &Field, count: &Count, stop: &Stop) -> Vec<f64> {
    let most = (CANDIDATE_ARCS / field.sources.len()).clamp(FEWEST_CANDIDATES, MOST_CANDIDATES);
    let terms =
        Terms { fixed_cost: 0.0, processing_cost: avoidable_processing(field.data, field.terms), ..field.terms };
    let sited = Arc::new(field.data.among(field.nodes(&candidates(field, count, most)), terms, 1, count.stations));
    let transport = count.value - field.unavoidable(count.stations);
    let task = Task { enough: FIRST_PRICES_TARGET * transport, ..Task::new(1) };
    // A run of its own, as its bound does not hold for stations that stand anywhere.
    let run = new_run(&sited, Board::new(task, stop, 0));
    let mut prices = location::root_prices(&*sited, &run, FIRST_PRICES_STEPS).unwrap_or_default();
    prices.resize(field.sources.len() + field.landfills.len(), 0.0);
    prices
}

/// The column generation for one count.
struct Generation<'a> {
    study: &'a Study<'a>,
    position: usize,
    stop: &'a Stop,
    lagrangian: Lagrangian<'a>,
    /// How near to the least reduced cost the exact pricing must get.
    precision: f64,
    /// About what a tonne's transport costs, which is the scale of the prices.
    cost_per_tonne: f64,
    /// The prices around which the box lies.
    centre: Vec<f64>,
    width: f64,
    best_bound: f64,
    /// The bound when the box last held no better prices.
    last_exhausted_bound: f64,
    /// The places from which every round descends.
    starts: Vec<Point>,
    /// More of them, which only the exact pricing found. The latest comes first.
    learnt_starts: Vec<Point>,
    rounds: usize,
}

impl<'a> Generation<'a> {
    /// Reports the first prices' bound.
    fn at_first_prices(study: &'a Study<'a>, position: usize, stop: &'a Stop) -> Self {
        let field = &study.field;
        let count = study.count(position);
        let lagrangian = Lagrangian { field, stations: count.stations };
        let centre = first_prices(field, &count, &stop.share(FIRST_PRICES_TIME));
        // Without a plan, the prices tell what one would cost.
        let cost = count.value.min(lagrangian.paid(&centre).abs());
        let precision = PRICING_SHARE_OF_GAP * study.run.task().working_gap() * cost / count.stations as f64;
        let cost_per_tonne = (cost - field.unavoidable(count.stations)).abs() / field.data.total_waste();
        let starts = candidates(field, &count, SOURCE_STARTS);

        let mut pricing = Pricing::new(field, &centre);
        let any_cluster = pricing.at(starts[0]);
        let best_bound = lagrangian.bound(&centre, pricing.exact(any_cluster, precision, stop).bound);
        study.raise(position, best_bound);
        Self {
            study,
            position,
            stop,
            lagrangian,
            precision,
            cost_per_tonne,
            centre,
            width: FIRST_WIDTH * cost_per_tonne + SMALLEST_WIDTH,
            best_bound,
            last_exhausted_bound: f64::NEG_INFINITY,
            starts,
            learnt_starts: Vec::new(),
            rounds: 0,
        }
    }

    /// Returns why it ended, for the log.
    fn generate_columns(&mut self) -> Result<&'static str> {
        let field = &self.study.field;
        let mut master = Master::new(field, self.lagrangian.stations, &self.centre)?;
        master.set_box(&self.centre, self.width);
        while !self.study.is_settled(self.position) {
            let Some(solution) = master.solve(self.stop) else {
                return Ok(if self.stop.is_due() { "its time was up" } else { "the LP failed" });
            };
            self.rounds += 1;
            let favourites = self.favourites(&solution);
            let mut clusters = self.local_optima(&solution.prices, &favourites);
            if self.is_worth_pricing_exactly(&solution, &clusters[0])
                && let ControlFlow::Break(ending) =
                    self.price_exactly(&mut master, &solution, &mut clusters, favourites)
            {
                return Ok(ending);
            }
            clusters.retain(|cluster| cluster.reduced_cost < solution.hurdle - ENTERING_SHARE * self.precision);
            master.add(&clusters)?;
        }
        Ok("the gap is closed")
    }

    /// The places that the LP uses most, without near twins: one for each station at most.
    fn favourites(&self, solution: &Solution) -> Vec<Point> {
        let field = &self.study.field;
        let km_apart = TWIN_SHARE * self.cost_per_tonne / field.collection.max(CHEAPEST_COLLECTION);
        let mut chosen: Vec<Point> = Vec::new();
        for &place in &solution.places {
            if chosen.iter().all(|&other| field.space.between(place, other) > km_apart) {
                chosen.push(place);
            }
        }
        chosen.truncate(self.lagrangian.stations);
        chosen
    }

    /// The clusters that descents from all starts lead to, the best first.
    fn local_optima(&self, prices: &[f64], favourites: &[Point]) -> Vec<Cluster> {
        let mut pricing = Pricing::new(&self.study.field, prices);
        let starts = self.starts.iter().chain(&self.learnt_starts).chain(favourites);
        let mut clusters: Vec<Cluster> = starts.map(|&place| pricing.descend(place)).collect();
        clusters.sort_by(|a, b| a.reduced_cost.total_cmp(&b.reduced_cost));
        clusters.dedup_by(|a, b| a.tonnes == b.tonnes);
        clusters
    }

    fn cannot_improve_lp(&self, cluster: &Cluster, solution: &Solution) -> bool {
        cluster.reduced_cost >= solution.hurdle - self.precision
    }

    /// The exact search is worth its time only if it may raise the bound by much, or the descents have found nothing.
    fn is_worth_pricing_exactly(&self, solution: &Solution, best: &Cluster) -> bool {
        let bound_at_most = self.lagrangian.value(&solution.prices, best.reduced_cost);
        let lp_value = self.study.field.unavoidable(self.lagrangian.stations) + solution.value;
        self.cannot_improve_lp(best, solution)
            || bound_at_most > self.best_bound + WORTHWHILE_RISE * (lp_value - self.best_bound)
    }

    /// Reports the bound at the LP's prices, adds a cluster that the descents missed, and moves the box.
    fn price_exactly(
        &mut self,
        master: &mut Master,
        solution: &Solution,
        clusters: &mut Vec<Cluster>,
        favourites: Vec<Point>,
    ) -> ControlFlow<&'static str> {
        let mut pricing = Pricing::new(&self.study.field, &solution.prices);
        let priced = pricing.exact(clusters[0].clone(), self.precision, self.stop);
        let bound = self.lagrangian.bound(&solution.prices, priced.bound);
        self.study.raise(self.position, bound);
        // Then the box holds no better prices.
        let is_exhausted = self.cannot_improve_lp(&priced.best, solution);
        if priced.best.reduced_cost < clusters[0].reduced_cost - self.precision {
            self.learnt_starts.insert(0, priced.best.place);
            self.learnt_starts.truncate(LEARNT_STARTS);
            clusters.insert(0, priced.best);
        }
        if is_exhausted {
            if bound > self.last_exhausted_bound {
                self.offer_plans_from(favourites);
            }
            self.last_exhausted_bound = bound;
            if !solution.is_boxed_in {
                return ControlFlow::Break("the LP is at its optimum, and no prices give a higher bound");
            }
            if self.width > GREATEST_WIDTH * self.cost_per_tonne {
                return ControlFlow::Break("the prices grow without end");
            }
            self.width *= WIDTH_GROWTH;
        }
        if is_exhausted || bound > self.best_bound {
            self.centre.clone_from(&solution.prices);
            self.best_bound = self.best_bound.max(bound);
            master.set_box(&self.centre, self.width);
        }
        ControlFlow::Continue(())
    }

    /// A converged LP is often nearly whole, so a descent from its places may beat the annealing.
    fn offer_plans_from(&self, places: Vec<Point>) {
        let study = self.study;
        let mut random = study.run.random(self.position as u64);
        let offer = |plan| study.offer(plan);
        siting::improve(&study.field, places, self.lagrangian.stations, 0, &mut random, self.stop, &offer);
    }
}
