//! `score` and `rank`, on fronts small enough to work out.

use serde_json::{Value, json};

use crate::desk::Desk;
use crate::support::{assert_near, assert_says};

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("reference.csv", "cost,gain\n0,0\n4,6\n10,10\n");
    desk.write("mine.csv", "My run\nname;Gain;cost\na;2,0;7\nb;2;7\nc;1;8\nd;10;10\n");
    desk
}

#[test]
fn every_indicator_has_its_worked_value() {
    let desk = desk();
    let score = &desk.json("score mine.csv --reference reference.csv --maximize gain", 0)["fronts"][0];
    // The points are (7, 2) and (10, 10); the corner is (11, −1), and the ideal (0, 10).
    for (name, expected) in [
        ("points", 2.0),
        ("dropped", 2.0),
        ("dominated", 1.0),
        ("hypervolume", 4.0 * 3.0 + 8.0),
        ("hypervolume_ratio", 20.0 / (11.0 + 7.0 * 6.0 + 4.0)),
        ("gd", 2.5),
        ("igd", (53f64.sqrt() + 5.0) / 3.0),
        ("igd_plus", (7.0 + 5.0) / 3.0),
        ("epsilon", 7.0),
        ("sns", (113f64.sqrt() - 10.0) / 2f64.sqrt()),
        ("mid", (1.13f64.sqrt() + 1.0) / 2.0),
        ("ms", (0.09 + 0.64) / 2.0),
    ] {
        assert_near(score[name].as_f64().unwrap_or_else(|| panic!("{name}")), expected);
    }
    let scaled =
        desk.json("score mine.csv --reference reference.csv --maximize gain --normalize --point cost=9,gain=0", 0);
    assert_near(scaled["fronts"][0]["hypervolume"].as_f64().unwrap(), 0.04);
}

#[test]
fn a_guarantee_rules_out_points_and_an_empty_front_has_no_volume() {
    let desk = desk();
    let points = [(0, 0), (4, 6), (10, 10)].map(|(cost, gain)| json!({"objectives": {"cost": cost, "gain": gain}}));
    desk.write(
        "proved.json",
        json!({"senses": {"cost": "min", "gain": "max"}, "tolerance": {"cost": 1, "gain": 1}, "points": points})
            .to_string(),
    );
    desk.write("bold.csv", "cost,gain\n3.5,6.5\n5,9\n");
    desk.write("empty.csv", "cost,gain\n");
    let fronts = &desk.json("score bold.csv empty.csv --reference proved.json", 0)["fronts"];
    assert_eq!(
        (&fronts[0]["impossible"], &fronts[1]["hypervolume"], &fronts[1]["igd"]),
        (&json!(1), &json!(0.0), &json!(null))
    );
    assert_says(&desk.refusal("score proved.json --reference reference.csv"), &["--maximize"]);
}

#[test]
fn ranking_weighs_the_relative_deviations() {
    let desk = desk();
    desk.write(
        "scores.json",
        desk.run("score mine.csv reference.csv --reference reference.csv --maximize gain --json", 0).stdout,
    );
    // Mine has fewer points, and more that were dropped: the reference wins both.
    let ranking =
        &desk.json("rank scores.json --best-to-others points=1,dropped=3 --others-to-worst points=3,dropped=1", 0);
    assert_near(ranking["weights"]["points"].as_f64().unwrap(), 0.75);
    assert_eq!(
        ranking["ranking"],
        json!([{"rank": 1, "file": "reference.csv", "score": 1.0}, {"rank": 2, "file": "mine.csv", "score": 0.0}])
    );
    assert_eq!(desk.json("rank scores.json", 0)["ranking"][0]["file"], "reference.csv");
}

/// The name and hypervolume of each front, up to (10, 10).
fn volumes(desk: &Desk, arguments: &str) -> Vec<(String, f64)> {
    let scores = desk.json(&format!("score {arguments} --point cost=10,noise=10"), 0);
    let volume = |front: &Value| (front["file"].as_str().unwrap().to_owned(), front["hypervolume"].as_f64().unwrap());
    scores["fronts"].as_array().unwrap().iter().map(volume).collect()
}

fn desk_with_reference() -> Desk {
    let desk = Desk::new();
    desk.write("ref.csv", "cost,noise\n1,9\n3,5\n6,2\n");
    desk
}

