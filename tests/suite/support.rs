//! What the tests share.

use std::path::{Path, PathBuf};

use serde_json::Value;
use wasteopt::{CheckOptions, Draft, Instance, Models, Options, Solution, Verdict};
pub use wasteopt_dice::{Dice, cases};

pub const MODELS: [&str; 6] =
    ["station-placement", "station-sizing", "underground", "three-stage", "routing", "collection"];

pub fn near(a: f64, b: f64) -> bool {
    (a - b).abs() <= 2e-6 * a.abs().max(b.abs()).max(1.0)
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64) {
    assert!(near(found, expected), "{found} is not {expected}");
}

/// One thread, so that every run repeats, and no hurry.
pub fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    (options.threads, options.time_limit) = (Some(1), Some(300.0));
    change(&mut options);
    options
}

/// An instance as a JSON object with the keys of an instance file.
pub fn draft(document: &Value) -> Draft {
    let mut draft = Draft::new(document["model"].as_str().unwrap());
    for (name, value) in document["parameters"].as_object().into_iter().flatten() {
        draft = draft.parameter(name, value.clone());
    }
    let tables = document.as_object().unwrap().iter().filter_map(|(name, rows)| Some((name, rows.as_array()?)));
    tables.fold(draft, |draft, (name, rows)| draft.rows(name, rows.clone()))
}

#[track_caller]
pub fn build(document: &Value) -> Instance {
    Instance::build(&draft(document)).unwrap_or_else(|error| panic!("{error}\n{document}"))
}

pub fn generated(model: &str, size: &str, seed: u64) -> Instance {
    Instance::build(&Models::default().generate(model, Some(size), seed).unwrap()).unwrap()
}

pub fn solve(instance: &Instance, change: impl FnOnce(&mut Options)) -> Solution {
    instance.solve(&options(change)).unwrap()
}

pub fn check(instance: &Instance, plan: &Value) -> Verdict {
    instance.check(plan, &CheckOptions::default()).unwrap()
}

pub fn example(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("instances").join(name)
}

#[track_caller]
pub fn assert_says(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "{part:?} is not in {text:?}");
    }
}

/// Multiplies these parameters and columns wherever they stand in an instance.
pub fn multiply(value: &mut Value, names: &[&str], factor: f64) {
    match value {
        Value::Array(rows) => rows.iter_mut().for_each(|row| multiply(row, names, factor)),
        Value::Object(cells) => {
            for (name, cell) in cells {
                match cell.as_f64() {
                    Some(number) if names.contains(&name.as_str()) => *cell = (number * factor).into(),
                    _ => multiply(cell, names, factor),
                }
            }
        }
        _ => {}
    }
}
