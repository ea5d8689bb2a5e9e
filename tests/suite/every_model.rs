//! The suite that every model must pass.

use serde_json::Value;
use wasteopt::{CheckOptions, Formulation, Instance, Method, Models, Options, Solution, Status};

use crate::support::{assert_near, build, cases, check, multiply, near, options, solve};
use crate::tiny::{Tiny, sign};

macro_rules! for_every_model {
    ($($test:ident),*) => {$(
        mod $test {
            #[test] fn placement() { super::$test("station-placement") }
            #[test] fn sizing() { super::$test("station-sizing") }
            #[test] fn underground() { super::$test("underground") }
            #[test] fn three_stage() { super::$test("three-stage") }
            #[test] fn routing() { super::$test("routing") }
            #[test] fn collection() { super::$test("collection") }
        }
    )*};
}

pub(crate) use for_every_model;

for_every_model!(
    both_formulations_match_enumeration,
    the_heuristic_is_valid_and_mostly_best,
    row_order_and_weight_unit_change_nothing,
    formulations_agree_on_generated_instances,
    limits_and_fixed_facilities_hold,
    a_partial_plan_is_completed
);

#[track_caller]
fn assert_is(solution: &Solution, expected: Option<f64>, context: &dyn std::fmt::Display) {
    let found = solution.value.map(|value| sign(&solution.objective) * value);
    let agrees = match (found, expected) {
        (Some(found), Some(expected)) => {
            solution.status == Status::Optimal
                && near(found, expected)
                && near(sign(&solution.objective) * solution.bound.unwrap(), expected)
        }
        (None, None) => solution.status == Status::Infeasible && !solution.reasons.is_empty(),
        _ => false,
    };
    assert!(
        agrees,
        "{}: {:?} {found:?}, bound {:?}, is not {expected:?} in {context}",
        solution.objective, solution.status, solution.bound
    );
    assert!(
        solution.warnings.iter().all(|warning| !warning.contains("solver")),
        "{:?} in {context}",
        solution.warnings
    );
}

fn aiming_at(name: &str) -> impl FnOnce(&mut Options) {
    move |options| options.objectives = vec![name.to_owned()]
}

fn both_formulations_match_enumeration(model: &str) {
    let mut feasible = 0;
    for tiny in cases(50).map(|seed| Tiny::new(model, seed)) {
        feasible += usize::from(!tiny.vectors.is_empty());
        // The default has a heuristic beside the solver, on a second thread.
        let ways = [(Formulation::Tight, 1), (Formulation::Tight, 2), (Formulation::Paper, 1)];
        let objectives = tiny.instance.objectives().into_iter().enumerate();
        for ((k, name), (formulation, threads)) in objectives.flat_map(|objective| ways.map(|way| (objective, way))) {
            let solution = solve(&tiny.instance, |options| {
                (options.objectives, options.formulation) = (vec![name.into()], formulation);
                options.threads = Some(threads);
            });
            assert_is(&solution, tiny.best(k, |_| true), &format!("{formulation:?} {}", tiny.document));
        }
    }
    assert!(feasible >= 20, "only {feasible} instances have a plan");
}

fn the_heuristic_is_valid_and_mostly_best(model: &str) {
    let (mut reached, mut feasible) = (0, 0);
    for tiny in cases(16).map(|seed| Tiny::new(model, 1000 + seed)) {
        let (solution, best) =
            (solve(&tiny.instance, |options| options.method = Method::Heuristic), tiny.best(0, |_| true));
        assert!(solution.plan.as_ref().is_none_or(|plan| check(&tiny.instance, plan).valid));
        assert!(best.is_none() || solution.status != Status::Infeasible, "{}", tiny.document);
        assert!(
            solution.bound.zip(best).is_none_or(|(bound, best)| bound < best || near(bound, best)),
            "{}",
            tiny.document
        );
        feasible += usize::from(best.is_some());
        reached += usize::from(solution.value.zip(best).is_some_and(|(value, best)| near(value, best)));
    }
    assert!(5 * reached >= 4 * feasible, "{reached} of {feasible}");
}

/// Reverses every table, and turns tonnes into kilograms.
fn restated(value: &mut Value) {
    const WEIGHTS: [&str; 9] = [
        "daily_capacity",
        "waste",
        "weight",
        "capacity",
        "tank_capacity",
        "device_capacity",
        "lane_capacity",
        "trunk_capacity",
        "station_capacity",
    ];
    const PER_WEIGHT: [&str; 15] = [
        "fee",
        "collection_cost",
        "haul_cost",
        "processing_cost",
        "cost",
        "build_cost",
        "operating_cost",
        "nuisance_scale",
        "handling_cost",
        "trunk_cost",
        "unit_cost",
        "revenue",
        "transport_cost",
        "profit_mean",
        "profit_sd",
    ];
    value.as_object_mut().unwrap().values_mut().filter_map(Value::as_array_mut).for_each(|rows| rows.reverse());
    multiply(value, &WEIGHTS, 1000.0);
    multiply(value, &PER_WEIGHT, 0.001);
}

