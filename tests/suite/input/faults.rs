//! Errors name file, line and column; what is only odd draws a warning.

use super::{desk_with, sources};
use crate::desk::Desk;
use crate::support::assert_says;

#[test]
fn all_bad_rows_are_reported_at_once() {
    let table = "id,x,y,waste\n\na,1,0,n/a\nb,1,0,-4\n\"c\nd\",NaN,0,1\na,1,,inf\n";
    let message = desk_with("t.csv", table).refusal("solve .");
    assert_says(
        &message,
        &[
            "t.csv, line 3, column 4",
            "line 4, column 4",
            "line 5, column 2",
            "line 7, column 3",
            "line 7, column 4",
            "`a` is repeated",
        ],
    );
    assert_says(&desk_with("t.csv", "id,x,y,waste\na,1,0,\n").refusal("solve ."), &["line 2, column 4"]);
    assert_says(
        &desk_with(
            "t.csv",
            format!("id,x,y,waste\n{}", (0..70).map(|row| format!("{row},1,0,x\n")).collect::<String>()),
        )
        .refusal("solve ."),
        &["line 51,", "20 more"],
    );
}

#[test]
fn a_broken_table_is_not_read_in_part() {
    for (table, parts) in [
        ("id,x,y,waste\na,1,0,2,5\n", ["line 2, column 5", "more cells"]),
        ("id,x,y,waste,note\na,1,0,2,\"open\nb,1,0,2,\n", ["line 2", "never closed"]),
        ("id,x,y,waste,waste\na,1,0,2,3\n", ["line 1, column 5", "two columns"]),
        ("id,x,waste\na,1,2\n", ["line 1", "no column `y`"]),
        ("id,x,y,waste\n", ["line 5", "no rows"]),
        ("id,lon,lat,waste\na,22.2,113.5,2\n", ["line 2, column 3", "swapped"]),
    ] {
        assert_says(&desk_with("t.csv", table).refusal("solve ."), &parts);
    }
}

#[test]
fn the_instance_file_is_held_to_its_keys() {
    for (rest, parts) in [
        ("t.csv\nlandfils: t.csv", ["instance.yaml, line 6, column 1", "did you mean `landfills`"]),
        ("{file: t.csv, colums: {}}", ["line 5, column 24", "did you mean `columns`"]),
        ("{file: t.csv, columns: {waste: wast}}", ["line 5, column 41", "did you mean `waste`"]),
        ("missing.csv", ["line 5, column 10", "missing.csv"]),
        ("[{id: a, x: 1, y: 0, waste: lots}]", ["line 5, column 38", "`lots` is not a number"]),
        ("t.csv\nsources: t.csv", ["line 6", "twice"]),
        ("[unclosed", ["instance.yaml, line", "column"]),
        ("t.csv\nlinks: [{from: a, to: nobody, cost: 1}]", ["line 6, column 23", "nobody"]),
    ] {
        assert_says(&desk_with(rest, "id,x,y,waste\na,1,0,2\n").refusal("solve ."), &parts);
    }
}

#[test]
fn a_row_of_totals_is_left_out_or_pointed_at() {
    let result = desk_with("t.csv", "id,x,y,waste\na,1,0,2\nb,1,0,3\nTotale,,,5\n").json("solve .", 0);
    assert_eq!(sources(&result), ["a", "b"]);
    assert_says(&result["warnings"].to_string(), &["line 4", "totals"]);
    let rows: String = (1..=6).map(|row| format!("r{row},1,0,{row}\n")).collect();
    assert_says(
        &desk_with("t.csv", format!("id,x,y,waste\n{rows}Region,1,0,21\n")).json("check .", 0)["warnings"].to_string(),
        &["`Region` looks like a row of totals"],
    );
}

