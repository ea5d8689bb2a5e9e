//! `columns`, `where`, `join`, `scale`, `defaults`, `links` and `--set`.

use super::{desk_with, sources, warnings};
use crate::support::assert_says;

#[test]
fn somebody_elses_tables_are_shaped_in_the_stated_order() {
    let shape = "{file: t.csv, columns: {id: Code, waste: RI(kg), x: East}, where: {year: 2025, kind: town}, join: {file: places.csv, key: Code, other_key: code}, scale: {waste: 0.001}, defaults: {y: 0, waste: 7}}";
    let desk = desk_with(shape, "year,Code,RI(kg)\n2024,gone,1\n2025,1,2000\n2025,2,\n2025,3,5\n");
    desk.write("places.csv", "code;East;kind\n001;3;town\n002;0,5;town\n003;9;farm\n");
    let result = desk.json("solve .", 0);
    assert_eq!((sources(&result), result["value"].as_f64()), (vec!["1", "2"], Some(2.0 * 3.0 + 7.0 * 0.5)));
    assert_says(&result["warnings"].to_string(), &["leading zeros"]);
    desk.write("places.csv", "code;East;kind\n001;3;town\n");
    assert_says(&desk.refusal("solve ."), &["t.csv, line 4, column 2", "no partner", "line 5"]);
}

#[test]
fn links_override_the_straight_line_in_their_direction() {
    let table = "id,x,y,waste\na,3,4,1\nb,0,1,10\n";
    for (links, cost) in [
        ("[{from: a, to: s, distance: 8}]", 18.0),
        ("[{from: s, to: a, distance: 8}]", 15.0),
        ("[{from: a, to: s, distance: 8, cost: 2}]", 12.0),
        ("{file: l.csv, symmetric: true}", 6.0 + 30.0),
        ("{matrix: m.csv, value: distance}", 7.0 + 20.0),
        ("[{matrix: m.csv, value: cost}, l.csv]", 7.0 + 20.0),
    ] {
        let desk = desk_with(&format!("t.csv\nlinks: {links}"), table);
        desk.write("l.csv", "from,to,distance\ns,a,6\ns,b,99\nb,s,3\n");
        desk.write("m.csv", "km by road\n,s,a\na,7,\nb,2,1\n");
        assert_eq!(desk.json("solve .", 0)["value"], cost, "{links}");
    }
}

#[test]
fn set_replaces_scales_and_removes() {
    let desk = desk_with("t.csv", "id,x,y,waste\na,3,4,2\n");
    for (change, cost) in [
        ("days=3", 30.0),
        ("collection_cost=120%", 12.0),
        ("sources.waste=50%", 5.0),
        ("sources.waste=7", 35.0),
        ("fixed_cost=4", 14.0),
        ("capacity=1 --set capacity=none", 10.0),
    ] {
        assert_eq!(desk.json(&format!("solve . --set {change}"), 0)["value"], cost, "{change}");
    }
    assert_says(&desk.refusal("solve . --set stations.capacity=120%"), &["no values to scale"]);
}

#[test]
fn ids_match_across_files_whatever_their_case_spaces_and_accents() {
    let desk = crate::desk::Desk::new();
    desk.write("km.csv", ",RAIL\u{a0}YARD\nCafe\u{301},3\n");
    desk.write("instance.yaml", "model: station-placement\nparameters: {collection_cost: 1, days: 1}\nsources: [{id: Café, waste: 2}]\nstations: [{id: Rail yard}]\nlinks: {matrix: km.csv}");
    let result = desk.json("solve .", 0);
    assert_eq!(result["value"], 6.0);
    assert!(result["warnings"].to_string().contains("case"));
}

