//! What a release wrote still opens. The files in tests/stored are never edited.

use serde_json::Value;

use crate::desk::Desk;
use crate::support::assert_near;

/// Those that format 1 was released with.
const MODELS: [&str; 5] = ["station-placement", "station-sizing", "underground", "three-stage", "routing"];

fn stored(model: &str) -> Desk {
    let (desk, from) =
        (Desk::new(), std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stored/format-1").join(model));
    for folder in std::fs::read_dir(from).unwrap().map(Result::unwrap) {
        for file in std::fs::read_dir(folder.path()).unwrap().map(Result::unwrap) {
            desk.write(
                &format!("{}/{}", folder.file_name().display(), file.file_name().display()),
                std::fs::read(file.path()).unwrap(),
            );
        }
    }
    desk
}

#[test]
fn instances_plans_and_results_keep_their_meaning() {
    for model in MODELS {
        let desk = stored(model);
        let old: Value = serde_json::from_str(&desk.read("result/result.json")).unwrap();
        for plan in ["result/result.json", "result"] {
            let verdict = desk.json(&format!("check instance {plan}"), 0);
            old["objectives"].as_object().unwrap().iter().for_each(|(name, value)| {
                assert_near(verdict["objectives"][name].as_f64().unwrap(), value.as_f64().unwrap())
            });
        }
        let new = desk.json("solve instance", 0);
        assert_near(new["value"].as_f64().unwrap(), old["value"].as_f64().unwrap());
        old.as_object().unwrap().keys().for_each(|field| assert!(new.get(field).is_some(), "{model} lost {field}"));
        desk.run("report result", 0);
        assert_eq!(
            crate::page::look(&desk, "result", "all('.trip').forEach(unfold); return all('.map').length > 0;"),
            true
        );
        desk.run("solve instance --out new", 0);
        assert_near(
            desk.json("compare result new", 0)["saving"].as_f64().unwrap() / old["value"].as_f64().unwrap(),
            0.0,
        );
    }
}

#[test]
fn a_saved_front_is_checked_scored_drawn_and_resumed() {
    let desk = stored("three-stage");
    let old: Value = serde_json::from_str(&desk.read("front/result.json")).unwrap();
    desk.run("check instance front/result.json", 0);
    desk.run("report front", 0);
    assert_near(
        desk.json("score front/front.csv --reference front", 0)["fronts"][0]["hypervolume_ratio"].as_f64().unwrap(),
        1.0,
    );
    let resumed = desk.json("front instance --tolerance 0.5 --out front --resume", 0);
    assert_eq!(resumed["status"], "certified");
    assert_eq!(resumed["points"].as_array().unwrap().len(), old["points"].as_array().unwrap().len());
}

#[test]
fn a_saved_front_keeps_its_plans_and_is_proved_again_once() {
    let desk = stored("three-stage");
    let old: Value = serde_json::from_str(&desk.read("front/result.json")).unwrap();
    let journal = desk.read("front/progress.jsonl");
    let resume = "front instance --tolerance 0.5 --out front --resume";
    let at_once = desk.json(&format!("{resume} --time-limit 0.000001"), 0);
    let plans = |front: &Value| {
        front["points"].as_array().unwrap().iter().map(|point| point["plan"].clone()).collect::<Vec<_>>()
    };
    assert_eq!((plans(&at_once), &at_once["tolerance"]), (plans(&old), &Value::Null));
    assert_eq!(desk.json(resume, 0)["status"], "certified");
    let again = desk.json(resume, 0);
    assert_eq!((&again["solves"], &again["warnings"]), (&0.into(), &old["warnings"]));
    assert!(desk.read("front/progress.jsonl").starts_with(&journal));
}

#[test]
fn a_stored_result_makes_way_for_one_of_another_model() {
    for model in MODELS {
        let desk = stored(model);
        desk.run(&format!("new {} other", if model == "routing" { "underground" } else { "routing" }), 0);
        desk.run("solve other --out fresh", 0);
        desk.write("fresh/summary-notes.csv", "keep me");
        desk.write("result/summary-notes.csv", "keep me");
        desk.run("solve other --out result", 0);
        assert!(desk.files("result").keys().eq(desk.files("fresh").keys()), "{model}");
    }
}
