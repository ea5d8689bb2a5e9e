//! Signals, the time limit while loading and searching, and job arrays.

use std::fs::File;
use std::io::Write;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Output, Stdio};

use serde_json::{Value, json};
use wasteopt::{Front, Solution};

use crate::desk::{Desk, signal};
use crate::outputs::HOSTILE;
use crate::support::assert_says;

/// Every command that has a time limit.
const ATTENDED: [&str; 6] = [
    "solve slow.yaml --out result",
    "front slow.yaml --out result",
    "check slow.yaml",
    "sweep slow.yaml --vary haul_cost=1,2 --out result",
    "search slow.yaml --algorithm ga --out result",
    "tune slow.yaml --algorithm ga",
];

/// With a named pipe as its instance, which loads for as long as the test likes.
fn slow_desk() -> Desk {
    let desk = Desk::new();
    assert!(Command::new("mkfifo").arg(desk.path("slow.yaml")).status().unwrap().success());
    desk
}

/// Returns once the command is reading the pipe, with the pipe's other end.
fn start_loading(desk: &Desk, mut command: Command) -> (Child, File) {
    let running = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    (running, File::options().write(true).open(desk.path("slow.yaml")).unwrap())
}

#[track_caller]
fn printed(output: &Output, code: i32) -> Value {
    assert_eq!(output.status.code(), Some(code));
    serde_json::from_slice(&output.stdout).unwrap()
}

#[test]
fn the_time_limit_holds_while_loading() {
    let desk = slow_desk();
    let results = ATTENDED.map(|line| desk.json(&format!("{line} --time-limit 0.01"), 4));
    for result in &results {
        assert_eq!((&result["status"], &result["stopped"]), (&json!("unknown"), &json!("time")));
    }
    assert!(serde_json::from_value::<Solution>(results[0].clone()).unwrap().plan.is_none());
    assert!(serde_json::from_value::<Front>(results[1].clone()).unwrap().points.is_empty());
    assert!(!desk.path("result").exists());

    desk.write("quick.yaml", HOSTILE);
    for line in ["solve quick.yaml --start slow.yaml", "check quick.yaml slow.yaml"] {
        assert_eq!(desk.json(&format!("{line} --time-limit 0.01"), 4)["stopped"], "time");
    }
}

#[test]
fn signals_hold_while_loading() {
    let desk = slow_desk();
    for (line, name) in ATTENDED.into_iter().zip(["INT", "TERM", "HUP"].into_iter().cycle()) {
        // The tests themselves may be running under `nohup`.
        let mut command = Command::new("env");
        command.args(["--default-signal", env!("CARGO_BIN_EXE_wasteopt"), "--json"]).args(line.split(' '));
        command.current_dir(desk.path(""));
        let (running, _pipe) = start_loading(&desk, command);
        signal(&running, name);
        assert_eq!(printed(&running.wait_with_output().unwrap(), 4)["stopped"], "interrupt", "{line}");
    }
}

#[test]
fn a_command_without_a_time_limit_ends_on_a_signal() {
    let desk = slow_desk();
    let (mut running, _pipe) = start_loading(&desk, desk.command("export slow.yaml --to model.mps"));
    signal(&running, "TERM");
    assert_eq!(running.wait().unwrap().signal(), Some(15));
}

#[test]
fn an_ignored_hangup_stays_ignored() {
    let desk = slow_desk();
    let (running, mut pipe) = start_loading(&desk, desk.after("trap '' HUP", "solve slow.yaml --json"));
    signal(&running, "HUP");
    pipe.write_all(HOSTILE.as_bytes()).unwrap();
    drop(pipe);
    assert_eq!(printed(&running.wait_with_output().unwrap(), 0)["status"], "optimal");
}

#[test]
fn every_algorithm_returns_its_plans_at_the_time_limit_however_long_its_loops_are() {
    let desk = Desk::new();
    for (model, size) in [
        ("routing", "4,2,1,1,1,1"),
        ("station-sizing", "6,3,2"),
        ("underground", "14,4,3"),
        ("station-placement", "8,0,2"),
    ] {
        desk.run(&format!("generate {model} --size {size} --seed 1 --out {model}"), 0);
    }
    for line in [
        "routing --algorithm mokasa --param swirls=1e9",
        "routing --algorithm mokasa --param iterations=1e9",
        "routing --algorithm mosa --param iterations=1e9",
        "routing --algorithm nsga2 --param generations=1e9",
        "routing --algorithm nrga --param generations=1e9",
        "station-sizing --algorithm nsga2 --param generations=1e9",
        "station-sizing --algorithm improved-nsga2 --param generations=1e9",
        "underground --algorithm gga-gvns --param generations=1e9",
        "station-placement --algorithm ga --param generations=1e9",
    ] {
        assert_eq!(desk.json(&format!("search {line} --time-limit 1"), 0)["stopped"], "time", "{line}");
    }
    let tuning = desk.json("tune routing --algorithm mokasa --levels swirls=1e9,1e9,1e9 --repeats 1 --time-limit 2", 0);
    assert_says(&tuning["warnings"].to_string(), &["cut 27 of the 27 runs short"]);
}

/// Runs one task of a job array, with these variables besides the task's number.
fn task(desk: &Desk, number: usize, variables: &str, arguments: &str) -> Output {
    Command::new("bash")
        .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/sweep.sbatch"))
        .args(format!("here --vary fixed_cost=1,2,3 --json {arguments}").split_whitespace())
        .env("WASTEOPT", env!("CARGO_BIN_EXE_wasteopt"))
        .env("SLURM_ARRAY_TASK_ID", number.to_string())
        .envs(variables.split(' ').map(|variable| variable.split_once('=').unwrap()))
        .current_dir(desk.path(""))
        .output()
        .unwrap()
}

#[test]
fn a_job_array_covers_the_sweep_wherever_it_starts() {
    let desk = Desk::new();
    desk.run("new station-placement here", 0);
    let array = |first: usize, last: usize, count: usize| {
        format!("SLURM_ARRAY_TASK_MIN={first} SLURM_ARRAY_TASK_MAX={last} SLURM_ARRAY_TASK_COUNT={count}")
    };
    for first in [0, 1, 5] {
        for number in first..first + 3 {
            let out = format!("--out from{first}");
            let set = printed(&task(&desk, number, &array(first, first + 2, 3), &out), 0)["runs"][0]["set"].clone();
            let alone = printed(&task(&desk, number, &(array(number, number, 1) + " SHARDS=3"), &out), 0);
            assert_eq!((&alone["runs"][0]["set"], &alone["reused"]), (&set, &json!(1)));
        }
        assert_eq!(desk.json(&format!("sweep here --vary fixed_cost=1,2,3 --out from{first}"), 0)["reused"], 3);
    }
    for (turn, (own, threads)) in [("", 4), ("--threads 2", 2), ("--threads=3", 3)].into_iter().enumerate() {
        let output = task(&desk, 1, &(array(1, 3, 3) + " SLURM_CPUS_PER_TASK=4"), &format!("{own} --out cores{turn}"));
        assert_eq!(printed(&output, 0)["runs"][0]["run"]["options"]["threads"], threads);
    }
    assert_says(&String::from_utf8(task(&desk, 3, &array(0, 6, 3), "--out gaps").stderr).unwrap(), &["has gaps"]);
}
