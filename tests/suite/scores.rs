//! `score` and `rank`, on fronts small enough to work out.

use serde_json::json;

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
