//! Every table that wasteopt writes reads back, whatever its ids hold.

use std::collections::BTreeMap;

use serde_json::{Value, json};
use wasteopt::Models;

use crate::command::BENCHMARKS;
use crate::desk::Desk;
use crate::support::{Dice, MODELS, assert_near, cases};

/// Pieces that mean something to a reader of tables or to a spreadsheet, parted by `¦`.
const PIECES: &str = "id¦source¦station¦hub¦cost¦open¦name¦x¦Total¦sum¦; ¦;¦,¦|¦\t¦\"¦\"\"¦ \"a\"¦'¦\n¦\r¦\r\n¦\0¦\u{1a}¦# 1¦#¦=¦=\"7\"¦-¦+¦@¦\
                      {¦[[¦<html>¦sep=;¦1,5¦1.234¦1,234¦007¦7.0¦1e5¦é¦香¦\\¦;id;x;y¦null¦'\"a\\rb\"";

fn nasty_id(dice: &mut Dice) -> String {
    let pieces: Vec<&str> = PIECES.split('¦').collect();
    loop {
        let id: String = (0..dice.pick(&[1, 1, 2, 3])).map(|_| dice.pick(&pieces)).collect();
        // The instance file itself trims an id, and takes a first apostrophe for a guard.
        if !id.is_empty() && id.trim() == id && !id.starts_with('\'') {
            return id;
        }
    }
}

/// A generated instance with other ids.
fn renamed(model: &str, dice: &mut Dice) -> String {
    let yaml = Models::default().generate(model, None, 1).unwrap().to_yaml();
    let mut names = BTreeMap::<&str, String>::new();
    for old in yaml.split("{id: ").skip(1).filter_map(|rest| rest.split([',', '}']).next()) {
        let new = std::iter::repeat_with(|| nasty_id(dice)).find(|new| names.values().all(|taken| taken != new));
        names.insert(old, new.unwrap());
    }
    let mut text = String::new();
    for piece in yaml.split_inclusive([',', '}']) {
        let named = piece.rsplit_once(": ").and_then(|(key, value)| {
            let (old, end) = value.split_at_checked(value.len().checked_sub(1)?)?;
            Some(format!("{key}: {}{end}", json!(names.get(old)?)))
        });
        text += named.as_deref().unwrap_or(piece);
    }
    text
}

#[track_caller]
fn assert_plan_reads_back(desk: &Desk, instance: &str) {
    let result = desk.json(&format!("solve {instance} --gap 0.5 --out plan"), 0);
    let verdict = desk.json(&format!("check {instance} plan"), 0);
    assert_eq!(verdict["warnings"].as_array().unwrap_or(&Vec::new()), result["warnings"].as_array().unwrap());
    for (name, value) in result["objectives"].as_object().unwrap() {
        assert_near(verdict["objectives"][name].as_f64().unwrap(), value.as_f64().unwrap());
    }
}

#[test]
fn the_tables_of_a_plan() {
    for (seed, model) in cases(20).zip(MODELS.into_iter().cycle()) {
        let desk = Desk::new();
        desk.write("instance.yaml", renamed(model, &mut Dice::new(seed)));
        assert_plan_reads_back(&desk, ".");
    }
}

/// One or two rows leave a reader the least to go by.
#[test]
fn the_tables_of_a_tiny_plan() {
    let singles = PIECES.split('¦').filter(|id| id.trim() == *id && !id.starts_with('\'')).map(str::to_owned);
    let mixed = cases(40).map(|seed| nasty_id(&mut Dice::new(seed)));
    for id in singles.chain(mixed).chain(["Depot; north".to_owned()]) {
        let desk = Desk::new();
        let instance = json!({
            "model": "station-placement",
            "parameters": {"collection_cost": 1, "haul_cost": 1},
            "sources": [{"id": id, "x": 0, "y": 0, "waste": 1.234}],
            "stations": [{"id": id, "x": 1, "y": 0}],
            "landfills": [{"id": id, "x": 2, "y": 0}],
        });
        desk.write("instance.yaml", instance.to_string());
        assert_plan_reads_back(&desk, ".");
    }
}

#[test]
fn the_table_of_a_front() {
    for seed in cases(4) {
        let desk = Desk::new();
        desk.write("instance.yaml", renamed("three-stage", &mut Dice::new(seed)));
        desk.run("front . --objective cost,emissions --tolerance 0.5 --out front", 0);
        for line in ["score front/front.csv --reference front", "score front --reference front/front.csv"] {
            let score = &desk.json(line, 0)["fronts"][0];
            assert_eq!((&score["igd"], &score["gd"]), (&json!(0.0), &json!(0.0)), "seed {seed}");
        }
    }
}

#[test]
fn the_tables_of_ranked_candidates() {
    for seed in cases(20) {
        let desk = Desk::new();
        desk.write("instance.yaml", renamed("underground", &mut Dice::new(seed)));
        let ranking = |line: &str| -> Value {
            desk.json(&format!("candidates {line} --stations 2 --hubs 3"), 0)["ranking"].take()
        };
        assert_eq!(ranking(". --out first"), ranking("first --out second"), "seed {seed}");
        for table in ["sources", "hubs", "plants", "waste_types"] {
            assert_eq!(desk.read(&format!("first/{table}.csv")), desk.read(&format!("second/{table}.csv")));
        }
    }
}

#[test]
fn the_tables_of_generated_and_imported_instances() {
    let desk = Desk::new();
    let hash = |instance: &str| {
        let output = desk.command(&format!("solve {instance} --time-limit 5 --gap 0.9 --json")).output().unwrap();
        let result: Value = serde_json::from_slice(&output.stdout).unwrap();
        result["run"]["input_hash"].as_str().unwrap().to_owned()
    };
    for model in MODELS {
        desk.run(&format!("generate {model} --seed 3 --out {model}"), 0);
        desk.write("inline.yaml", Models::default().generate(model, None, 3).unwrap().to_yaml());
        assert_eq!(hash(model), hash("inline.yaml"), "{model}");
    }
    for (position, (format, text, _)) in BENCHMARKS.into_iter().enumerate() {
        desk.write("#a:'b\"{é.txt", text);
        desk.run(&format!("import {format} #a:'b\"{{é.txt --out {position}"), 0);
        assert_eq!(desk.json(&format!("check {position}"), 0)["warnings"], Value::Null, "{format}");
    }
    desk.write("twice.tsp", "NODE_COORD_SECTION\n1 0 0\n1 3 4\n");
    assert!(desk.refusal("import tsplib twice.tsp --stations 1 --out twice").contains("line 3, column 1"));
}

#[test]
fn the_tables_of_a_plan_that_a_spreadsheet_has_saved() {
    let desk = super::desk_with("t.csv", "id,x,y,waste\n007,1,0,2\nForlì,1,0,3\n");
    desk.run("solve . --out plan", 0);
    desk.write("plan/assignments.csv", "source;station;share\n7;s;1\nForli\u{300};s;1\n");
    let verdict = desk.json("check . plan", 0);
    assert_eq!(verdict["objectives"]["cost"], 5.0);
    assert!(verdict["warnings"].to_string().contains("leading zeros"));
    desk.write("plan/assignments.csv", "source,station\n70,s\nForlì,s\n");
    assert_eq!(desk.json("check . plan", 3)["violations"][0]["rule"], "unknown-id");
}
