//! Input past a limit is refused, within 1 GB of memory.

use std::io::Write;
use std::process::Command;

use super::desk_with;
use crate::desk::Desk;
use crate::support::assert_says;

#[track_caller]
fn assert_refused(desk: &Desk, line: &str, part: &str) {
    let capped = format!("ulimit -v 1000000; exec '{}' {line}", env!("CARGO_BIN_EXE_wasteopt"));
    let output = Command::new("sh").args(["-c", &capped]).current_dir(desk.path("")).output().unwrap();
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
