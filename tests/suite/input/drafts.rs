//! A draft is taken as it is, and means what the files that it writes mean.

use serde_json::{Value, json};
use wasteopt::extend::{Field, Kind, Schema, TableSpec};
use wasteopt::{Draft, ErrorKind, Instance};
use wasteopt_data::Document;

use crate::desk::Desk;
use crate::support::{Dice, assert_says, cases, check, solve};

/// A column of each sort, none of which needs a value.
const SCHEMA: Schema = Schema::new(
    &[Field::new("rate", Kind::Number, ""), Field::new("label", Kind::Text, "")],
    &[TableSpec::new(
        "things",
        &[
            Field::ID,
            Field::new("text", Kind::Text, ""),
            Field::new("number", Kind::Number, ""),
            Field::new("count", Kind::Count, "").or(1.0),
            Field::new("flag", Kind::FLAG, ""),
            Field::new("rate", Kind::Number, "").shared(),
        ],
    )],
);
const COLUMNS: [&str; 8] = ["id", "text", "number", "count", "flag", "rate", "extra", "extra_cost"];

/// The hash and the warnings, or the faults; the messages without their places, which differ by format.
type Outcome = Result<(String, Vec<String>), Vec<String>>;

fn outcome(document: wasteopt::Result<Document>) -> Outcome {
    let without_places = |message: &str| {
        let (_, problem) = message.split_once(": ").unwrap();
        problem.split("it is also at").next().unwrap().to_owned()
    };
    match document.and_then(|document| document.tables(&SCHEMA, &[])) {
        Ok(tables) => Ok((tables.hash(), tables.remarks().warnings.iter().map(|line| without_places(line)).collect())),
        Err(error) => Err(error.to_string().lines().map(without_places).collect()),
    }
}

fn from_yaml(draft: &Draft) -> Outcome {
    outcome(Document::open(&Desk::new().write("instance.yaml", draft.to_yaml())))
}

/// A desk with the instance file and the CSV tables that a draft writes.
fn written(draft: &Draft) -> Desk {
    let desk = Desk::new();
    for (name, content) in draft.files(&SCHEMA) {
        desk.write(&name, content);
    }
    desk
}

/// Returns whether the draft is valid. The faults of a CSV file also name cures, so they are only counted.
#[track_caller]
fn assert_equals_its_files(draft: &Draft) -> bool {
    let built = outcome(Document::of(draft));
    assert_eq!(built, from_yaml(draft), "{}", draft.to_yaml());
    let from_csv = outcome(Document::open(&written(draft).path("")));
    assert_eq!(built.as_ref().map_err(Vec::len), from_csv.as_ref().map_err(Vec::len), "{}", draft.to_yaml());
    built.is_ok()
}

fn awkward_values() -> Vec<Value> {
    let texts = [
        "007", "NO", "null", "~", "true", "FALSE", "", " ", " a ", "12", "1.5", "1e3", "50%", "-0", "1 000", "NaN",
        "1e999", "a: b", "a,b", "# 1", "\"a\"", "a\nb", "=1+1", "é香", "[1]", "*a",
    ];
    let reals = [0.0, -0.0, 7.0, 0.1 + 0.2, 1.234, -2.5, 1e18, 1.000_000_1e18, f64::MAX, 1e-300, 5e-324, f64::NAN];
    let wholes = [0, 7, -7, (1 << 53) + 1, i64::MIN];
    let others = [json!(u64::MAX), json!(true), json!(false), Value::Null];
    let values = texts.map(Value::from).into_iter().chain(reals.map(Value::from));
    values.chain(wholes.map(Value::from)).chain(others).collect()
}

#[test]
fn an_awkward_cell_counts_as_in_a_file() {
    let mut validities = Vec::new();
    for value in awkward_values() {
        for column in COLUMNS {
            let mut row = json!({"id": "b", "number": 2});
            row[column] = value.clone();
            let draft = Draft::new("any").parameter("rate", 3).rows("things", [json!({"id": "a", "rate": 1}), row]);
            validities.push(assert_equals_its_files(&draft));
        }
        for parameter in ["rate", "label"] {
            let draft = Draft::new("any").parameter(parameter, value.clone()).rows("things", [json!("a")]);
            validities.push(assert_equals_its_files(&draft));
        }
    }
    assert!(validities.contains(&true) && validities.contains(&false));
}

