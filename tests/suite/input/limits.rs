//! Input past a limit is refused, and a table at the limit is read, within 1 GB of memory.

use std::io::Write;
use std::process::Output;

use super::desk_with;
use crate::desk::Desk;
use crate::support::assert_says;

fn run_in_1_gb(desk: &Desk, line: &str) -> Output {
    desk.after("ulimit -v 1000000", line).output().unwrap()
}

#[track_caller]
fn assert_refused(desk: &Desk, line: &str, part: &str) {
    let output = run_in_1_gb(desk, line);
    assert_says(&String::from_utf8_lossy(&output.stderr), &["limit", part]);
    assert_eq!(output.status.code(), Some(2));
}

#[test]
fn yaml_that_nests_or_multiplies() {
    assert_refused(&desk_with(&("[".repeat(100) + &"]".repeat(100)), ""), "check .", "nested");
    let layers: String =
        (1..12).map(|layer| format!("\nk{layer}: &a{layer} [{}]", format!("*a{},", layer - 1).repeat(9))).collect();
    assert_refused(&desk_with(&format!("&a0 [x]{layers}"), ""), "check .", "aliases");
}

#[test]
fn files_that_are_too_large_too_wide_or_too_long() {
    let desk = desk_with("t.csv", ",".repeat(1_000_000));
    assert_refused(&desk, "check .", "columns");
    desk.write("t.csv", "1\n".repeat(5_100_000));
    assert_refused(&desk, "check .", "rows");
    std::fs::File::create(desk.path("t.csv")).unwrap().set_len(1 << 32).unwrap();
    assert_refused(&desk, "check .", "MiB");
}

#[test]
fn a_workbook_that_unpacks_without_end() {
    let desk = desk_with("t.csv", "");
    let mut archive = zip::ZipWriter::new(std::fs::File::create(desk.path("t.csv")).unwrap());
    archive
        .start_file("xl/sharedStrings.xml", zip::write::SimpleFileOptions::default().compression_level(Some(1)))
        .unwrap();
    (0..260).for_each(|_| archive.write_all(&vec![b' '; 1 << 20]).unwrap());
    archive.finish().unwrap();
    assert_refused(&desk, "check .", "unpacks");
}

#[test]
fn models_that_would_not_fit() {
    let desk = desk_with(
        "t.csv",
        format!("id,x,y,waste\n{}", (0..6000).map(|row| format!("{row},{},1,1\n", row % 90)).collect::<String>()),
    );
    desk.write(
        "pairs.yaml",
        "model: station-placement\nparameters: {collection_cost: 1}\nsources: t.csv\nstations: t.csv\n",
    );
    assert_refused(&desk, "check pairs.yaml", "pairs");
    desk.run("generate routing --size P15 --out large", 0);
    assert_refused(&desk, "export large --formulation paper --to large.mps", "MILP");
}

#[test]
fn a_table_at_the_row_limit_loads() {
    const ROWS: usize = 5_000_000;
    let rows: String = (0..ROWS).map(|row| format!("c{row},{},{},2\n", row % 90, row % 70)).collect();
    let output = run_in_1_gb(
        &desk_with("t.csv", format!("id,x,y,waste\n{rows}")),
        "check . --json --threads 1 --time-limit 900",
    );
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let verdict: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(verdict["understood"]["tables"]["sources"]["totals"]["waste"], 2.0 * ROWS as f64);
}

#[test]
fn a_number_past_the_limit() {
    for number in ["2e18", "1e999", "\"2,000,000,000,000,000,000\""] {
        let desk = desk_with("t.csv", format!("id,x,y,waste\na,1,0,{number}\n"));
        assert_says(&desk.refusal("check ."), &["line 2, column 4", "limit of 10¹⁸"]);
    }
    assert_says(&desk_with("t.csv", "id,x,y,waste\na,1,0,1\n").refusal("check . --set days=2e18"), &["limit of 10¹⁸"]);
}
