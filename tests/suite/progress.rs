//! Saved progress: one run at a time, and no proof but for the question that it was made for.

use serde_json::{Value, json};
use wasteopt::{FrontOptions, Instance};

use crate::desk::Desk;
use crate::support::assert_says;

#[test]
fn a_folder_is_locked_while_its_run_lives_and_no_longer() {
    let desk = Desk::new();
    desk.run("generate three-stage --size 6,5,4,4 --out here", 0);
    let mut running = desk.command("front here --tolerance 0.0001 --threads 1 --out saved").spawn().unwrap();
    desk.wait_for("saved/progress.jsonl", "{\"point\"");
    let others = ["front here", "front here --resume", "solve here", "sweep here --vary max_plants=1,2"]
        .map(|command| desk.command(&format!("{command} --time-limit 5 --out saved")).output().unwrap());
    let mut options = FrontOptions::default();
    options.journal = Some(desk.path("saved/progress.jsonl"));
    options.solve.time_limit = Some(5.0);
    let from_library = Instance::load(desk.path("here")).unwrap().front(&options);
    running.kill().unwrap();
    running.wait().unwrap();

    for output in others {
        assert_eq!(output.status.code(), Some(2));
        assert_says(&String::from_utf8(output.stderr).unwrap(), &["in use by another run"]);
    }
    assert_says(&from_library.unwrap_err().to_string(), &["in use by another run"]);
    let resumed = desk.json("front here --out saved --resume --time-limit 0.000001", 0);
    assert!(!resumed["points"].as_array().unwrap().is_empty());
}

#[test]
fn the_records_of_another_question_prove_nothing() {
    let desk = Desk::new();
    desk.run("new three-stage here", 0);
    let front = "front here --tolerance 0.2 --threads 1";
    let true_front = desk.json(&format!("{front} --out own"), 0);
    desk.run(&format!("{front} --set landfills.fixed_cost=300% --out dearer"), 0);
    let own = desk.read("own/progress.jsonl");
    let dearer = desk.read("dearer/progress.jsonl");
    let mixed = format!("{}\n{}", own.split_once('\n').unwrap().0, dearer.split_once('\n').unwrap().1);
    desk.write("mixed/progress.jsonl", mixed);

    let at_once = desk.json(&format!("{front} --out mixed --resume --time-limit 0.000001"), 0);
    assert_eq!((&at_once["status"], &at_once["tolerance"]), (&json!("partial"), &Value::Null));
    desk.write("true.json", true_front.to_string());
    assert_eq!(desk.json(&format!("{front} --out mixed --resume"), 0)["status"], "certified");
    assert_eq!(desk.json("score true.json --reference mixed", 0)["fronts"][0]["impossible"], 0);
    assert_eq!(desk.json(&format!("{front} --out mixed --resume"), 0)["solves"], 0);
}

#[test]
fn a_damaged_line_costs_only_itself() {
    let desk = Desk::new();
    desk.run("new three-stage here", 0);
    let front = "front here --tolerance 0.2 --out saved";
    let whole = desk.json(front, 0);
    desk.write("saved/progress.jsonl", desk.read("saved/progress.jsonl").replacen('\n', "\n{\"floor\":{\"bel\n", 1));
    let resumed = desk.json(&format!("{front} --resume"), 0);
    assert_eq!((&resumed["points"], &resumed["solves"]), (&whole["points"], &json!(0)));
}

#[test]
fn a_saved_run_of_a_sweep_without_its_seal_is_proved_again() {
    let desk = Desk::new();
    desk.run("new station-placement here", 0);
    let sweep = "sweep here --vary fixed_cost=50%,100%,200% --out study";
    let values = |result: &Value| (0..3).map(|run| result["runs"][run]["open"].clone()).collect::<Vec<_>>();
    let whole = desk.json(sweep, 0);
    let saved: Vec<_> = desk.files("study/runs").into_iter().collect();
    // One run is a false proof of an earlier release, and one is a copy of the third.
    let mut unsealed: Value = serde_json::from_str(&saved[0].1).unwrap();
    unsealed.as_object_mut().unwrap().remove("seal");
    unsealed["status"] = json!("infeasible");
    desk.write(&format!("study/runs/{}", saved[0].0), unsealed.to_string());
    desk.write(&format!("study/runs/{}", saved[1].0), &saved[2].1);

    let again = desk.json(sweep, 0);
    assert_eq!((values(&again), &again["reused"]), (values(&whole), &json!(1)));
    assert!(again["runs"].as_array().unwrap().iter().all(|run| run["status"] == "optimal"));
    assert_says(&again["warnings"].to_string(), &["2 runs had to be proved again"]);
    assert_eq!(desk.json(sweep, 0)["reused"], 3);
}

#[test]
fn shards_run_side_by_side_even_while_the_folder_is_locked() {
    let desk = Desk::new();
    desk.run("new station-placement here", 0);
    std::fs::create_dir(desk.path("study")).unwrap();
    let folder = std::fs::File::open(desk.path("study")).unwrap();
    folder.lock().unwrap();
    let sweep = "sweep here --vary fixed_cost=50%,100%,200% --out study";
    std::thread::scope(|scope| {
        for shard in 1..=3 {
            let desk = &desk;
            scope.spawn(move || desk.run(&format!("{sweep} --shard {shard}/3"), 0));
        }
    });
    folder.unlock().unwrap();
    assert_eq!(desk.json(sweep, 0)["reused"], 3);
}

#[test]
fn the_plans_of_another_question_must_keep_this_ones_limits_and_facilities() {
    let desk = Desk::new();
    desk.run("new three-stage here", 0);
    let free = desk.json("front here --tolerance 0.2 --out free", 0);
    let cost = |point: &Value| point["objectives"]["cost"].as_f64().unwrap();
    let dearest = free["points"].as_array().unwrap().last().unwrap();
    let most = (cost(&free["points"][0]) + cost(dearest)) / 2.0;
    let facility = dearest["open"][0].as_str().unwrap();
    for question in [format!("--at-most cost={most}"), format!("--close {facility}")] {
        let front = format!("front here --tolerance 0.2 {question} --out mixed");
        desk.run(&front, 0);
        let records = desk.read("free/progress.jsonl").split_once('\n').unwrap().1.to_owned();
        desk.write("mixed/progress.jsonl", desk.read("mixed/progress.jsonl") + &records);
        let resumed = desk.json(&format!("{front} --resume"), 0);
        assert_says(&resumed["warnings"].to_string(), &["the guarantee is proved again"]);
        assert!(resumed["points"].as_array().unwrap().iter().all(|point| point["plan"] != dearest["plan"]));
    }
}