#[test]
fn rows_with_any_cells_in_any_order_count_as_in_a_file() {
    let values = awkward_values();
    let mut valid = 0;
    for mut dice in cases(100).map(Dice::new) {
        let mut draft = Draft::new("any").rows("things", [json!({"number": 1, "id": "first"})]);
        for row in 0..dice.int(1, 5) {
            let mut cells = Vec::new();
            for _ in 0..dice.int(0, 4) {
                let column = dice.pick(&COLUMNS);
                let is_numeric = ["number", "count", "rate"].contains(&column);
                cells.push((column, if is_numeric && dice.chance(0.8) { json!(row) } else { dice.pick(&values) }));
            }
            if dice.chance(0.9) {
                cells.insert(dice.int(0, cells.len()), ("id", json!(row)));
            }
            draft = draft.row("things", cells);
        }
        valid += usize::from(assert_equals_its_files(&draft));
    }
    assert!(valid >= 20, "{valid}");
}

#[test]
fn cells_keep_their_exact_values() {
    let rows = [
        json!({"id": "007", "number": 0.1 + 0.2, "flag": true}),
        json!({"id": 7, "number": 5e-324, "text": 7.5}),
        json!({"id": "NO", "number": "1e18", "text": false, "count": null}),
    ];
    let tables = Document::of(&Draft::new("any").rows("things", rows)).unwrap().tables(&SCHEMA, &[]).unwrap();
    let read: Vec<Value> = tables.table("things").rows().map(|row| row.to_record().into()).collect();
    let expected = [
        json!({"id": "007", "number": 0.300_000_000_000_000_04, "count": 1.0, "flag": "true"}),
        json!({"id": "7", "text": "7.5", "number": 5e-324, "count": 1.0}),
        json!({"id": "NO", "text": "false", "number": 1e18, "count": 1.0}),
    ];
    assert_eq!(read, expected);
}

#[test]
fn a_nested_value_is_refused_as_in_the_instance_file() {
    for value in [json!([]), json!([1, 2]), json!({"a": {"b": 1}})] {
        let in_parameter = Draft::new("any").parameter("rate", value.clone()).rows("things", [json!("a")]);
        let in_cells =
            COLUMNS.map(|column| Draft::new("any").row("things", [("id", json!("a")), (column, value.clone())]));
        for draft in in_cells.into_iter().chain([in_parameter]) {
            assert_eq!(outcome(Document::of(&draft)), Err(vec!["expected a single value here".to_owned()]));
            assert_eq!(outcome(Document::of(&draft)), from_yaml(&draft));
        }
    }
}

/// One station at the origin, so that the cost is Σ waste · distance.
fn town() -> Draft {
    Draft::new("station-placement")
        .parameters([("days", 1.0), ("collection_cost", 1.0)])
        .rows("stations", [json!({"id": "s", "x": 0, "y": 0})])
        .rows("sources", [json!({"id": "a", "x": 3, "y": 4, "waste": 2})])
}

fn refusal(draft: &Draft) -> String {
    Instance::build(draft).unwrap_err().to_string()
}

#[test]
fn a_built_instance_has_the_hash_of_its_files() {
    let draft = town()
        .rows("sources", [json!({"waste": "1e-3", "id": "007", "y": 0.1, "x": -0.0})])
        .rows("links", [json!({"from": 7, "to": "s", "distance": 1.234})]);
    let built = solve(&Instance::build(&draft).unwrap(), |_| {});
    let loaded = solve(&Instance::load(written(&draft).path("")).unwrap(), |_| {});
    assert_eq!(built.value, Some(2.0 * 5.0 + 1e-3 * 1.234));
    assert!(built.run["input_hash"].is_string());
    assert_eq!(built.run["input_hash"], loaded.run["input_hash"]);
    assert_says(&built.warnings[0], &["table `links`: ids that differ only in leading zeros"]);
}

