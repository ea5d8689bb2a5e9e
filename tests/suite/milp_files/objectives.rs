//! Which objective a MILP file means, and in which sense.

use serde_json::{Value, json};

use super::{assert_reads, assert_refuses, value};
use crate::desk::Desk;
use crate::support::assert_says;

/// One or two of three items, whose (gain, noise) are (7, 4), (4, 1) and (7, 6).
fn items(header: &str, gain: &str, noise: &str) -> String {
    format!(
        "{header}ROWS\n N noise {noise}\n N gain {gain}\n G some\nCOLUMNS\n a gain 7 noise 4\n a some 1\n\
         \x20b gain 4 noise 1\n b some 1\n c gain 7 noise 6\n c some 1\nRHS\n r some 1\nRANGES\n r some 1\n\
         BOUNDS\n BV B a\n BV B b\n BV B c\nENDATA\n"
    )
}

fn points(front: &Value) -> Vec<[f64; 2]> {
    let figures = |point: &Value| ["gain", "noise"].map(|name| point["objectives"][name].as_f64().unwrap());
    let mut points: Vec<_> = front["points"].as_array().unwrap().iter().map(figures).collect();
    points.sort_by(|a, b| a[0].total_cmp(&b[0]));
    points
}

const MIXED_FRONT: [[f64; 2]; 4] = [[4.0, 1.0], [7.0, 4.0], [11.0, 5.0], [14.0, 10.0]];

#[test]
fn objname_and_pulps_comment_choose_the_objective_and_its_sense() {
    assert_reads("m.mps", &items("", "", ""), 1.0, &[]);
    assert_reads("m.mps", &items("OBJNAME\n gain\n", "", ""), 4.0, &[]);
    assert_reads("m.mps", &items("*SENSE:Maximize\nOBJNAME gain\n", "", ""), 14.0, &[]);
    assert_reads("m.mps", &items("*SENSE:Maximize\nOBJSENSE\nMIN\n", "", ""), 1.0, &["line 1, column 8", "OBJSENSE"]);
    assert_refuses("m.mps", &items("OBJNAME\n gian\n", "", ""), &["line 2, column 2", "`gain`"]);
}

#[test]
fn priorities_order_the_objectives_and_a_negative_weight_turns_one() {
    let desk = Desk::new();
    desk.write("m.mps", items("OBJSENSE MAX\n", "2 1 1e-06 0", "1 -1 1e-06 0"));
    let result = desk.json("solve m.mps", 0);
    assert_eq!(
        (&result["objective"], &result["value"], &result["warnings"]),
        (&json!("gain"), &json!(14.0), &json!([]))
    );
    assert_eq!(desk.json("solve m.mps --at-most gain=7", 0)["objectives"], json!({"gain": 7.0, "noise": 4.0}));
    assert_eq!(points(&desk.json("front m.mps", 0)), MIXED_FRONT);
    assert_says(&desk.json("export m.mps --to one.lp", 0)["warnings"].to_string(), &["without `noise`"]);
    assert_reads("m.mps", &items("", "2 -1 0 0.1", "1 1 0 0"), 14.0, &["line 3, column 4", "--at-least"]);
}

/// 2 gain − 3 noise is at most 2 · 11 − 3 · 5.
fn write_blends(desk: &Desk) -> [&'static str; 2] {
    desk.write("m.mps", items("OBJSENSE MAX\n", "0 2 0 0", "0 -3 0 0"));
    desk.write(
        "m.lp",
        "Maximize multi-objectives\n gain: Weight=2\n  7 a + 4 b + 7 c\n\
         \x20noise: Priority=0 Weight=-3 AbsTol=1e-06 RelTol=0\n  4 a + b + 6 c\n\
         Subject To\n 1 <= a + b + c <= 2\nBinaries\n a b c\nEnd\n",
    );
    ["m.mps", "m.lp"]
}

#[test]
fn solve_blends_the_objectives_of_one_priority() {
    let desk = Desk::new();
    for file in write_blends(&desk) {
        assert_eq!(value(&desk, &format!("{file} --out result")), 7.0);
        let verdict = desk.json(&format!("check {file} result"), 0);
        assert_eq!(verdict["objectives"], json!({"gain": 11.0, "noise": 5.0}));
        desk.run("report result", 0);
        assert_eq!(value(&desk, &format!("{file} --objective noise")), 1.0);
    }
}

#[test]
fn a_blend_is_exported_but_is_no_axis_of_a_front() {
    let desk = Desk::new();
    for file in write_blends(&desk) {
        desk.run(&format!("export {file} --to blend.lp"), 0);
        assert_eq!(value(&desk, "blend.lp"), 7.0);
        let front = desk.json(&format!("front {file}"), 0);
        assert_eq!(front["senses"], json!({"gain": "max", "noise": "min"}));
        assert_eq!(points(&front), MIXED_FRONT);
    }
}

#[test]
fn maximize_gives_a_file_mixed_senses() {
    let desk = Desk::new();
    desk.write("m.mop", items("", "", ""));
    assert_eq!(points(&desk.json("front m.mop --maximize gain --out mixed", 0)), MIXED_FRONT);
    assert_eq!(value(&desk, "m.mop --maximize gain --objective gain"), 14.0);
    desk.write("plan.json", r#"{"values": {"b": 1}}"#);
    assert_eq!(desk.json("check m.mop plan.json --bound --maximize noise", 0)["bound"], 10.0);
    desk.run("export m.mop --maximize noise --to max.lp", 0);
    assert_eq!(value(&desk, "max.lp"), 10.0);
    assert_says(&desk.json("solve max.lp --maximize noise", 0)["warnings"].to_string(), &["already maximises"]);
    assert_says(&desk.refusal("front m.mop --maximize gian"), &["`gain`"]);

    desk.run("front m.mop --maximize gain --out mixed --resume", 0);
    desk.refusal("front m.mop --out mixed --resume");
    desk.refusal("front m.mop --maximize noise --out mixed --resume");
}

#[test]
fn the_hash_of_a_plain_file_is_that_of_its_text() {
    let desk = Desk::new();
    desk.write("m.mps", "ROWS\n N cost\nCOLUMNS\n x cost 1\nENDATA\n");
    assert_eq!(
        desk.json("solve m.mps", 0)["run"]["input_hash"],
        "f9a9dd6a855bf65c1b8db84bc761244b1d8844a34288e5785d00f0b8950d9089"
    );
}

#[test]
fn maximize_is_refused_for_an_instance_file() {
    let desk = Desk::new();
    desk.run("new underground town", 0);
    for command in ["solve town", "front town", "check town", "export town --to m.lp"] {
        assert_says(&desk.refusal(&format!("{command} --maximize cost")), &["--maximize is for"]);
    }
}

#[test]
fn sweep_and_candidates_refuse_maximize_too() {
    let desk = Desk::new();
    desk.run("new underground town", 0);
    for command in ["sweep town --vary sources.waste=90%,100%", "candidates town --stations 1 --hubs 2 --out ranked"] {
        assert_says(&desk.refusal(&format!("{command} --maximize cost")), &["--maximize is for"]);
    }
}
