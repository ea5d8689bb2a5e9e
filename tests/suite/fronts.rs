//! Fronts and compromises through the real solver, against enumeration.

use wasteopt::{Front, FrontMethod, FrontOptions, FrontStatus, Instance, Status};

use crate::desk::Desk;
use crate::support::{assert_near, assert_says, cases, check, near, options, solve};
use crate::tiny::{Tiny, sign};

pub fn trace(instance: &Instance, change: impl FnOnce(&mut FrontOptions)) -> Front {
    let mut asked = FrontOptions::default();
    asked.solve = options(|options| options.threads = Some(2));
    change(&mut asked);
    instance.front(&asked).unwrap()
}

/// With profit negated.
pub fn vectors(front: &Front) -> Vec<Vec<f64>> {
    front.points.iter().map(|point| point.objectives.iter().map(|(name, value)| sign(name) * value).collect()).collect()
}

pub fn covers(point: &[f64], plan: &[f64], tolerance: &[f64]) -> bool {
    (0..plan.len()).all(|k| point[k] <= plan[k] + tolerance[k] || near(point[k], plan[k] + tolerance[k]))
}

fn with_plans(model: &'static str, count: u64) -> impl Iterator<Item = Tiny> {
    cases(count).map(move |seed| Tiny::new(model, 4000 + seed)).filter(|tiny| !tiny.vectors.is_empty())
}

#[test]
fn the_guarantee_holds_in_every_model() {
    for tiny in
        ["station-sizing", "three-stage", "routing", "underground"].into_iter().flat_map(|model| with_plans(model, 12))
    {
        let front = trace(&tiny.instance, |_| {});
        assert!(
            matches!(front.status, FrontStatus::Certified | FrontStatus::Complete),
            "{:?} for {}",
            front.status,
            tiny.document
        );
        assert!(check(&tiny.instance, &serde_json::json!(front)).valid);
        let (points, tolerance): (_, Vec<f64>) = (vectors(&front), front.tolerance.unwrap().into_values().collect());
        assert!(
            tiny.vectors.iter().all(|plan| points.iter().any(|point| covers(point, plan, &tolerance))),
            "{}",
            tiny.document
        );
    }
}

#[test]
fn the_other_methods_return_undominated_points_only() {
    for (tiny, method) in with_plans("routing", 6)
        .zip([FrontMethod::Epsilon, FrontMethod::Weighted, FrontMethod::Tchebycheff].into_iter().cycle())
    {
        let front = trace(&tiny.instance, |asked| (asked.method, asked.points) = (method, Some(4)));
        assert_eq!((front.status, &front.tolerance), (FrontStatus::Partial, &None));
        for point in vectors(&front) {
            assert!(
                tiny.vectors.iter().all(|plan| !covers(plan, &point, &[0.0; 3]) || covers(&point, plan, &[0.0; 3])),
                "{method:?} {point:?} in {}",
                tiny.document
            );
        }
    }
}

#[test]
fn compromises_are_the_best_by_their_formulas() {
    for tiny in with_plans("station-sizing", 15).chain(with_plans("routing", 15)) {
        let names = tiny.instance.objectives();
        let ideal: Vec<f64> = (0..names.len()).map(|k| tiny.best(k, |_| true).unwrap()).collect();
        let weights = &[3.0, 1.0, 4.0][..names.len()];
        let weighted = solve(&tiny.instance, |options| {
            options.weights = names.iter().map(|&name| name.to_owned()).zip(weights.iter().copied()).collect()
        });
        let by_goals = solve(&tiny.instance, |options| options.goals = Some(vec![(names[0].into(), 1.2 * ideal[0])]));
        assert_eq!((weighted.status, by_goals.status), (Status::Optimal, Status::Optimal), "{}", tiny.document);
        // An optimum of 0 is replaced by a range, which the enumeration does not know.
        if ideal.iter().all(|value| value.abs() > 1e-6) {
            let least = |measure: &dyn Fn(usize, f64) -> f64| {
                tiny.vectors
                    .iter()
                    .map(|vector| vector.iter().enumerate().map(|(k, &value)| measure(k, value)).sum::<f64>())
                    .fold(f64::INFINITY, f64::min)
            };
            let goal = |k: usize| ideal[k] * if k == 0 { 1.2 } else { 1.0 };
            assert_near(
                weighted.value.unwrap(),
                1.0 + least(&|k, value| weights[k] / weights.iter().sum::<f64>() * (value - ideal[k]) / ideal[k].abs()),
            );
            assert_near(by_goals.value.unwrap(), least(&|k, value| (value - goal(k)).max(0.0) / goal(k).abs()));
        }
    }
}

#[test]
fn a_killed_front_resumes_and_refuses_another_instance() {
    let desk = Desk::new();
    desk.run("generate three-stage --size 6,5,4,4 --out here", 0);
    let mut running = desk.command("front here --tolerance 0.001 --out saved").spawn().unwrap();
    let saved =
        || std::fs::read_to_string(desk.path("saved/progress.jsonl")).unwrap_or_default().matches("{\"point\"").count();
    while saved() < 12 {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    running.kill().unwrap();
    running.wait().unwrap();
    let at_once = desk.json("front here --out saved --resume --time-limit 0.000001", 0);
    assert!(at_once["points"].as_array().unwrap().len() >= 6 && at_once["solves"] == 0, "{}", at_once["solves"]);
    assert_eq!(desk.json("front here --out saved --resume --tolerance 0.2", 0)["status"], "certified");
    assert_eq!(desk.json("front here --out saved --resume --tolerance 0.2", 0)["solves"], 0);
    assert_says(
        &desk.refusal("front here --set landfills.fixed_cost=110% --out saved --resume"),
        &["another instance"],
    );
}

#[test]
fn a_file_of_weights_gives_the_plans_of_solve() {
    let desk = Desk::new();
    desk.run("new three-stage here", 0);
    desk.write("weights.csv", "cost;emissions;impact\n0,4;0,3;0,3\n");
    let (front, one) = (
        desk.json("front here --method weighted --weights-file weights.csv", 0),
        desk.json("solve here --weights cost=0.4,emissions=0.3,impact=0.3", 0),
    );
    let is_same = |point: &serde_json::Value| {
        ["cost", "emissions", "impact"]
            .iter()
            .all(|name| near(point["objectives"][name].as_f64().unwrap(), one["objectives"][name].as_f64().unwrap()))
    };
    assert!(front["points"].as_array().unwrap().iter().any(is_same));
}