#[test]
fn an_error_names_the_table_the_row_and_the_column() {
    // The empty row is skipped, and counted.
    let rows = [json!({}), json!({"id": "b", "x": 0, "y": 0, "waste": -2}), json!({"id": "a", "x": "far", "y": 0})];
    let expected = [
        "instance, table `sources`, row 3, column `waste`: it must be 0 or more, not -2",
        "instance, table `sources`, row 4, column `x`: `far` is not a number",
        "instance, table `sources`, row 4, column `id`: `a` is repeated; it is also at instance, \
         table `sources`, row 1",
    ];
    assert_eq!(refusal(&town().rows("sources", rows)), expected.join("\n"));

    let nested = town().rows("stations", [json!({"id": "t", "x": [1, 2], "y": 0})]);
    assert_says(&refusal(&nested), &["table `stations`, row 2, column `x`: expected a single value"]);
    let stray = town().rows("links", [json!({"from": "a", "to": "nowhere", "distance": 1})]);
    assert_says(&refusal(&stray), &["table `links`, row 1, column `to`: no table has the id `nowhere`"]);
    assert_says(&refusal(&town().parameter("days", -1)), &["instance, parameters: `days`: it must be more than 0"]);
    assert_says(&refusal(&town().rows("sorces", [json!("b")])), &["did you mean `sources`?"]);
    assert_says(&refusal(&town().rows("name", [json!("b")])), &["`name` is given twice"]);
}

#[test]
fn a_clone_keeps_its_own_rows() {
    let first = town();
    let second = first.clone().rows("sources", [json!({"id": "b", "x": 0, "y": 1, "waste": 1})]);
    let values = [first, second].map(|draft| solve(&Instance::build(&draft).unwrap(), |_| {}).value);
    assert_eq!(values, [Some(10.0), Some(11.0)]);
}

#[test]
fn a_draft_of_over_a_million_values_is_built() {
    const SIDE: usize = 410;
    let cost = |source: usize, station: usize| (source * SIDE + station) as f64 / 8.0;
    let mut draft = Draft::new("station-placement")
        .parameter("days", 1)
        .rows("sources", (0..SIDE).map(|source| json!({"id": format!("p{source}"), "waste": 1})))
        .rows("stations", (0..SIDE).map(|station| json!(format!("s{station}"))));
    let mut values = 0;
    for source in 0..SIDE {
        for station in 0..SIDE {
            let cells = [
                ("from", format!("p{source}").into()),
                ("to", format!("s{station}").into()),
                ("cost", cost(source, station).into()),
                ("distance", 2.into()),
                ("emissions", 3.into()),
                ("time", 4.into()),
            ];
            values += cells.len();
            draft = draft.row("links", cells);
        }
    }
    assert!(values > 1_000_000);

    let assignment = |at: usize| json!({"source": format!("p{at}"), "station": format!("s{at}")});
    let plan = json!({
        "stations": (0..SIDE).map(|at| json!({"id": format!("s{at}")})).collect::<Value>(),
        "assignments": (0..SIDE).map(assignment).collect::<Value>(),
    });
    let verdict = check(&Instance::build(&draft).unwrap(), &plan);
    assert!(verdict.valid, "{:?}", verdict.violations);
    assert_eq!(verdict.objectives["cost"], (0..SIDE).map(|at| cost(at, at)).sum::<f64>());
}

#[test]
fn a_table_past_a_limit_is_refused() {
    let with_row_of = |columns: usize| {
        let names: Vec<String> = (0..columns).map(|column| format!("c{column}")).collect();
        town().row("landfills", names.iter().map(|name| (name.as_str(), json!(1))))
    };
    let empty_rows = |count: usize| std::iter::repeat_n(json!({}), count);
    for (draft, limit) in [
        (with_row_of(16_385), "16384 columns"),
        (with_row_of(10_000).rows("landfills", empty_rows(3000)), "30000000 cells"),
        (town().rows("landfills", empty_rows(5_000_001)), "5000000 rows"),
    ] {
        let error = Instance::build(&draft).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::TooLarge);
        assert_eq!(error.to_string(), format!("instance, table `landfills`: the table is over the limit of {limit}"));
    }
}
