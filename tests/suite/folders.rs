//! What `--out` may replace or remove, and what a failed write leaves.

use serde_json::{Value, json};

use crate::desk::Desk;
use crate::outputs::HOSTILE;
use crate::support::{MODELS, assert_says};

const LEDGER: &str = "wasteopt-files.json";

fn desk_with(models: &[&str]) -> Desk {
    let desk = Desk::new();
    for model in models {
        desk.run(&format!("new {model} {model}"), 0);
    }
    desk
}

/// Makes a folder what version 0.1.0 would have written.
fn forget(desk: &Desk, folder: &str) {
    std::fs::remove_file(desk.path(&format!("{folder}/{LEDGER}"))).unwrap();
}

fn names(desk: &Desk, folder: &str) -> Vec<String> {
    desk.files(folder).into_keys().collect()
}

#[test]
fn a_users_file_in_the_way_of_any_output_is_refused_and_the_folder_is_untouched() {
    let desk = desk_with(&MODELS);
    desk.write("odd.yaml", HOSTILE);
    let solves = MODELS.map(|model| format!("solve {model}"));
    let others = [
        "solve odd.yaml",
        "solve routing --objective profit",
        "front odd.yaml",
        "sweep odd.yaml --vary haul_cost=1,2",
        "search routing --algorithm nrga --param generations=1",
    ];
    for (turn, command) in solves.iter().map(String::as_str).chain(others).enumerate() {
        desk.run(&format!("{command} --out usual{turn}"), 0);
        for name in names(&desk, &format!("usual{turn}")) {
            let folder = format!("{turn}-{name}");
            desk.write(&format!("{folder}/{name}"), r#"{"format":1,"mine":true}"#);
            let before = desk.files(&folder);
            assert_says(&desk.refusal(&format!("{command} --out {folder}")), &[&format!("{folder}/{name}"), "move it"]);
            assert_eq!(desk.files(&folder), before);
        }
    }
}

#[test]
fn a_new_result_takes_the_place_of_any_older_one_and_of_nothing_else() {
    let desk = desk_with(&MODELS);
    desk.write("odd.yaml", HOSTILE);
    let mut commands = MODELS.map(|model| format!("solve {model}")).to_vec();
    commands.extend(
        [
            "solve odd.yaml",
            "sweep odd.yaml --vary haul_cost=1,2",
            "search routing --algorithm nrga --param generations=1",
        ]
        .map(str::to_owned),
    );
    commands.push(commands[0].clone());
    let own = ["summary-notes.csv", "notes.txt", "progress.jsonl"];
    for folder in ["listed", "unlisted"] {
        for name in own {
            desk.write(&format!("{folder}/{name}"), "keep me");
        }
    }
    for (turn, command) in commands.iter().enumerate() {
        desk.run(&format!("{command} --out fresh{turn}"), 0);
        let mut expected = [names(&desk, &format!("fresh{turn}")), own.map(str::to_owned).to_vec()].concat();
        expected.sort();
        for folder in ["listed", "unlisted"] {
            desk.run(&format!("{command} --out {folder}"), 0);
            assert_eq!(names(&desk, folder), expected, "{command}");
            assert!(own.iter().all(|name| desk.read(&format!("{folder}/{name}")) == "keep me"));
        }
        forget(&desk, "unlisted");
    }
}

#[test]
fn a_file_that_was_edited_is_neither_replaced_nor_removed() {
    let desk = desk_with(&["three-stage"]);
    desk.write("odd.yaml", HOSTILE);
    let edits = [
        ("hauls.csv", "landfill,", "landfill ,"),
        ("assignments.csv", ",1\n", ",0.5\n"),
        ("summary-cost.csv", "part,value\n", "part,value\nmine,1\n"),
        ("plan.geojson", "179.95", "179.96"),
        ("report.html", "<body>", "<body><p>For the council"),
        ("result.json", ",", ", "),
    ];
    for (name, old, new) in edits {
        for is_listed in [true, false] {
            let folder = format!("{name}-{is_listed}");
            let file = format!("{folder}/{name}");
            desk.run(&format!("solve odd.yaml --out {folder}"), 0);
            if !is_listed {
                forget(&desk, &folder);
            }
            let edited = desk.read(&file).replacen(old, new, 1);
            desk.write(&file, &edited);
            assert_says(&desk.refusal(&format!("solve odd.yaml --out {folder}")), &[&file, "would be lost"]);
            if name == "hauls.csv" {
                let warnings = desk.json(&format!("solve three-stage --out {folder}"), 0)["warnings"].to_string();
                assert_eq!(warnings.contains("hauls.csv belongs to an earlier result"), is_listed);
                assert!(!desk.path(&format!("{folder}/assignments.csv")).exists());
            } else if name == "report.html" {
                assert_says(&desk.refusal(&format!("report {folder}")), &[&file]);
            }
            assert_eq!(desk.read(&file), edited);
        }
    }
}

#[test]
fn a_link_is_not_replaced_and_a_damaged_list_reaches_nothing_outside() {
    let desk = desk_with(&["routing"]);
    desk.run("solve routing --out result", 0);
    std::fs::copy(desk.path("result/collection.csv"), desk.path("outside.csv")).unwrap();
    let ledger = format!("result/{LEDGER}");
    desk.write(&ledger, desk.read(&ledger).replace("collection.csv", "../outside.csv"));
    std::fs::remove_file(desk.path("result/collection.csv")).unwrap();
    desk.run("solve routing --out result", 0);
    assert_eq!(desk.read("outside.csv"), desk.read("result/collection.csv"));

    std::fs::remove_file(desk.path("result/collection.csv")).unwrap();
    std::os::unix::fs::symlink("../outside.csv", desk.path("result/collection.csv")).unwrap();
    assert_says(&desk.refusal("solve routing --out result"), &["collection.csv"]);
}

#[test]
fn a_run_that_was_killed_between_two_files_is_cleared_up_by_the_next() {
    let desk = desk_with(&["station-placement", "routing", "three-stage"]);
    desk.run("solve station-placement --out crashed", 0);
    desk.run("solve routing --out next", 0);
    // The list has the files of both results, one of the new ones is in place, and another is still a draft.
    let ledger = |folder: &str| serde_json::from_str::<Value>(&desk.read(&format!("{folder}/{LEDGER}"))).unwrap();
    let mut both = ledger("crashed");
    for (name, digests) in ledger("next")["sha256"].as_object().unwrap() {
        let old = both["sha256"][name].as_array().cloned().unwrap_or_default();
        both["sha256"][name] = json!([old, digests.as_array().unwrap().clone()].concat());
    }
    desk.write(&format!("crashed/{LEDGER}"), both.to_string());
    desk.write("crashed/result.json", desk.read("next/result.json"));
    desk.write("crashed/.wasteopt-drafts/views.json", "{");

    desk.run("solve three-stage --out crashed", 0);
    desk.run("solve three-stage --out fresh", 0);
    assert_eq!(names(&desk, "crashed"), names(&desk, "fresh"));
    assert!(!desk.path("crashed/.wasteopt-drafts").exists());
}

#[test]
fn a_refused_run_leaves_no_folder() {
    let desk = desk_with(&["routing"]);
    desk.refusal("solve routing --objective nonsense --out result");
    desk.refusal("report deep/result");
    assert!(!desk.path("result").exists() && !desk.path("deep").exists());
}

/// Runs a command whose files may have this many blocks of 512 bytes. It must fail, and still print its result.
#[track_caller]
fn fails_to_write(desk: &Desk, blocks: usize, line: &str, file: &str) -> Value {
    let output = desk.after(&format!("ulimit -f {blocks}"), &format!("{line} --json")).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert_says(&String::from_utf8(output.stderr).unwrap(), &[&format!("error: cannot write {file}")]);
    serde_json::from_slice(&output.stdout).unwrap()
}

#[test]
fn a_failed_write_prints_the_result_and_leaves_the_earlier_one_whole() {
    let desk = desk_with(&["routing"]);
    let line = "solve routing --objective profit --out result";
    let printed = fails_to_write(&desk, 64, line, "result/report.html");
    assert_eq!(serde_json::from_str::<Value>(&desk.read("result/result.json")).unwrap(), printed);

    desk.run("solve routing --out result", 0);
    let before = desk.files("result");
    assert_eq!(fails_to_write(&desk, 64, line, "result/report.html")["status"], "optimal");
    assert_eq!(desk.files("result"), before);
    assert!(!desk.path("result/.wasteopt-drafts").exists());

    desk.write("file", "");
    assert_eq!(desk.json("solve routing --out file/below", 1)["status"], "optimal");
}

#[test]
fn a_shard_or_a_journal_that_cannot_be_saved_is_a_failed_write() {
    let desk = desk_with(&["station-placement", "three-stage"]);
    let shard = "sweep station-placement --vary fixed_cost=50%,100% --shard 1/2 --out parts";
    assert_eq!(fails_to_write(&desk, 1, shard, "parts/runs/")["runs"][0]["status"], "optimal");

    std::fs::create_dir_all(desk.path("front/progress.jsonl")).unwrap();
    let front = "front three-stage --tolerance 0.5 --out front";
    assert_eq!(fails_to_write(&desk, 100_000, front, "front/progress.jsonl")["status"], "certified");
    assert!(desk.path("front/report.html").exists());
}

#[test]
fn an_unbounded_model_has_its_status_in_json_and_only_an_error_in_text() {
    let desk = Desk::new();
    desk.write(
        "endless.mps",
        "NAME endless\nROWS\n N cost\n G least\nCOLUMNS\n x cost -1 least 1\nRHS\n r least 1\nENDATA\n",
    );
    assert_eq!(desk.json("solve endless.mps", 2)["status"], "unbounded");
    assert_says(&desk.refusal("solve endless.mps --out result"), &["cost is unbounded"]);
    assert_says(&desk.read("result/result.json"), &[r#""status":"unbounded""#]);
}
