//! Liang and Liu's genetic algorithm on coordinates, inside an enumeration of the station count.

use rand::RngExt;

use super::check::examine;
use super::data::Placement;
use super::free::field::{Field, Point};
use super::free::useful_counts;
use super::plan::Plan;
use crate::baselines::{Baseline, Setting, Trial, roulette};
use crate::input::Place;
use crate::pareto::extent;
use crate::stop::Stop;

pub const BASELINE: Baseline<Placement, Plan> =
    Baseline { name: "ga", settings: &Setting::genetic(200.0, 500.0, 0.6, 0.1), run: enumerate };

/// The stations' coordinates in turn, with the cost of their best assignment.
type Chromosome = (Vec<f64>, f64);

fn places(field: &Field, genes: &[f64]) -> Vec<Point> {
    genes.chunks_exact(2).map(|pair| field.space.embed(Place { x: pair[0], y: pair[1] })).collect()
}

fn plan(field: &Field, genes: &[f64], stop: &Stop) -> Option<Plan> {
    let places = places(field, genes);
    if field.is_limited() {
        field.serve(field.nodes(&places), None, stop).ok()?
    } else {
        Some(field.unlimited_plan(&places))
    }
}

fn cost(field: &Field, genes: &[f64], stop: &Stop) -> f64 {
    if field.is_limited() {
        return plan(field, genes, stop).map_or(f64::INFINITY, |plan| examine(field.data, &plan).audit.objectives[0]);
    }
    let places = places(field, genes);
    let hauls: Vec<f64> = places.iter().map(|&place| field.outlet(place, &[]).0).collect();
    field.unavoidable(places.len())
        + field
            .waste
            .iter()
            .enumerate()
            .map(|(source, waste)| waste * field.cheapest(source, &places, &hauls).1)
            .sum::<f64>()
}

fn evolve(field: &Field, stations: usize, trial: &mut Trial, stop: &Stop) -> Option<Chromosome> {
    let corners: Vec<[f64; 2]> = field
        .data
        .sources
        .iter()
        .chain(field.data.landfills.iter())
        .filter_map(|node| node.place.map(|place| [place.x, place.y]))
        .collect();
    let area = extent(2, corners.iter().map(|corner| &corner[..]));
    let (size, generations, crossover, mutation) =
        (trial.population(), trial.count("generations"), trial.number("crossover"), trial.number("mutation"));
    let (random, assess) = (&mut trial.random, |genes: Vec<f64>| (genes.clone(), cost(field, &genes, stop)));
    let founder =
        |_| assess((0..2 * stations).map(|gene| random.random_range(area[gene % 2].0..=area[gene % 2].1)).collect());
    let mut population: Vec<Chromosome> =
        (0..size).take_while(|&born| born == 0 || !stop.is_due()).map(founder).collect();
    for generation in (0..generations).take_while(|_| !stop.is_due()) {
        population.sort_by(|a, b| a.1.total_cmp(&b.1));
        // Costs differ by a few percent, so the wheel is weighted by the lead over the worst.
        let worst = population.iter().map(|member| member.1).filter(|cost| cost.is_finite()).fold(0.0, f64::max);
        let wheel: Vec<f64> = population.iter().map(|member| (worst - member.1).max(0.0) + 1e-9 * worst).collect();
        let mut next = vec![population[0].clone()];
        while next.len() < size && !stop.is_due() {
            let [parent, other] = [(); 2].map(|()| &population[roulette(wheel.iter().copied(), random)]);
            let share = if random.random_bool(crossover) { random.random::<f64>() } else { 0.0 };
            let mut genes: Vec<f64> = parent.0.iter().zip(&other.0).map(|(a, b)| a + share * (b - a)).collect();
            for (gene, value) in genes.iter_mut().enumerate() {
                if random.random_bool(mutation) {
                    // Non-uniform mutation: anywhere at first, and ever nearer.
                    let edge = if random.random_bool(0.5) { area[gene % 2].0 } else { area[gene % 2].1 };
                    *value += (edge - *value)
                        * (1.0 - random.random::<f64>().powf((1.0 - generation as f64 / generations as f64).powi(2)));
                }
            }
            next.push(if genes == parent.0 { parent.clone() } else { assess(genes) });
        }
        population = next;
    }
    population.into_iter().min_by(|a, b| a.1.total_cmp(&b.1))
}

fn enumerate(data: &Placement, trial: &mut Trial) -> Vec<Plan> {
    let Some((terms, counts)) = data.anywhere.and_then(|terms| Some((terms, useful_counts(data, terms).ok()?))) else {
        return Vec::new();
    };
    let (field, last) = (Field::new(data, terms), *counts.end());
    let best_of = |stations: usize| {
        let turn = trial.stop.share(0.95 / (last + 1 - stations) as f64);
        plan(&field, &evolve(&field, stations, trial, &turn)?.0, &trial.stop)
    };
    counts.filter_map(best_of).collect()
}
