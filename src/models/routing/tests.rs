//! Routing's bounds against enumeration, and its heuristic's running totals against the checker.

use rand::SeedableRng;
use serde_json::json;
use wasteopt_data::Draft;
use wasteopt_solver::mip::Milp;
use wasteopt_solver::run::{Random, Run, Task};
use wasteopt_solver::search::anneal::Walk;

use super::data::{Routing, TIME, VEHICLES};
use super::formulation::tight;
use super::formulation::tight::tours::DeliveryForm;
use super::plan::Plan;
use super::solver::ruin::{Search, Tariff};
use super::solver::{ascent, columns, edge_tree, floors, outline};
use crate::models::bound_tests::{assert_agree, assert_agrees_with_paper, assert_sound, read};
use crate::models::contract::Model;
use crate::support::{Dice, assert_near, cases};

fn by_columns(data: &Routing, run: &Run<Plan>) -> bool {
    columns::prove(data, run, None).unwrap();
    run.is_over()
}

#[test]
fn the_relaxation_without_routes_never_passes_the_optimum() {
    assert_sound::<Routing>(150, |data, run| outline::relax_routes(data, run).is_err());
}

#[test]
fn the_dual_ascent_never_passes_the_optimum() {
    assert_sound::<Routing>(150, |data, run| ascent::prove(data, run).is_err());
}

#[test]
fn floors_for_the_deliveries_never_pass_the_optimum() {
    assert_sound::<Routing>(100, |data, run| floors::prove(data, run).is_err());
}

#[test]
fn the_tree_on_edges_never_passes_the_optimum() {
    assert_sound::<Routing>(300, |data, run| edge_tree::prove(data, run).is_err());
}

#[test]
fn the_tree_on_edges_proves_what_the_columns_do_in_a_town_without_windows() {
    for seed in cases(12) {
        let dice = &mut Dice::new(seed);
        let bin = |bin| json!({"id": format!("b{bin}"), "x": dice.real(0.0, 9.0), "y": dice.real(0.0, 9.0), "weight": dice.int(5, 15)});
        let town = Draft::new("routing")
            .parameter("speed", 25)
            .rows("bins", (0..14).map(bin))
            .rows("centres", [json!({"id": "depot", "x": 2, "y": 7})])
            .rows(
                "vehicles",
                [json!({"id": "truck", "centre": "depot", "role": "collect", "capacity": 55, "count": 5})],
            );
        assert_agree::<Routing>(&town, Task::new(2), &|data, run| edge_tree::prove(data, run).is_ok(), &by_columns);
    }
}

#[test]
fn the_tree_agrees_with_the_milp_over_all_trips_on_drawn_times() {
    for seed in cases(12) {
        let draft = Routing::generate_with_drawn_times(Some("10,2,0,1,1"), seed).unwrap();
        let over_all_trips = |data: &Routing, run: &Run<Plan>| {
            let routes = data.few_routes().unwrap().to_vec();
            tight::among(data, routes, DeliveryForm::complete(data)).unwrap().prove(run).is_ok()
        };
        assert_agree::<Routing>(&draft, Task::new(2), &by_columns, &over_all_trips);
    }
}

#[test]
fn route_columns_never_pass_the_optimum() {
    assert_sound::<Routing>(150, by_columns);
}

#[test]
fn shared_arcs_give_the_optimum() {
    assert_sound::<Routing>(40, |data, run| {
        Milp::new(&tight::by_arcs(data).unwrap(), run).prove(f64::INFINITY).is_ok()
    });
}

#[test]
fn route_columns_prove_what_the_paper_does() {
    for seed in cases(3) {
        assert_agrees_with_paper::<Routing>(
            &Routing::generate(Some("7,2,0,1,1"), seed).unwrap(),
            Task::new(2),
            |data, run| {
                assert!(by_columns(data, run));
                true
            },
        );
    }
}

#[test]
fn the_heuristic_keeps_its_cost_and_its_rules_through_every_move() {
    let data = read::<Routing>(&Routing::generate(Some("P7"), 1).unwrap());
    let mut tariff = Tariff::new(&data, &Task::new(3), vec![0.0; data.centres.len()]);
    tariff.per_trip = 7.0;
    let Tariff { per_trip, per_breach, .. } = tariff;
    let mut search = Search::new(&data, tariff, (0..data.bins.len()).collect());
    let mut random = Random::seed_from_u64(1);
    search.restart(&[], &mut random);
    for _ in 0..2000 {
        search.step(search.cost() + 10.0, &mut random);
        let audit = data.check(&Plan { collection: data.collection(&search.routes()), delivery: Vec::new() });
        assert!(audit.violations.iter().all(|broken| broken.rule == "must-empty"), "{:?}", audit.violations);
        let for_trips = per_trip * audit.objectives[VEHICLES];
        let for_breaches = per_breach * audit.violations.len() as f64;
        assert_near(search.cost(), audit.objectives[TIME] + for_trips + for_breaches);
    }
}
