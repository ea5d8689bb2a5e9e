//! Faults that solvers' users meet, and the papers' claims.

use std::sync::Arc;

use rand::RngExt;
use serde_json::{Value, json};
use wasteopt::{Instance, Models, Status, Stopped, plans};

use crate::support::{Dice, MODELS, assert_near, build, cases, check, example, generated, solve};

#[test]
fn an_interrupt_returns_the_plan_so_far_and_does_not_call_it_optimal() {
    let instance = generated("routing", "P13", 1);
    let solution = solve(&instance, |options| {
        let interrupt = options.interrupt.clone();
        options.progress = Some(Arc::new(move |progress| progress.value.into_iter().for_each(|_| interrupt.raise())));
    });
    assert_eq!((solution.status, solution.stopped), (Status::Feasible, Some(Stopped::Interrupt)));
    assert!(check(&instance, &solution.plan.unwrap()).valid);
}

#[test]
fn with_no_time_there_is_only_the_plan_to_start_from() {
    let instance = generated("three-stage", "6,5,4,4", 1);
    let hurried = solve(&instance, |options| options.time_limit = Some(1e-9));
    assert_eq!((hurried.status, hurried.stopped, hurried.plan), (Status::Unknown, Some(Stopped::Time), None));
    let rough = solve(&instance, |options| options.gap = Some(0.5));
    let started = solve(&instance, |options| (options.time_limit, options.start) = (Some(1e-9), Some(json!(rough))));
    assert_eq!(
        (started.status, started.stopped, started.value, started.bound),
        (Status::Feasible, Some(Stopped::Time), rough.value, None)
    );
}

#[test]
fn with_one_thread_a_run_repeats_exactly() {
    for (model, size) in MODELS.into_iter().zip(["70,30,2", "20,4,2", "50,6,3", "6,5,4,4", "P4", "7,2,1,2"]) {
        let instance = generated(model, size, 2);
        // Naming every objective leaves no tie-break, whose time is a clock's.
        let [first, second] = [(); 2].map(|()| {
            solve(&instance, |options| {
                (options.objectives, options.gap) =
                    (instance.objectives().into_iter().map(str::to_owned).collect(), Some(0.002))
            })
        });
        assert_eq!((first.plan, first.bound), (second.plan, second.bound), "{model}");
    }
}

#[test]
fn a_plan_has_no_dust_and_no_negative_zero() {
    fn visit(value: &Value) {
        match value {
            Value::Number(number) => {
                assert!(number.as_f64().is_some_and(|value| value.to_bits() == 0 || value > 1e-6), "{number}")
            }
            Value::Array(items) => items.iter().for_each(visit),
            Value::Object(cells) => cells.values().for_each(visit),
            _ => {}
        }
    }
    for model in MODELS {
        let solution = solve(&Instance::load(example(model)).unwrap(), |_| {});
        assert_eq!((solution.status, &solution.warnings[..]), (Status::Optimal, &[][..]), "{model}");
        visit(&json!([solution.plan, solution.objectives]));
    }
}

#[test]
fn a_source_without_waste_goes_to_an_open_station_and_a_fixed_one_stays_open() {
    let instance = build(&json!({
        "model": "station-placement", "parameters": {"collection_cost": 1, "fixed_cost": 1000},
        "sources": [{"id": "full", "x": 0, "y": 0, "waste": 5}, {"id": "empty", "x": 9, "y": 0, "waste": 0}],
        "stations": [{"id": "here", "x": 0, "y": 0}, {"id": "there", "x": 9, "y": 0}],
    }));
    let plan: plans::placement::Plan = solve(&instance, |_| {}).plan().unwrap();
    assert_eq!(plan.assignments.iter().map(|row| &row.station[..]).collect::<Vec<_>>(), ["here", "here"]);
    assert_eq!(solve(&instance, |options| options.open = vec!["stations:there".into()]).value, Some(2000.0));
}

#[test]
fn a_limit_from_the_wrong_side_is_met_at_the_least_cost() {
    let instance = generated("routing", "3,1,0,1,3", 1);
    let (free, forced) =
        (solve(&instance, |_| {}), solve(&instance, |options| options.at_least = vec![("vehicles".into(), 3.0)]));
    // Empty trips count, and take no time.
    assert_eq!((forced.status, forced.objectives.unwrap()["vehicles"]), (Status::Optimal, 3.0));
    assert_near(forced.value.unwrap(), free.value.unwrap());
}

#[test]
fn a_shared_processing_cost_changes_no_plan_and_cheaper_transport_opens_no_more() {
    for seed in cases(5) {
        let draft = Models::default().generate("station-placement", Some("30,12,2"), seed).unwrap();
        let open = |draft: wasteopt::Draft| solve(&Instance::build(&draft).unwrap(), |_| {}).open;
        assert_eq!(open(draft.clone().parameter("processing_cost", 90)), open(draft.clone()));
        assert!(
            open(draft.clone().parameter("collection_cost", 0.5).parameter("haul_cost", 0.25)).len()
                <= open(draft).len()
        );
    }
}

#[test]
fn the_profit_is_reached_with_the_stated_probability() {
    let (means, deviations) = ([4.0, 3.0], [2.4, 1.5]);
    let instance = build(&json!({
        "model": "routing", "parameters": {"speed": 60, "confidence": 0.9},
        "bins": [{"id": "b", "x": 1, "y": 0, "weight": 200}], "centres": [{"id": "s", "x": 0, "y": 0}], "plants": [{"id": "p", "x": 0, "y": 1}],
        "vehicles": [{"id": "small", "centre": "s", "role": "collect"}, {"id": "large", "centre": "s", "role": "deliver", "capacity": 100}],
        "waste_types": ([0, 1].map(|kind| json!({"id": format!("w{kind}"), "share": 0.5, "profit_mean": means[kind], "profit_sd": deviations[kind]}))),
        "plant_capacities": [{"plant": "p", "type": "w0"}, {"plant": "p", "type": "w1"}],
    }));
    let solution = solve(&instance, |options| options.objectives = vec!["profit".into()]);
    let (profit, plan) = (solution.value.unwrap(), solution.plan::<plans::routing::Plan>().unwrap());
    // The best mix lies strictly inside, where only the exact root finds it.
    let mixed = |first: f64| {
        means[0] * first + means[1] * (100.0 - first)
            - 1.281_551_565_5 * (deviations[0] * first).hypot(deviations[1] * (100.0 - first))
    };
    assert_near(profit, (0..=100_000).map(|step| mixed(f64::from(step) / 1000.0)).fold(0.0, f64::max));
    assert_eq!(solution.status, Status::Optimal);

    let (loads, mut dice) = (&plan.delivery[0].stops[0].loads, Dice::new(1));
    let mut normal =
        || (-2.0 * (1.0 - dice.0.random::<f64>()).ln()).sqrt() * (std::f64::consts::TAU * dice.0.random::<f64>()).cos();
    let reached = (0..100_000)
        .filter(|_| (0..2).map(|kind| loads[kind] * (means[kind] + deviations[kind] * normal())).sum::<f64>() >= profit)
        .count();
    assert!((89_600..=90_400).contains(&reached), "{reached}");
}