fn row_order_and_weight_unit_change_nothing(model: &str) {
    for mut tiny in cases(25).map(|seed| Tiny::new(model, 2000 + seed)) {
        restated(&mut tiny.document);
        assert_is(&solve(&build(&tiny.document), |_| {}), tiny.best(0, |_| true), &tiny.document);
    }
}

/// These have what enumeration cannot cover: split sources, limits on flows, and several uncertain types.
fn richer(model: &str, seed: u64) -> Instance {
    let size = match model {
        "station-placement" => "7,4,2",
        "station-sizing" => "7,3,2",
        "underground" => "9,3,2",
        "three-stage" => "4,2,2,2",
        "collection" => "3,2,2,2",
        _ => "4,2,2,2,1,1",
    };
    let draft = Models::default().generate(model, Some(size), seed).unwrap();
    Instance::build(&match model {
        "station-placement" => draft
            .parameter("assignment", "split")
            .parameter("capacity", 45)
            .rows("landfills", [serde_json::json!({"id": "small", "x": 50, "y": 50, "capacity": 20})]),
        "station-sizing" => draft.parameter("assignment", "split"),
        "three-stage" => draft.parameter("exclusive_modes", seed.is_multiple_of(2)),
        "routing" => draft.parameter("min_delivered", 0.2 * (seed % 2) as f64),
        _ => draft,
    })
    .unwrap()
}

fn formulations_agree_on_generated_instances(model: &str) {
    for seed in cases(4) {
        let instance = richer(model, seed);
        for name in instance.objectives() {
            let paper = solve(&instance, |options| {
                (options.objectives, options.formulation) = (vec![name.into()], Formulation::Paper)
            });
            assert_is(&solve(&instance, aiming_at(name)), paper.value.map(|value| sign(name) * value), &seed);
        }
    }
}

fn limits_and_fixed_facilities_hold(model: &str) {
    for tiny in cases(20).map(|seed| Tiny::new(model, 3000 + seed)).filter(|tiny| !tiny.vectors.is_empty()) {
        let (names, base) = (tiny.instance.objectives(), solve(&tiny.instance, |_| {}));
        // Between two plans of three-stage lie their mixtures, which are not enumerated.
        if names.len() > 1 && model != "three-stage" {
            let most = tiny.vectors[tiny.vectors.len() / 2][1] + 1e-6;
            assert_is(
                &solve(&tiny.instance, |options| options.at_most = vec![(names[1].into(), most)]),
                tiny.best(0, |vector| vector[1] <= most),
                &tiny.document,
            );
            let first = tiny.best(1, |_| true).unwrap();
            let ordered = solve(&tiny.instance, |options| options.objectives = vec![names[1].into(), names[0].into()]);
            assert_near(
                ordered.objectives.unwrap()[names[0]],
                tiny.best(0, |vector| vector[1] <= first + 1e-9).unwrap(),
            );
        }
        assert_is(
            &solve(&tiny.instance, |options| options.at_most = vec![(names[0].into(), base.value.unwrap() - 0.01)]),
            None,
            &tiny.document,
        );
        let Some(id) = base.open.first() else { continue };
        let closed = [Formulation::Tight, Formulation::Paper].map(|formulation| {
            solve(&tiny.instance, |options| (options.close, options.formulation) = (vec![id.clone()], formulation))
        });
        assert!(
            !closed[0].open.contains(id) && closed[0].value.is_none_or(|value| value >= base.value.unwrap() - 1e-6)
        );
        assert_is(&closed[0], closed[1].value, &tiny.document);
        if let Some(other) = closed[0].open.iter().find(|other| !base.open.contains(other)) {
            let opened = solve(&tiny.instance, |options| options.open = vec![other.clone()]);
            assert!(opened.open.contains(other) && opened.value.unwrap() <= closed[0].value.unwrap() + 1e-6);
        }
    }
}

fn a_partial_plan_is_completed(model: &str) {
    let instance = richer(model, 1);
    let best = solve(&instance, |_| {});
    let mut plan = best.plan.clone().unwrap();
    for part in ["hauls", "flows", "delivery"].into_iter().chain((model == "underground").then_some("assignments")) {
        plan.as_object_mut().unwrap().remove(part);
    }
    for shift in plan.get_mut("shifts").and_then(Value::as_array_mut).into_iter().flatten() {
        shift["stops"].as_array_mut().unwrap().retain(|stop| !stop.as_str().unwrap().starts_with("tip"));
        shift.as_object_mut().unwrap().retain(|key, _| ["day", "vehicle", "stops"].contains(&key.as_str()));
    }
    assert!(!check(&instance, &plan).valid);
    let mut asked = CheckOptions::default();
    (asked.complete, asked.bound, asked.solve) = (true, true, options(|_| {}));
    let verdict = instance.check(&plan, &asked).unwrap();
    assert!(verdict.valid && verdict.gap.unwrap() < 1e-6, "{verdict:?}");
    assert_near(verdict.objectives[0], best.value.unwrap());
}
