use serde_json::{Value, json};
use wasteopt_base::Stop;
use wasteopt_data::Draft;
use wasteopt_solver::run::{Board, Run, Task};

use super::aim::Aim;
use super::edges::Edges;
use super::needs::Needs;
use super::network::Network;
use super::{columns, trips};
use crate::models::bound_tests::{assert_sound, read};
use crate::models::collection::data::Collection;
use crate::models::collection::listing::Listing;
use crate::models::collection::plan::Plan;
use crate::models::collection::solver::{strategy, tables};
use crate::models::contract::new_run;
use crate::support::{Dice, cases};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Method {
    Edges,
    Trips,
    Columns,
}

/// The ascent needs the LP's tolls, which come from a run of their own, so that its floor alone is seen.
fn bound_by(method: Method, data: &Collection, run: &Run<Plan>) -> bool {
    let aside = Run::new(Board::new(run.task().clone(), &run.stop, 0), Box::new(|_| None));
    let for_edges = Aim::all(data, if method == Method::Edges { run } else { &aside });
    for (aim, for_edges) in Aim::all(data, run).iter().zip(&for_edges) {
        let network = Network::new(data, run.task(), aim.weights);
        let needs = Needs::new(&network);
        let Some(mut edges) = Edges::new(&network, &needs, for_edges, &run.stop).unwrap() else { continue };
        edges.prove(&run.stop).unwrap();
        match method {
            Method::Trips => trips::prove(&network, &edges.tolls, aim, &run.stop),
            Method::Columns if columns::suits(&network) => columns::prove(&network, aim, &run.stop).unwrap(),
            _ => {}
        }
    }
    false
}

fn by_tables(data: &Collection, run: &Run<Plan>) -> bool {
    let Some(vehicles) = tables::vehicles_for(data, run.task()) else { return false };
    let listing = Listing::of(data, run.task(), usize::MAX, &run.stop).ok().unwrap();
    tables::prove(data, run, &listing, &vehicles, &run.stop);
    true
}

#[test]
fn no_bound_passes_an_enumerated_optimum() {
    for method in [Method::Edges, Method::Trips, Method::Columns] {
        assert_sound::<Collection>(24, |data, run| {
            strategy::can_search(data, run.task()) && bound_by(method, data, run)
        });
    }
}

#[test]
fn the_tables_end_at_the_enumerated_optimum() {
    assert_sound::<Collection>(40, by_tables);
}

/// Two villages far from the depot, with short shifts and small trucks, so that sets must be entered several times.
fn villages(seed: u64) -> Draft {
    let dice = &mut Dice::new(seed);
    let days = dice.pick(&[1, 2, 3]);
    let bin = |number: usize| {
        let (x, y) = (20.0 + dice.real(0.0, 5.0), 12.0 * (number % 2) as f64 + dice.real(0.0, 5.0));
        json!({"id": format!("b{number}"), "x": x, "y": y, "weight": dice.real(2.0, 6.0), "visits": dice.int(1, days)})
    };
    let bins: Vec<Value> = (0..7).map(bin).collect();
    let one_way = |number: usize| json!({"from": format!("b{number}"), "to": format!("b{}", number + 2), "time": dice.real(0.0, 9.0)});
    let links: Vec<Value> = (0..3).map(one_way).collect();
    let truck = json!({
        "id": "v", "depot": "d", "count": 4, "capacity": dice.real(7.0, 14.0), "max_shift": dice.real(95.0, 160.0),
        "shift_cost": 10, "km_cost": 1, "hour_cost": 20,
    });
    Draft::new("collection")
        .parameters([("speed", 60.0), ("days", days as f64), ("service", 8.0)])
        .rows("bins", bins)
        .rows(
            "unloading_sites",
            [json!({"id": "near", "x": 15, "y": 5, "fee": 0.3}), json!({"id": "far", "x": 0, "y": 9, "fee": 0.2})],
        )
        .rows("depots", [json!({"id": "d", "x": 0, "y": 0})])
        .rows("vehicles", [truck])
        .rows("links", links)
}

#[test]
fn the_bounds_come_near_the_optimum_of_the_tables_and_stay_below_it() {
    let mut shares =
        [(Method::Edges, 0.75), (Method::Trips, 0.7), (Method::Columns, 0.85)].map(|own| (own, Vec::new()));
    for seed in cases(6) {
        let data = read::<Collection>(&villages(seed));
        let task = Task::new(3).minimising(seed as usize % 2);
        let run = || new_run(&data, Board::new(task.clone(), &Stop::after(300.0), 0));
        let exact = run();
        assert!(by_tables(&data, &exact));
        for ((method, _), shares) in &mut shares {
            let relaxed = run();
            bound_by(*method, &data, &relaxed);
            assert!(relaxed.bound() <= exact.value(), "{method:?} passes the optimum of seed {seed}");
            shares.extend(exact.value().is_finite().then(|| relaxed.bound() / exact.value()));
        }
    }
    for ((method, least_share), shares) in shares {
        let mean = shares.iter().sum::<f64>() / shares.len() as f64;
        assert!(mean > least_share, "{method:?} reaches only {mean} of the optima");
    }
}
