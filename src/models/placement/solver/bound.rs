//! The bound for one count: Σ prices + count · the best gain of any station. It holds for all prices.
//!
//! Good prices are the duals of an LP over clusters, grown by column generation and kept from
//! swinging by a box around the best prices so far (Marsten, Hogan and Blankenship 1975).

use std::sync::Arc;

use wasteopt_base::{Result, Stop};
use wasteopt_solver::program::highs::Highs;
use wasteopt_solver::program::proof::discounted;
use wasteopt_solver::program::tolerance::ROUNDING;
use wasteopt_solver::program::{Ending, Linear, Program};
use wasteopt_solver::run::{Board, Task};

use super::field::{Field, Point};
use super::pricing::{Cluster, Pricing};
use super::{Count, Study, siting};
use crate::models::contract::new_run;
use crate::models::shared::location;

/// Beyond this many sources the LP is too slow to improve on the first prices.
const MOST_ROWS: usize = 2500;

/// Per tonne: the sources', then the landfills'.
type Prices = Vec<f64>;

struct Master<'a> {
    field: &'a Field<'a>,
    stations: usize,
    highs: Highs,
    /// The place of each cluster column; they follow the two box columns of each source.
    places: Vec<Point>,
}

impl<'a> Master<'a> {
    fn new(field: &'a Field<'a>, stations: usize, centre: &Prices) -> Result<Self> {
        let (mut program, total) = (Program::default(), field.data.total_waste());
        for _ in field.waste {
            let [raise, lower] = [(); 2].map(|()| program.add_column(0.0, f64::INFINITY, false) as u32);
            program.rows.push([(raise, 1.0), (lower, -1.0)], 1.0, 1.0);
        }
        field
            .data
            .landfill_capacity
            .iter()
            .for_each(|capacity| program.rows.push([], f64::NEG_INFINITY, capacity / total));
        program.rows.push([], f64::NEG_INFINITY, stations as f64);
        let costs = Linear::of(
            field.waste.iter().zip(centre).enumerate().map(|(source, (waste, price))| (2 * source, waste * price)),
            0.0,
        );
        let mut highs = Highs::new(&program, &costs, Some(costs.terms.iter().map(|term| term.1.abs()).sum()))?;
        highs.set_whole(c"simplex_strategy", 4);
        highs.set_text(c"presolve", c"off");
        Ok(Self { field, stations, highs, places: Vec::new() })
    }

    fn centre_on(&mut self, centre: &Prices, width: f64) {
        for (source, (waste, price)) in self.field.waste.iter().zip(centre).enumerate() {
            self.highs.set_cost(2 * source, waste * (price + width));
            self.highs.set_cost(2 * source + 1, -waste * (price - width));
        }
    }

    fn add(&mut self, clusters: &[Cluster]) -> Result<()> {
        let (field, sources, total) = (self.field, self.field.waste.len(), self.field.data.total_waste());
        let column = |cluster: &Cluster| {
            let km = |point: Point| field.space.between(point, cluster.place);
            let load: f64 = cluster.tonnes.iter().map(|taken| taken.1).sum();
            let collection: f64 = cluster
                .tonnes
                .iter()
                .map(|&(source, tonnes)| field.collection * tonnes * km(field.sources[source]))
                .sum();
            let haul = cluster.landfill.map_or(0.0, |landfill| field.haul * load * km(field.landfills[landfill]));
            let shares = cluster.tonnes.iter().map(|&(source, tonnes)| (source, tonnes / field.waste[source]));
            Linear::of(
                shares
                    .chain(cluster.landfill.map(|landfill| (sources + landfill, load / total)))
                    .chain([(sources + field.landfills.len(), 1.0)]),
                collection + haul,
            )
        };
        self.places.extend(clusters.iter().map(|cluster| cluster.place));
        self.highs.add_columns(&clusters.iter().map(column).collect::<Vec<_>>())
    }

    /// The LP's prices, and the gain that a new cluster must beat.
    fn prices(&self) -> (Prices, f64) {
        let (duals, sources, total) = (self.highs.duals(), self.field.waste.len(), self.field.data.total_waste());
        let of_sources =
            duals.iter().zip(self.field.waste).map(|(dual, &waste)| if waste > 0.0 { dual / waste } else { 0.0 });
        let of_landfills =
            duals[sources..].iter().zip(&self.field.data.landfill_capacity).map(|(dual, _)| (-dual / total).max(0.0));
        (of_sources.chain(of_landfills).collect(), duals[duals.len() - 1].min(0.0))
    }

    /// The places that the LP uses most, without near twins.
    fn favourites(&self, values: &[f64], apart: f64) -> Vec<Point> {
        let mut used: Vec<(f64, Point)> = values[2 * self.field.waste.len()..]
            .iter()
            .copied()
            .zip(self.places.iter().copied())
            .filter(|column| column.0 > 1e-6)
            .collect();
        used.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut chosen: Vec<Point> = Vec::new();
        for (_, place) in used {
            if chosen.iter().all(|&other| self.field.space.between(place, other) > apart) {
                chosen.push(place);
            }
        }
        chosen.truncate(self.stations);
        chosen
    }

    fn forget_unpromising(&mut self) {
        let boxes = 2 * self.field.waste.len();
        if self.places.len() > 2000 + 4 * boxes {
            let costs = self.highs.reduced_costs();
            let mut sorted = costs[boxes..].to_vec();
            let most = *sorted.select_nth_unstable_by(self.places.len() / 2, f64::total_cmp).1;
            let keep: Vec<bool> =
                costs.iter().enumerate().map(|(column, &cost)| column < boxes || cost <= most.max(1e-9)).collect();
            self.highs.retain_columns(&keep);
            self.places =
                self.places.iter().zip(&keep[boxes..]).filter(|(_, keep)| **keep).map(|(&place, _)| place).collect();
        }
    }
}

