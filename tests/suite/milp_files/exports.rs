//! What `export` writes, read by CBC and by ourselves.

use wasteopt::Instance;

use super::{cbc, value};
use crate::desk::Desk;
use crate::fronts::{covers, trace, vectors};
use crate::support::{MODELS, assert_near, assert_says};

#[test]
fn an_export_has_the_optimum_of_its_instance_in_another_solver_too() {
    let desk = Desk::new();
    for (model, size) in MODELS.into_iter().zip(["6,3,2", "6,3,2", "8,3,2", "3,2,2,2", "4,2,1,1,1,1", "3,2,1,2"]) {
        desk.run(&format!("generate {model} --size {size} --out {model}"), 0);
        let expected = desk.json(&format!("solve {model}"), 0)["value"].as_f64().unwrap();
        for (formulation, file) in [("tight", "a.mps"), ("paper", "b.mps"), ("tight", "c.lp"), ("paper", "d.lp")] {
            desk.run(&format!("export {model} --formulation {formulation} --to {file}"), 0);
            assert_near(cbc(&desk, file).unwrap_or_else(|| panic!("{model} {file}")), expected);
            if formulation == "tight" {
                assert_near(value(&desk, file), expected);
            }
        }
    }
}

#[test]
fn a_mop_export_has_the_same_front_and_says_what_it_changed() {
    let desk = Desk::new();
    desk.run("generate routing --size 4,2,1,1,1,1 --out one", 0);
    assert_says(&desk.json("export one --to one.mop", 0)["warnings"].to_string(), &["`profit` is negated"]);
    let [own, read] = ["one", "one.mop"]
        .map(|path| trace(&Instance::load(desk.path(path)).unwrap(), |asked| asked.tolerance = Some(0.0)));
    let (own, read): (_, Vec<Vec<f64>>) =
        (vectors(&own), read.points.iter().map(|point| point.objectives.values().copied().collect()).collect());
    assert!(
        own.len() > 1
            && [(&own, &read), (&read, &own)]
                .iter()
                .all(|(a, b)| a.iter().all(|plan| b.iter().any(|point| covers(point, plan, &[0.0; 3]))))
    );
    desk.run("generate routing --size 4,2,1,2,1,1 --out two", 0);
    assert_says(&desk.json("export two --to two.mop", 0)["warnings"].to_string(), &["approximated"]);
}

#[test]
fn any_id_gives_a_legal_name() {
    let desk = Desk::new();
    desk.write("odd.yaml", "model: station-placement\nparameters: {collection_cost: 1, days: 1}\nsources: [{id: 'a b', x: 0, y: 0, waste: 1}, {id: 'a_b', x: 0, y: 1, waste: 2}, {id: \"é\\nENDATA\", x: 0, y: 2, waste: 1}]\nstations: [{id: '*:<=', x: 0, y: 0}]\n");
    desk.run("export odd.yaml --to odd.mps", 0);
    assert_eq!(desk.json("solve odd.mps", 0)["value"], 4.0);
}

#[test]
fn an_lp_export_has_no_name_that_reads_as_a_keyword_or_a_number() {
    let names = "gen Semi sos semis integers int st. end free S1 minimise pwlobj inflow NaN e1 E 2x .5";
    let names: Vec<&str> = names.split(' ').collect();
    let lines = |line: fn(&str) -> String| names.iter().map(|name| line(name)).collect::<String>();
    let desk = Desk::new();
    let rows = lines(|name| format!(" L {name}\n"));
    let columns = lines(|name| format!(" {name} cost -1 {name} 2\n"));
    let sides = lines(|name| format!(" R {name} 5\n"));
    let bounds = lines(|name| format!(" UI B {name} 9\n"));
    desk.write("m.mps", format!("ROWS\n N cost\n{rows}COLUMNS\n{columns}RHS\n{sides}BOUNDS\n{bounds}ENDATA\n"));
    desk.run("export m.mps --to m.lp", 0);
    let result = desk.json("solve m.lp", 0);
    for name in &names {
        assert_eq!(result["plan"]["values"][format!("_{name}")], 2, "{name}");
    }
    assert_eq!(cbc(&desk, "m.lp"), Some(-2.0 * names.len() as f64));
}

#[test]
fn an_export_keeps_limits_that_cross_or_lie_far_apart() {
    let desk = Desk::new();
    desk.write("m.lp", "min\n cost: x\nst\n 3 <= x <= 1e18\nend\n");
    desk.write("empty.lp", "min\n cost: -x\nbounds\n x <= -1\nend\n");
    for file in ["out.mps", "out.lp", "out.mop.gz", "out.lp.gz"] {
        desk.run(&format!("export m.lp --to {file}"), 0);
        assert_eq!(value(&desk, file), 3.0);
        desk.run(&format!("export m.lp --at-least cost=10 --at-most cost=5 --to {file}"), 0);
        desk.run(&format!("solve {file}"), 3);
        desk.run(&format!("export empty.lp --to {file}"), 0);
        assert_says(&desk.json(&format!("solve {file}"), 3)["reasons"].to_string(), &["bounds, 0 and -1"]);
    }
}