#[test]
fn what_is_probably_a_slip_draws_a_warning() {
    let desk = Desk::new();
    let rows: String = (0..8).map(|row| format!("p{row},113.5{row},22.2{row},1\n")).collect();
    let warnings = |table: String, rest: &str| {
        desk.write("t.csv", table);
        desk.write(
            "instance.yaml",
            format!(
                "model: station-placement\nparameters: {{collection_cost: 1}}\nsources: t.csv\nstations: t.csv\n{rest}"
            ),
        );
        desk.json("check .", 0)["warnings"].to_string()
    };
    assert_eq!(warnings(format!("id,lon,lat,waste\n{rows}"), ""), "null");
    assert_says(
        &warnings(format!("id,lon,lat,waste\n{rows}odd,111.55,22.22,1\n"), ""),
        &["line 10: `odd`", "mistyped"],
    );
    assert_says(
        &warnings(format!("id,lon,lat,waste\n{}odd,22.2,13.5,1\n", rows.replace("113", "13")), ""),
        &["`odd`", "swapped"],
    );
    assert_says(
        &warnings("id,x,y,waste\na,512000,4930000,1\nb,518000,4941000,1\nc,530000,4935000,1\n".into(), ""),
        &["metres"],
    );
    assert_says(
        &warnings(format!("id,lon,lat,waste\n{rows}"), "links: [{from: p0, to: p1, distance: 1900}]"),
        &["metres", "lists 1 of the 56 pairs"],
    );
    assert_says(
        &warnings(format!("id,lon,lat,waste,capacty\n{}", rows.replace('\n', ",5\n")), ""),
        &["no column `capacity`", "capacty"],
    );
    desk.write("m.csv", format!(",p0\n{}", (0..7).map(|row| format!("p{row},2\n")).collect::<String>()));
    assert_says(&warnings(format!("id,lon,lat,waste\n{rows}"), "links: {matrix: m.csv}"), &["no row for p7"]);
}

#[test]
fn a_character_that_cannot_be_seen_is_pointed_at() {
    let table = ["id,x,y,waste\nForlì,1,0,2\nCafé,1,0,2\n".as_bytes(), b"Gr\xfcn,1,0,2\n"].concat();
    assert_says(&super::warnings(&desk_with("t.csv", table)), &["t.csv, line 4", "not UTF-8 like the others"]);
    let desk = desk_with("t.csv\nname:\u{a0}Riverside\nlandfills: t.csv", "");
    assert_says(&desk.refusal("solve ."), &["line 6", "no-break space"]);
}

#[test]
fn an_error_that_a_stray_byte_may_cause_names_it() {
    let table = ["id,x,y,waste\nForlì,1,0,2\nCafé,1,0,2\n".as_bytes(), b"Gr\xfcn,1,0,2\n"].concat();
    let desk = desk_with("t.csv\nlinks: [{from: Forlì, to: s, distance: 2}]", table);
    assert_says(
        &desk.refusal("check ."),
        &["no table has the id `Forlì`", "t.csv, line 4: a character here is not UTF-8"],
    );
}

#[test]
fn totals_of_links_are_left_out_if_they_add_up() {
    let desk_of = |links: &str, content: &str| {
        let desk = desk_with(&format!("t.csv\nlinks: {links}"), "id,x,y,waste\na,1,0,1\nb,1,0,10\n");
        desk.write("l.csv", content);
        desk
    };
    for (links, content, warning) in [
        ("l.csv", "from,to,distance\na,s,2\nb,s,3\nTotal,,5\n", "line 4: this row holds the totals"),
        ("{matrix: l.csv}", ",s\na,2\nb,3\nTotal,5\n", "line 4: this row holds the totals"),
        ("{matrix: l.csv}", ",s,b,Grand Total\na,2,1,3\nb,3,0,3\nGrand Total,5,1,6\n", "column 4: this column holds"),
    ] {
        let result = desk_of(links, content).json("solve .", 0);
        assert_eq!(result["value"], 2.0 + 30.0, "{content}");
        assert_says(&result["warnings"].to_string(), &[warning]);
    }
    for (links, content, fault) in [
        ("l.csv", "from,to,distance\na,s,2\nb,s,3\nTotal,,6\n", "line 4, column 2 (to): the cell is empty"),
        ("l.csv", "from,to,distance\na,s,2\nb,s,3\nTotal,s,5\n", "no table has the id `Total`"),
        ("{matrix: l.csv}", ",s\na,2\nb,3\nTotal,6\n", "line 4, column 1: no table has the id `Total`"),
        ("{matrix: l.csv}", ",s,b,Total\na,2,1,9\nb,3,0,9\n", "line 1, column 4: no table has the id `Total`"),
        ("{matrix: l.csv}", "s,b\n2,1\n3,0\n", "`from` ids down its first column"),
    ] {
        assert_says(&desk_of(links, content).refusal("check ."), &[fault]);
    }
}