/// The best plan's places, and a spread of the sources.
fn candidates(field: &Field, count: &Count, most: usize) -> Vec<Point> {
    count.places.iter().chain(field.sources.iter().step_by(field.sources.len().div_ceil(most))).copied().collect()
}

/// The Lagrangian prices of the problem with stations among the candidates only.
fn first_prices(field: &Field, count: &Count, stop: &Stop) -> Prices {
    let places = candidates(field, count, (2_000_000 / field.sources.len()).clamp(20, 700));
    let terms = crate::models::placement::data::Terms { fixed_cost: 0.0, processing_cost: 0.0, ..field.terms };
    let sited = Arc::new(field.data.among(field.nodes(&places), terms, 1, count.stations));
    let task = Task { enough: 1.001 * (count.value - field.unavoidable(count.stations)), ..Task::new(1) };
    let mut prices =
        location::root_prices(&*sited, &new_run(&sited, Board::new(task, stop, 0)), 1000).unwrap_or_default();
    prices.resize(field.sources.len() + field.landfills.len(), 0.0);
    prices
}

pub fn raise(study: &Study, position: usize, stop: &Stop) -> Result<()> {
    let (field, count, sources) = (&study.field, study.count(position), study.field.sources.len());
    if study.is_settled(position) || stop.is_due() {
        return Ok(());
    }
    let (stations, total) = (count.stations as f64, field.data.total_waste());
    let mut centre = first_prices(field, &count, &stop.share(0.4));
    let paid = |prices: &Prices| {
        let landfills = prices[sources..]
            .iter()
            .zip(&field.data.landfill_capacity)
            .filter(|(price, _)| **price > 0.0)
            .map(|(price, capacity)| price * capacity);
        field.unavoidable(count.stations)
            + prices.iter().zip(field.waste).map(|(price, waste)| price * waste).sum::<f64>()
            - landfills.sum::<f64>()
    };
    let bound_at = |prices: &Prices, gain: f64| {
        let gross: f64 = prices.iter().map(|price| price.abs() * total).fold(gain.abs() * stations, f64::max);
        discounted(paid(prices) + stations * gain, ROUNDING * gross)
    };
    let precision = 0.1 * study.run.task.working_gap() * count.value.min(paid(&centre).abs()) / stations;
    let mut starts = candidates(field, &count, 300);
    let pricing = Pricing { field, sources: &centre, landfills: &centre[sources..] };
    let (gain, _) = pricing.exact(pricing.at(starts[0]), precision, stop);
    let mut best = bound_at(&centre, gain);
    study.raise(position, best);
    if sources > MOST_ROWS {
        return Ok(());
    }

    let per_tonne = (count.value.min(paid(&centre).abs()) - field.unavoidable(count.stations)).abs() / total;
    let (mut master, mut width, mut tried) =
        (Master::new(field, count.stations, &centre)?, 0.01 * per_tonne + 1e-9, f64::NEG_INFINITY);
    let fixed_starts = starts.len();
    master.centre_on(&centre, width);
    while !study.is_settled(position) {
        let outcome = master.highs.solve(stop);
        let (Ending::Solved, Some(values)) = (outcome.ending, outcome.values) else { break };
        let ((prices, hurdle), favourites) =
            (master.prices(), master.favourites(&values, 1e-3 * per_tonne / field.collection.max(1e-9)));
        master.forget_unpromising();
        let pricing = Pricing { field, sources: &prices, landfills: &prices[sources..] };
        let mut clusters: Vec<Cluster> =
            starts.iter().chain(&favourites).map(|&place| pricing.descend(place)).collect();
        clusters.sort_by(|a, b| a.gain.total_cmp(&b.gain));
        clusters.dedup_by(|a, b| a.tonnes == b.tonnes);
        // The exact search is worth its time only when it can raise the bound, or must end the round.
        let (hope, ceiling) =
            (paid(&prices) + stations * clusters[0].gain, field.unavoidable(count.stations) + outcome.value);
        let converged = clusters[0].gain >= hurdle - precision;
        if converged || hope > best + 0.3 * (ceiling - best) {
            let (gain, cluster) = pricing.exact(clusters[0].clone(), precision, stop);
            let (bound, exhausted) = (bound_at(&prices, gain), cluster.gain >= hurdle - precision);
            if cluster.gain < clusters[0].gain - precision {
                starts.insert(fixed_starts, cluster.place);
                starts.truncate(fixed_starts + 100);
                clusters.insert(0, cluster);
            }
            study.raise(position, bound);
            let boxed_in = values[..2 * sources]
                .iter()
                .zip(field.waste.iter().flat_map(|waste| [waste; 2]))
                .any(|(&value, &waste)| value > 1e-7 && waste > 0.0);
            if exhausted && std::mem::replace(&mut tried, bound) < bound {
                siting::improve(
                    field,
                    favourites,
                    count.stations,
                    0,
                    &mut study.run.random(position as u64),
                    stop,
                    &|plan| study.offer(plan),
                );
            }
            if exhausted && (!boxed_in || width > 1e6 * per_tonne) {
                break;
            }
            if bound > best || exhausted {
                width *= if exhausted { 2.0 } else { 1.0 };
                (centre, best) = (prices.clone(), best.max(bound));
                master.centre_on(&centre, width);
            }
        }
        clusters.retain(|cluster| cluster.gain < hurdle - 0.5 * precision);
        master.add(&clusters)?;
    }
    Ok(())
}