#[test]
fn bare_lists_are_read_and_blank_lines_part_their_runs() {
    let desk = desk_with_reference();
    for text in [
        "2 9\n4 6\n\n5 5\n",
        "\n  2.000\t9.000 \n4.000  6.000\n\n\n5e0 5\n\n",
        "2,9\n4,6\n\n5,5\n",
        "2, 9\n4, 6\n,\n5, 5\n",
        "2,0;9\n4;6\n\n5;5\n",
        "2,0 9,0\n4 6\n\n5 5\n",
        "# seed 7\n# noise,cost\n9,2\n6,4\n\n# second\n5,5\n",
        "#noise cost\n9 2\n6 4\n\n5 5\n",
        "# my results\n2 9\n4 6\n\n5 5\n",
        "name noise cost\na 9 2\nb 6 4\n\nname noise cost\nc 5 5\n",
    ] {
        desk.write("m", text);
        let expected = [("m, run 1".to_owned(), 26.0), ("m, run 2".to_owned(), 25.0)];
        assert_eq!(volumes(&desk, "m --reference ref.csv"), expected, "{text}");
    }
    for text in ["cost,noise\n2,9\n4,6\n\n5,5\n", "2025\n# mine\ncost\tnoise\n2\t9\n4\t6\n\n5\t5\n", "2 9\n4 6\n5 5"] {
        desk.write("m", text);
        assert_eq!(volumes(&desk, "m --reference ref.csv"), [("m".to_owned(), 31.0)], "{text}");
    }
    for (text, parts) in [
        ("2 9\n4\n", ["m, line 2", "1 value"]),
        ("2 9\n4 six\n", ["m, line 2, column 2", "not a number"]),
        ("#DIV/0!,9\n4,6\n", ["m, line 1, column 1", "not a number"]),
        ("NaN 9\n4 6\n", ["m, line 1, column 1", "not a number"]),
        ("2 9 1\n", ["3 columns", "`cost` and `noise`"]),
    ] {
        desk.write("m", text);
        assert_says(&desk.refusal("score m --reference ref.csv"), &parts);
    }
}

#[test]
fn a_column_tells_runs_apart_and_those_of_a_reference_are_pooled() {
    let desk = desk_with_reference();
    desk.write("m", "Seed,cost,noise\n7,2,9\n8,5,5\n7,4,6\n");
    let expected = [("m, run 7".to_owned(), 26.0), ("m, run 8".to_owned(), 25.0)];
    assert_eq!(volumes(&desk, "m --reference ref.csv --runs seed"), expected);
    assert_says(&desk.json("score m --reference ref.csv", 0)["warnings"].to_string(), &["--runs seed"]);
    assert_says(&desk.refusal("score m --reference ref.csv --runs trial"), &["`trial`"]);
    desk.write("bare", "2 9\n4 6\n\n5 5\n");
    desk.write("all.csv", "cost,noise\n2,9\n4,6\n5,5\n");
    for reference in ["m", "m --runs seed", "bare"] {
        let score = &desk.json(&format!("score all.csv --reference {reference}"), 0)["fronts"][0];
        assert_eq!((&score["hypervolume_ratio"], &score["igd"]), (&json!(1.0), &json!(0.0)), "{reference}");
    }
    desk.write("m", "7 2 9\n8 5 5\n7 4 6\n");
    assert_eq!(volumes(&desk, "m --reference ref.csv --runs 1"), expected);
    assert_eq!(volumes(&desk, "m --reference bare --runs 1 --objective cost,noise"), expected);
}

#[test]
fn objectives_are_chosen_by_name_or_number() {
    let desk = Desk::new();
    desk.write("ref.csv", "cost,hours,noise\n1,1,9\n3,2,5\n");
    desk.write("named", "noise,cost\n9,2\n6,4\n");
    desk.write("wide", "2 77 9\n4 77 6\n");
    desk.write("narrow", "2 9\n4 6\n");
    for choice in ["cost,noise", "1,3"] {
        let found = volumes(&desk, &format!("named wide narrow --reference ref.csv --objective {choice}"));
        assert_eq!(found.into_iter().map(|(_, volume)| volume).collect::<Vec<_>>(), [26.0; 3]);
    }
    assert_eq!(volumes(&desk, "narrow --reference narrow --objective cost,noise")[0].1, 26.0);
    let unnamed = desk.json("score wide --reference wide --objective f1,f3 --point f1=10,f3=10", 0);
    assert_eq!(unnamed["fronts"][0]["hypervolume"], 26.0);
    desk.write("priced.csv", "name,cost,noise\nplan 1,$1,9\nplan 2,$3,5\n");
    let warnings = desk.json("score named --reference priced.csv", 0)["warnings"].take();
    assert_eq!(warnings.as_array().unwrap().len(), 1);
    assert_says(&warnings.to_string(), &["`cost` is no objective"]);
    assert_says(&desk.refusal("score named --reference ref.csv --objective cost,nois"), &["did you mean `noise`"]);
}
