//! The papers' algorithms, their tuning, and the ranking of candidates.

use serde_json::Value;
use wasteopt::Front;

use crate::desk::Desk;
use crate::fronts::{covers, vectors};
use crate::support::assert_says;

#[test]
fn each_single_objective_algorithm_reaches_the_optimum_of_a_tiny_instance() {
    let desk = Desk::new();
    for (model, size, algorithm) in [("station-placement", "8,0,2", "ga"), ("underground", "14,4,3", "gga-gvns")] {
        desk.run(&format!("generate {model} --size {size} --seed 1 --out {model}"), 0);
        let (proved, found) =
            (desk.json(&format!("solve {model}"), 0), desk.json(&format!("search {model} --algorithm {algorithm}"), 0));
        assert_eq!(
            (&found["status"], &found["stopped"], &found["bound"]),
            (&"feasible".into(), &"heuristic".into(), &Value::Null)
        );
        // Coordinates are only approached.
        let allowed = if algorithm == "ga" { 1.001 } else { 1.000001 };
        assert!(
            found["value"].as_f64().unwrap() <= proved["value"].as_f64().unwrap() * allowed,
            "{algorithm}: {} for {}",
            found["value"],
            proved["value"]
        );
    }
}

#[test]
fn each_multi_objective_algorithm_reaches_the_front_of_a_tiny_instance() {
    let desk = Desk::new();
    let front = |line: String| serde_json::from_value::<Front>(desk.json(&line, 0)).unwrap();
    for (model, size, algorithms) in [
        ("station-sizing", "6,3,2", &["nsga2", "improved-nsga2"][..]),
        ("routing", "4,2,1,1,1,1", &["mosa", "nsga2", "nrga", "mokasa"]),
    ] {
        desk.run(&format!("generate {model} --size {size} --seed 1 --out {model}"), 0);
        let proved = vectors(&front(format!("front {model} --tolerance 0")));
        assert!(proved.len() > 1);
        for algorithm in algorithms {
            let found = front(format!("search {model} --algorithm {algorithm}"));
            assert!(found.tolerance.is_none() && found.points.iter().all(|point| !point.proved));
            assert!(
                proved.iter().all(|plan| vectors(&found).iter().any(|point| covers(point, plan, &[0.0; 3]))),
                "{algorithm}: {:?} for {proved:?}",
                vectors(&found)
            );
        }
    }
}

#[test]
fn a_search_obeys_its_seed_and_names_what_it_does_not_know() {
    let desk = Desk::new();
    desk.run("generate routing --size P3 --out here", 0);
    let points = |seed: u32| {
        desk.json(&format!("search here --algorithm nrga --param generations=3 --seed {seed}"), 0)["points"].clone()
    };
    assert_eq!(points(1), points(1));
    assert_ne!(points(1), points(2));
    assert_says(&desk.refusal("search here --algorithm ga"), &["mosa, nsga2, nrga and mokasa"]);
    assert_says(&desk.refusal("search here --algorithm mosa --param coolin=0.5"), &["did you mean `cooling`"]);
}

#[test]
fn tuning_prefers_the_level_that_does_some_work() {
    let desk = Desk::new();
    desk.run("generate station-placement --size 10,0,1 --out here", 0);
    let tuning = desk.json("tune here --algorithm ga --levels generations=0,1,60 --levels population=8,10,12", 0);
    assert_eq!((&tuning["array"], &tuning["best"]["generations"]), (&"L9".into(), &60.0.into()));
}

#[test]
fn candidates_are_added_until_every_source_is_in_reach() {
    let desk = Desk::new();
    desk.run("generate underground --size 60,9,2 --out here", 0);
    let ranking =
        desk.json("candidates here --stations 2 --hubs 2 --out ranked", 0)["ranking"].as_array().unwrap().clone();
    assert_eq!(
        ranking[..4].iter().map(|ranked| ranked["role"].as_str().unwrap()).collect::<Vec<_>>(),
        ["station", "station", "hub", "hub"]
    );
    assert!(ranking.windows(2).all(|pair| pair[0]["closeness"].as_f64() >= pair[1]["closeness"].as_f64()));
    assert!(
        ranking.iter().any(|ranked| ranked["added_for_coverage"] == true)
            && desk.read("ranked/hubs.csv").contains("true")
    );
    assert_eq!(desk.json("solve ranked", 0)["status"], "optimal");
}
