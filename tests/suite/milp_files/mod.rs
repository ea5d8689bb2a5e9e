//! Reading `.mop`, `.mps` and `.lp` files, and exporting.

mod exports;
mod lp;
mod mps;
mod objectives;
mod random;
mod switches;

use serde_json::json;
use wasteopt::{FrontStatus, Instance, Status};

use crate::desk::Desk;
use crate::fronts::{trace, vectors};
use crate::support::{Dice, assert_near, assert_says, cases, solve};
use crate::tiny::choices;

/// The proved optimum of `solve` with these arguments.
#[track_caller]
fn value(desk: &Desk, arguments: &str) -> f64 {
    let result = desk.json(&format!("solve {arguments} --threads 1"), 0);
    assert_eq!(result["status"], "optimal", "{result}");
    result["value"].as_f64().unwrap()
}

/// Asserts a file's optimum, and that it draws one warning with these parts, or none if there are none.
#[track_caller]
fn assert_reads(name: &str, text: &str, optimum: f64, warning: &[&str]) {
    let instance = Instance::load(Desk::new().write(name, text)).unwrap();
    let solution = solve(&instance, |_| {});
    assert_eq!(solution.status, Status::Optimal, "{text}");
    assert_near(solution.value.unwrap(), optimum);
    assert_eq!(instance.warnings().len(), usize::from(!warning.is_empty()), "{:?}", instance.warnings());
    assert_says(&instance.warnings().concat(), warning);
}

#[track_caller]
fn assert_refuses(name: &str, text: &str, error: &[&str]) {
    assert_says(&Instance::load(Desk::new().write(name, text)).unwrap_err().to_string(), error);
}

/// CBC's optimum of a file, if it finds one.
fn cbc(desk: &Desk, file: &str) -> Option<f64> {
    let answer = desk.write("cbc.txt", "");
    let mut command = std::process::Command::new("cbc");
    command.arg(desk.path(file)).args(["solve", "solution"]).arg(answer).output().expect("scripts/test installs cbc");
    desk.read("cbc.txt").strip_prefix("Optimal - objective value")?.split_whitespace().next()?.parse().ok()
}

/// Each column is pushed against one kind of bound or range: −4 − 3 + 2 − 7 − 5 − 1 + 2 − 3 + 0 + 6 − 9 + 1 − 8 + 10.
pub const EVERY_KIND: &str = "\
* a comment
NAME kinds
ROWS
 N total
 G low
 G lower
 L band
 E above
 E below
 G cap
COLUMNS
 up total -1
 lo total 1
 fx total 1
 fr total 1 low 1
 mi total 1 lower 1
 bv total -1
 li total 1
 ui total -1
 sc total 1
 inband total 1 band 1
 over total -1 above 1
 under total 1 below 1
 M1 'MARKER' 'INTORG'
 pl total -1 cap -1
 M2 'MARKER' 'INTEND'
RHS
 RHS total -10 low -7
 RHS lower -5 band 8
 RHS above 5 below 4
 RHS cap -8.5
RANGES
 R band 2 above 4
 R below -3
BOUNDS
 UP B up 4
 LO B lo -3
 FX B fx 2
 FR B fr
 MI B mi
 BV B bv
 LI B li 1.5
 UI B ui 3.5
 LO B sc 2
 SC B sc 6
 PL B pl
ENDATA
";

