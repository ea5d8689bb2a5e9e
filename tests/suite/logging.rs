//! `-v` and `--trace`.

use serde_json::Value;

use crate::desk::Desk;
use crate::support::assert_says;

fn log_of(desk: &Desk, line: &str) -> String {
    String::from_utf8(desk.run(line, 0).stderr).unwrap()
}

/// The header, and the cells of each row.
fn table(desk: &Desk, name: &str) -> (String, Vec<Vec<String>>) {
    let text = desk.read(name);
    let mut lines = text.trim_start_matches('\u{feff}').lines();
    let header = lines.next().unwrap().to_owned();
    (header, lines.map(|line| line.split(',').map(str::to_owned).collect()).collect())
}

fn column(rows: &[Vec<String>], position: usize) -> Vec<f64> {
    rows.iter().filter(|row| !row[position].is_empty()).map(|row| row[position].parse().unwrap()).collect()
}

#[test]
fn the_log_shows_phases_and_leaves_the_result_alone() {
    let desk = Desk::new();
    desk.run("new three-stage here", 0);
    let solve = "solve here --threads 1 --objective cost,emissions,impact";
    assert_eq!(log_of(&desk, solve), "");
    let phases = log_of(&desk, &format!("{solve} -v"));
    assert_says(&phases, &["solving for cost", "MILP took", "plan ", "bound ", "gap ", "breaking ties by emissions"]);
    assert!(log_of(&desk, &format!("-vv {solve}")).lines().count() > phases.lines().count());
    assert_eq!(desk.json(&format!("{solve} -vv"), 0)["plan"], desk.json(solve, 0)["plan"]);
}

#[test]
fn the_paper_formulation_goes_to_highs_even_where_our_own_tree_would_do() {
    let desk = Desk::new();
    desk.write(
        "pack.lp",
        "Maximize\n gain: 5 a + 4 b + 3 c\nSubject To\n room: 4 a + 3 b + 2 c <= 5\nBinaries\n a b c\nEnd\n",
    );
    for (formulation, asks_highs) in [("tight", false), ("paper", true)] {
        let mut solve = desk.command(&format!("solve pack.lp --json --threads 1 --formulation {formulation}"));
        let output = solve.env("WASTEOPT_SOLVER_LOG", formulation).output().unwrap();
        let result: Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!((result["status"].as_str(), result["value"].as_f64()), (Some("optimal"), Some(7.0)));
        let solver_log = std::fs::read_to_string(desk.path(formulation)).unwrap_or_default();
        assert_eq!(solver_log.contains("Solving report"), asks_highs, "{formulation}");
    }
}

#[test]
fn a_trace_closes_in_on_the_result_from_both_sides() {
    let desk = Desk::new();
    desk.run("generate station-sizing --size 60,12,2 --out here", 0);
    let result = desk.json("solve here --gap 1% --objective cost,nuisance --out result --trace result/trace.csv", 0);
    let (header, rows) = table(&desk, "result/trace.csv");
    assert_eq!(header, "seconds,objective,value,bound,gap");
    assert!(rows.len() > 2 && rows.iter().all(|row| row[1] == "cost"));
    assert!(column(&rows, 0).is_sorted());
    let (values, bounds) = (column(&rows, 2), column(&rows, 3));
    // Breaking ties may give up 10⁻⁹.
    assert!(values.is_sorted_by(|earlier, later| *later <= earlier * (1.0 + 1e-9)));
    assert!(bounds.is_sorted() && bounds.last() <= values.last());
    assert_eq!((values.last().copied(), bounds.last().copied()), (result["value"].as_f64(), result["bound"].as_f64()));

    desk.run("check here result --bound --gap 1% --trace checked.csv", 0);
    assert_eq!(column(&table(&desk, "checked.csv").1, 2).first().copied(), result["value"].as_f64());
}

#[test]
fn a_trace_keeps_the_sign_of_a_maximised_objective() {
    let desk = Desk::new();
    desk.write("pack.lp", "Maximize\n gain: 5 a + 4 b\nSubject To\n room: 4 a + 3 b <= 9\nGenerals\n a b\nEnd\n");
    desk.run("solve pack.lp --trace trace.csv", 0);
    let (_, rows) = table(&desk, "trace.csv");
    assert!(column(&rows, 2).iter().all(|value| (0.0..=12.0).contains(value)));
    assert!(column(&rows, 3).iter().all(|&bound| bound >= 12.0));
    assert_eq!(rows.last().unwrap()[1..4], ["gain", "12", "12"]);
}

#[test]
fn a_front_traces_its_points_and_its_tolerance() {
    let desk = Desk::new();
    desk.run("new three-stage here", 0);
    let front = desk.json("front here --tolerance 0.2 --trace front.csv", 0);
    let (header, rows) = table(&desk, "front.csv");
    assert_eq!(header, "seconds,points,tolerance");
    assert_eq!(*column(&rows, 1).last().unwrap() as usize, front["points"].as_array().unwrap().len());
    assert!(*column(&rows, 2).last().unwrap() <= 0.2);
}

#[test]
fn a_trace_overwrites_neither_input_nor_result_and_its_failure_costs_no_result() {
    let desk = Desk::new();
    desk.run("new three-stage here", 0);
    let before = desk.files("here");
    assert_says(&desk.refusal("solve here --trace here/sources.csv"), &["is an input"]);
    assert_says(&desk.refusal("solve here --trace here"), &["this is a folder"]);
    assert_says(&desk.refusal("solve here --out result --trace ./result/flows.csv"), &["must begin with `trace`"]);
    assert_eq!(desk.files("here"), before);
    assert_eq!(desk.json("solve here --trace here/sources.csv/trace.csv", 1)["status"], "optimal");
}