#[test]
fn names_may_repeat_and_words_may_stand_for_empty_cells() {
    let desk = crate::desk::Desk::new();
    desk.write("s.csv", "name,x,y,waste\nmarket,1,0,2\nmarket,2,0,NC\n");
    let with = |keys: &str| {
        desk.write("instance.yaml", format!("model: station-placement\nparameters: {{collection_cost: 1, days: 1}}\nstations: [{{id: s, x: 0, y: 0}}]\nsources: {{file: s.csv, {keys}}}"))
    };
    with("empty: [NC], defaults: {waste: 5}");
    let result = desk.json("solve .", 0);
    assert_eq!((&result["value"], &result["plan"]["assignments"][1]["source"]), (&12.0.into(), &"market (2)".into()));
    assert!(result["warnings"].to_string().contains("repeat a name"));
    with("defaults: {waste: 5}");
    assert!(desk.refusal("solve .").contains("`empty:`"));
    with("empty: NC, defaults: {waste: 5}, columns: {id: name}");
    assert!(desk.refusal("solve .").contains("repeated"));
}

#[test]
fn a_whole_number_matches_itself_with_decimals() {
    let shape =
        "{file: t.csv, where: {year: 2025}, join: {file: p.csv, key: id}}\nlinks: [{from: 12.00, to: s, cost: 1}]";
    let desk = desk_with(shape, "id,year,waste\n11,2025.0,10\n12,2025.0,7\n13,2024.0,1\n");
    desk.write("p.csv", "id,x,y\n11.0,3,0\n12.0,4,0\n110,9,9\n");
    let result = desk.json("solve .", 0);
    assert_eq!((sources(&result), &result["value"]), (vec!["11", "12"], &37.0.into()));
    desk.write("p.csv", "id,x,y\n11.5,3,0\n12.0,4,0\n");
    assert_says(&desk.refusal("solve ."), &["`11` has no partner"]);
}

#[test]
fn where_applies_before_a_row_is_judged() {
    let shape = "{file: t.csv, where: {year: 2025}}";
    let desk = desk_with(shape, "id;year;x;y;waste\na;2025;1;0;2.5\nb;2024;1,5;0,5;2,5;more\nSource: the census\n");
    let result = desk.json("solve .", 0);
    assert_eq!((&result["value"], &result["warnings"]), (&2.5.into(), &serde_json::json!([])));
    // A separator too many has moved the year, so the row cannot be said to fail.
    let desk = desk_with(shape, "id,year,x,y,waste\na,2025,1,0,2\nOak, upper,2025,1,0,2\n");
    assert_says(&desk.refusal("solve ."), &["line 3", "more cells"]);

    for own in ["id,x,y\na,2,0\n", "id,x,y,year\na,2,0,2025\n"] {
        let desk = desk_with("{file: t.csv, where: {year: 2025}, join: {file: w.csv, key: id}}", own);
        desk.write("w.csv", "id,year,waste\na,2023,n/a\na,2024,1\na,2025,3\n");
        assert_eq!(desk.json("solve .", 0)["value"], 6.0);
    }
    let desk =
        desk_with("{file: t.csv, where: {kind: [town, vilage]}}", "id,kind,x,y,waste\na,town,1,0,2\nb,Town,1,0,2\n");
    assert_says(&warnings(&desk), &["rows with `Town` were left out", "no row has `vilage`"]);
}

#[test]
fn a_matrix_takes_empty_words_and_remarks() {
    let desk = desk_with("t.csv\nlinks: {matrix: m.csv, empty: [x, 9999]}", "id,x,y,waste\na,3,4,1\nb,0,1,10\n");
    for matrix in [
        ",s,a\na,7,x\nb,9999,x\n",
        "from,s,Remarks\na,7,by the bridge\nb,x,\nSurveyed in May,,\n",
        ",km\nto,s\nfrom,\na,7\nb,x\n",
        "s,from\n7,a\nx,b\n",
        "District,code,s\nNorth,a,7\nSouth,b,x\n",
    ] {
        desk.write("m.csv", matrix);
        assert_eq!(desk.json("solve .", 0)["value"], 7.0 + 10.0, "{matrix}");
    }
    desk.write("m.csv", ",s,ss\na,7,2\nb,1,3\n");
    assert_says(&desk.refusal("solve ."), &["line 1, column 3", "no table has the id `ss`"]);
    desk.write("m.csv", ",s\na,7\nb,-\n");
    assert_says(&desk.refusal("solve ."), &["line 3, column 2", "`empty:`"]);
}