#[test]
fn every_bound_and_range_is_read_and_written_back() {
    let desk = Desk::new();
    desk.write("kinds.mps", EVERY_KIND);
    desk.run("export kinds.mps --to again.mps", 0);
    for file in ["kinds.mps", "again.mps"] {
        assert_eq!(desk.json(&format!("solve {file}"), 0)["value"], -19.0);
    }
    desk.write("plan.json", r#"{"values": {"sc": 1, "pl": 0.5, "nobody": 1}}"#);
    assert_says(
        &desk.json("check kinds.mps plan.json", 3).to_string(),
        &["unknown-id", "whole-number", "\"bound\",\"at\":\"sc\"", "\"row\",\"at\":\"band\""],
    );
}

#[test]
fn fixed_columns_allow_spaces_in_names() {
    let desk = Desk::new();
    let line = |fields: [&str; 4]| format!(" {:<2} {:<8}  {:<8}  {:>12}\n", fields[0], fields[1], fields[2], fields[3]);
    let body = [
        line(["N", "my gain", "", ""]),
        line(["L", "my row", "", ""]),
        "COLUMNS\n".into(),
        line(["", "col a", "my gain", "3"]),
        line(["", "col a", "my row", "2"]),
    ];
    desk.write(
        "fixed.mps",
        format!(
            "NAME          fixed\nOBJSENSE\n    MAX\nROWS\n{}RHS\n{}ENDATA\n",
            body.concat(),
            line(["", "", "my row", "5"])
        ),
    );
    let result = desk.json("solve fixed.mps", 0);
    assert_eq!(
        (&result["objectives"], &result["plan"]),
        (&json!({"my gain": 7.5}), &json!({"values": {"col a": 2.5}}))
    );
}

#[test]
fn faults_in_a_file_have_their_line_and_no_optimum_its_status() {
    let desk = Desk::new();
    desk.write("bad.mps", EVERY_KIND.replace("low 1\n mi", "lwo 1\n mi"));
    assert_says(&desk.refusal("solve bad.mps"), &["bad.mps, line 15, column 13", "lwo"]);
    desk.write("endless.mps", EVERY_KIND.replace(" UP B up 4\n", ""));
    assert_eq!(desk.json("solve endless.mps", 2)["status"], "unbounded");
    desk.write("none.mps", EVERY_KIND.replace("cap -8.5", "cap 1"));
    assert_says(&desk.json("solve none.mps", 3)["reasons"].to_string(), &["cap"]);
}

/// Knapsacks with 2 to 4 objectives. Some have a constant of 10¹², and some that much in a coefficient.
#[test]
fn a_knapsack_front_is_the_enumerated_one() {
    let desk = Desk::new();
    for seed in cases(18) {
        let (mut dice, count) = (Dice::new(seed), 2 + seed as usize % 3);
        let (constant, heavy) = [(0.0, 0.0), (1e12, 0.0), (0.0, 1e12)][seed as usize / 3 % 3];
        let items: Vec<Vec<f64>> = (0..7)
            .map(|item| {
                (0..=count).map(|k| dice.int(1, 9) as f64 + if item < 2 && k < count { heavy } else { 0.0 }).collect()
            })
            .collect();
        let rows: String = (0..count).map(|k| format!(" N z{k}\n")).collect();
        let columns: String = items
            .iter()
            .enumerate()
            .flat_map(|(item, values)| {
                values.iter().enumerate().map(move |(k, value)| format!(" x{item} z{k} {value}\n"))
            })
            .collect();
        let bounds: String = (0..7).map(|item| format!(" BV B x{item}\n")).collect();
        let text = format!(
            "NAME k\nOBJSENSE MAX\nROWS\n{rows} L z{count}\nCOLUMNS\n{columns}RHS\n R z{count} 17 z0 {}\nBOUNDS\n{bounds}ENDATA\n",
            -constant
        );
        let total = |choice: &Vec<usize>, k: usize| {
            choice.iter().zip(&items).map(|(&taken, values)| taken as f64 * values[k]).sum::<f64>()
                + if k == 0 { constant } else { 0.0 }
        };
        let all: Vec<Vec<f64>> = choices(7, 2)
            .iter()
            .filter(|choice| total(choice, count) <= 17.0)
            .map(|choice| (0..count).map(|k| total(choice, k)).collect())
            .collect();
        let mut best: Vec<Vec<f64>> = all
            .iter()
            .filter(|a| !all.iter().any(|b| b != *a && a.iter().zip(b).all(|(a, b)| a <= b)))
            .cloned()
            .collect();
        best.sort_by(|a, b| b.partial_cmp(a).unwrap());
        best.dedup();
        let front = trace(&Instance::load(desk.write("k.mop", text)).unwrap(), |_| {});
        assert_eq!(vectors(&front), best, "seed {seed}");
        // Beside coefficients of 10¹², a step of 1 is within a bound's allowance for rounding.
        assert!(front.status == FrontStatus::Complete || (heavy > 0.0 && front.tolerance.is_some()), "seed {seed}");
    }
}
