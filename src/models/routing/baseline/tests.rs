//! The four algorithms against random search, and the decoder against the paper's example and the checker.

use serde_json::json;
use wasteopt_base::Stop;
use wasteopt_data::Draft;
use wasteopt_solver::search::metaheuristics::control::{Contest, Counted, untimed};
use wasteopt_solver::search::metaheuristics::{Breed, Trial, Variant, mokasa, mosa, nsga2};

use super::coding::Coding;
use crate::Models;
use crate::models::bound_tests::read;
use crate::models::contract::Model;
use crate::models::routing::Routing;
use crate::support::{assert_near, cases};

const GENETIC: &[(&str, f64)] = &[("population", 40.0), ("generations", 60.0), ("crossover", 0.8), ("mutation", 0.15)];

fn town(size: &str) -> Draft {
    Models::default().generate("routing", Some(size), 1).unwrap()
}

/// The algorithm's hypervolume must pass `least_ratio` times that of random search, and dominate much of its front.
#[track_caller]
fn assert_beats_random_search(
    settings: &[(&'static str, f64)],
    least_ratio: f64,
    algorithm: fn(&Counted<Coding>, &mut Trial) -> Vec<Vec<f64>>,
) {
    let data = read::<Routing>(&town("P4"));
    let contest = Contest::hold(&Coding::new(&data, Stop::after(f64::INFINITY)), untimed(settings, 1), algorithm);
    let ratio = contest.hypervolume_ratio();
    let dominated = contest.dominated_share();
    assert!(ratio > least_ratio && dominated > 0.4, "{ratio}, {dominated} after {}", contest.evaluations);
}

#[test]
fn mosa_beats_random_search() {
    let settings = [("iterations", 20.0), ("temperature", 1000.0), ("cooling", 0.9)];
    assert_beats_random_search(&settings, 1.1, |coding, trial| mosa(coding, trial));
}

#[test]
fn nsga2_beats_random_search() {
    assert_beats_random_search(GENETIC, 1.5, |coding, trial| nsga2(coding, trial, Variant::Shares));
}

#[test]
fn nrga_beats_random_search() {
    assert_beats_random_search(GENETIC, 1.5, |coding, trial| nsga2(coding, trial, Variant::Ranked));
}

/// It needs several times the evaluations of the others. With as few as they get, it often loses.
#[test]
fn mokasa_beats_random_search() {
    let settings = [
        ("iterations", 100.0),
        ("population", 50.0),
        ("swirls", 15.0),
        ("lucky", 0.15),
        ("moving", 0.25),
        ("temperature", 1500.0),
        ("cooling", 0.9),
    ];
    assert_beats_random_search(&settings, 1.1, |coding, trial| mokasa(coding, trial));
}

#[test]
fn the_keys_of_table_4_give_the_routes_of_table_5() {
    let trucks = |centre: i32| json!({"id": format!("v{centre}"), "centre": format!("s{centre}"), "role": "collect", "count": 3});
    let draft = Draft::new("routing")
        .parameter("speed", 20.0)
        .rows("bins", (1..=10).map(|bin| json!({"id": format!("b{bin}"), "x": bin, "y": 1, "weight": 1})))
        .rows("centres", (1..=3).map(|centre| json!({"id": format!("s{centre}"), "x": centre, "y": 0})))
        .rows("vehicles", (1..=3).map(trucks));
    let centres = [1, 3, 2, 1, 3, 2, 3, 3, 2, 2];
    let vehicles = [1, 1, 2, 1, 1, 1, 1, 1, 2, 1];
    let turns = [0.14, 0.15, 0.42, 0.48, 0.79, 0.80, 0.91, 0.95, 0.96, 0.97];
    let of_three = |number: i32| (f64::from(number) - 0.5) / 3.0;
    let mut keys = (0..10).flat_map(|bin| [of_three(centres[bin]), of_three(vehicles[bin]), turns[bin], 0.0]).collect();

    let data = read::<Routing>(&draft);
    let coding = Coding::new(&data, Stop::after(f64::INFINITY));
    let (_, trips) = coding.decode(&mut keys);
    let routes: Vec<String> =
        coding.plan(trips).collection.iter().map(|trip| format!("{}: {}", trip.vehicle, trip.bins.join(" "))).collect();
    assert_eq!(routes, ["v1: b1 b4", "v2: b6 b10", "v2: b3 b9", "v3: b2 b5 b7 b8"]);
}

#[test]
fn the_checker_agrees_with_the_fitness() {
    let data = read::<Routing>(&town("P6").parameter("min_delivered", 0.5));
    let coding = Coding::new(&data, Stop::after(f64::INFINITY));
    let mut valid = 0;
    for seed in cases(40) {
        let (fitness, trips) = coding.decode(&mut coding.random(&mut untimed(&[], seed).random));
        let audit = data.check(&coding.plan(trips));
        assert_eq!(audit.violations.is_empty(), fitness.violation == 0.0, "{:?}", audit.violations);
        valid += usize::from(audit.violations.is_empty());
        assert_near(fitness.objectives[0], audit.objectives[0]);
        assert_near(fitness.objectives[1], audit.objectives[1]);
        assert_near(-fitness.objectives[2], audit.objectives[2]);
    }
    assert!(valid > 0);
}
