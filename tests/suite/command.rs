//! Exit codes, signals, pipes and the commands that make instances.

use std::io::Read;
use std::process::Stdio;

use crate::desk::{Desk, signal};
use crate::support::{MODELS, assert_says};

#[test]
fn every_template_solves_and_no_instance_is_overwritten() {
    let desk = Desk::new();
    for model in MODELS {
        desk.run(&format!("new {model} {model}"), 0);
        assert!(desk.read(&format!("{model}/instance.yaml")).matches('#').count() > 10);
        assert_says(&String::from_utf8(desk.run(&format!("solve {model}"), 0).stdout).unwrap(), &["optimal", "Load"]);
        assert_says(&desk.refusal(&format!("generate {model} --seed 9 --out {model}")), &["would be lost"]);
    }
    for size in 1..=15 {
        desk.run(&format!("generate routing --size P{size} --out p{size}"), 0);
        assert_eq!(desk.json(&format!("check p{size}"), 0)["valid"], true);
    }
}

#[test]
fn bad_usage_is_refused_with_a_suggestion() {
    let desk = Desk::new();
    desk.run("new station-sizing here", 0);
    for (line, part) in [
        ("solve nowhere", "cannot read nowhere"),
        ("solve here --objective nuisanse", "did you mean `nuisance`"),
        ("solve here --set tank_capacty=5", "did you mean `tank_capacity`"),
        ("solve here --set capacity=5", "`stations.capacity`"),
        ("solve here --set min_load=200%", "from 0 to 1"),
        ("solve here --open ts1 --close ts1", "both"),
        ("solve here --open ts99", "unknown facility"),
        ("solve here --time-limit 0", "--time-limit"),
        ("solve here --weights cost=0", "not all 0"),
        ("export here --to model.txt", ".mps, .lp or .mop"),
        ("generate routing --size P16 --out there", "P1 to P15"),
        ("check here here/instance.yaml", "line 1"),
    ] {
        assert_says(&desk.refusal(line), &[part]);
    }
    assert_eq!(desk.json("solve here --time-limit 0.000001", 4)["status"], "unknown");
}

#[test]
fn ctrl_c_ends_a_run_with_its_result() {
    let desk = Desk::new();
    desk.run("generate three-stage --size 6,5,4,4 --out here", 0);
    let running =
        desk.command("front here --tolerance 0.0001 --out saved --json").stdout(Stdio::piped()).spawn().unwrap();
    desk.wait_for("saved/progress.jsonl", "point");
    signal(&running, "INT");
    let output = running.wait_with_output().unwrap();
    assert!(output.status.success());
    assert_says(&String::from_utf8(output.stdout).unwrap(), &[r#""status":"partial","stopped":"interrupt""#]);
}

#[test]
fn a_closed_pipe_is_no_fault() {
    let desk = Desk::new();
    desk.run("new routing here", 0);
    let mut running = desk.command("solve here").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(running.stdout.take());
    let mut complaints = String::new();
    running.stderr.take().unwrap().read_to_string(&mut complaints).unwrap();
    assert_eq!((running.wait().unwrap().code(), &complaints[..]), (Some(0), ""));
}

#[test]
fn every_command_has_an_example_and_a_completion() {
    let desk = Desk::new();
    let text = |line: &str| String::from_utf8(desk.run(line, 0).stdout).unwrap();
    let (help, completions) = (text("--help"), text("completions bash"));
    let listed = help
        .split("Commands:")
        .nth(1)
        .unwrap()
        .split("Options:")
        .next()
        .unwrap()
        .lines()
        .filter(|line| !line.starts_with("   "));
    let commands: Vec<&str> =
        listed.filter_map(|line| line.split_whitespace().next()).filter(|&name| name != "help").collect();
    assert!(commands.len() >= 16);
    for name in commands {
        assert_says(&text(&format!("{name} --help")), &[&format!("Example:\n  wasteopt {name}")]);
        assert_says(&completions, &[name]);
    }
    assert_says(&text("generate --help"), &["556,20,2"]);
    assert_eq!(
        desk.json("schema", 0)["allOf"][1]["then"]["properties"]["parameters"]["properties"]["min_load"]["maximum"],
        1
    );
}

pub const BENCHMARKS: [(&str, &str, f64); 5] = [
    // Both open, 11. The second customer's 6 t fill the first warehouse's other 1 t for 1, and pay 10 for the rest; the first pays 8.
    ("orlib-cap --capacity 5", "2 2\ncapacity 5. capacity 6.\n4 8. 80.\n6 6. 12.\n\u{1a}", 30.0),
    // The first facility holds only one customer.
    ("holmberg", "2 2\n6 5\n9 6\n4 5\n1 2\n7 30\n\0\0\0\0 39. 336.", 20.0),
    // 5 and 7 to open; 2 t and 3 t at 1 and 2 to the satellite, and on at 10.
    ("two-stage", "1 1 2\n2 3\n9 5\n10\n9 7\n1 2\n", 70.0),
    ("tsplib --stations 1", "NAME : t\nDIMENSION : 3\nNODE_COORD_SECTION\n1 0 0\n2 3.0e0 4\n3 6 8\nEOF\n", 10.0),
    // √2 is cut down to 1.4.
    (
        "solomon --customers 1",
        "T1\n\nVEHICLE\nNUMBER CAPACITY\n 2 50\n\nCUSTOMER\nCUST NO. X Y DEMAND READY DUE SERVICE TIME\n 0 0 0 0 0 99 0\n 1 1 1 5 0 9 1\n 2 7 7 5 0 50 1\n",
        2.8,
    ),
];

#[test]
fn each_benchmark_format_is_imported() {
    let desk = Desk::new();
    for (position, (format, text, optimum)) in BENCHMARKS.into_iter().enumerate() {
        desk.write("file.txt", text);
        desk.run(&format!("import {format} file.txt --out {position}"), 0);
        crate::support::assert_near(desk.json(&format!("solve {position}"), 0)["value"].as_f64().unwrap(), optimum);
    }
    desk.write("file.txt", "2 2\n6 5\n9 six\n");
    assert_says(&desk.refusal("import holmberg file.txt --out broken"), &["file.txt, line 3, column 3"]);
}
