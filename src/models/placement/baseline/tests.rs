//! The genetic algorithm against random search and the proved optimum, and its operators.

use wasteopt_data::Draft;
use wasteopt_solver::search::metaheuristics::control::untimed;

use super::evolution::Evolution;
use super::judge::Judge;
use crate::models::bound_tests::read;
use crate::models::contract::Model;
use crate::models::placement::Placement;
use crate::models::placement::solver::field::Field;
use crate::support::{assert_near, solve};
use crate::{Instance, Models};

const STATIONS: usize = 5;

/// With the count fixed, a plan is ten coordinates. All of its cost depends on them.
fn county() -> Draft {
    let draft = Models::default().generate("station-placement", Some("16,0,2"), 1).unwrap();
    draft
        .parameter("min_stations", STATIONS)
        .parameter("max_stations", STATIONS)
        .parameter("fixed_cost", 0.0)
        .parameter("processing_cost", 0.0)
}

#[test]
fn ga_beats_random_search_and_comes_near_the_optimum() {
    let data = read::<Placement>(&county());
    let field = Field::new(&data, data.anywhere.unwrap());
    let mut trial = untimed(&[("population", 30.0), ("generations", 300.0), ("crossover", 0.6), ("mutation", 0.1)], 1);
    let stop = trial.stop.clone();

    let mut evolved = Judge::new(&field);
    Evolution::new(&mut evolved, &mut trial, stop.clone()).run(STATIONS);
    let mut by_chance = Judge::new(&field);
    let mut random_search = Evolution::new(&mut by_chance, &mut trial, stop);
    for _ in 0..evolved.evaluations {
        random_search.random_chromosome(STATIONS);
    }

    let bound = solve(&Instance::build(&county()).unwrap(), |options| options.gap = Some(0.002)).bound.unwrap();
    let gap = evolved.least_cost / bound - 1.0;
    let random_gap = by_chance.least_cost / bound - 1.0;
    assert!(gap < 0.04 && random_gap > 0.08, "{gap} against {random_gap}");
    assert_near(evolved.least_cost, data.check(&evolved.into_plan().unwrap()).objectives[0]);
}

/// Children of parents at 40 and at 50 in a county of 100 km, by their least and their greatest gene.
fn range_of_children(crossover: f64, mutation: f64, progress: f64) -> (f64, f64) {
    let data = read::<Placement>(&county());
    let field = Field::new(&data, data.anywhere.unwrap());
    let mut judge = Judge::new(&field);
    let mut trial = untimed(&[("crossover", crossover), ("mutation", mutation)], 1);
    let stop = trial.stop.clone();
    let mut evolution = Evolution::new(&mut judge, &mut trial, stop);
    let genes: Vec<f64> = (0..100).flat_map(|_| evolution.child(&[40.0; 2], &[50.0; 2], progress)).collect();
    (genes.iter().copied().fold(f64::INFINITY, f64::min), genes.iter().copied().fold(0.0, f64::max))
}

#[test]
fn crossover_stays_between_the_parents_and_mutation_goes_anywhere_at_first() {
    assert_eq!(range_of_children(0.0, 0.0, 0.0), (40.0, 40.0));
    let (least, most) = range_of_children(1.0, 0.0, 0.0);
    assert!((40.0..41.0).contains(&least) && (49.0..50.0).contains(&most), "{least} to {most}");
    let (least, most) = range_of_children(0.0, 1.0, 0.0);
    assert!((0.0..15.0).contains(&least) && (85.0..100.0).contains(&most), "{least} to {most}");
    let (least, most) = range_of_children(0.0, 1.0, 0.95);
    assert!((38.0..40.0).contains(&least) && (40.0..42.0).contains(&most), "{least} to {most}");
}
