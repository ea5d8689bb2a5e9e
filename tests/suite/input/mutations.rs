//! No mutation of any input panics or hangs. `WASTEOPT_TEST_EFFORT` makes this a fuzzer.

use std::path::PathBuf;

use wasteopt::{CheckOptions, ErrorKind, Instance};

use crate::command::BENCHMARKS;
use crate::desk::Desk;
use crate::milp_files::EVERY_KIND;
use crate::support::{Dice, MODELS, cases, options};

const SPLINTERS: [&str; 24] = [
    "0",
    "-1",
    "1e18",
    "1e-300",
    "1e400",
    "NaN",
    "999999999",
    "0.5",
    "",
    ",",
    ";",
    "\n",
    "\"",
    ":",
    "[",
    "{",
    "}",
    "&a",
    "*a",
    "\0",
    "é",
    "\u{feff}",
    "null",
    " ",
];

fn mutated(dice: &mut Dice, text: &[u8]) -> Vec<u8> {
    let mut bytes = text.to_vec();
    for _ in 0..dice.int(1, 2) {
        let at = dice.int(0, bytes.len());
        let in_word = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'.';
        let word = at - bytes[..at].iter().rev().take_while(in_word).count()
            ..at + bytes[at..].iter().take_while(in_word).count();
        let (stretch, elsewhere) = (at..(at + dice.int(1, 40)).min(bytes.len()), dice.int(0, bytes.len()));
        let (range, with) = match dice.int(0, 9) {
            0 => (stretch, Vec::new()),
            1 => (elsewhere..elsewhere, bytes[stretch].to_vec()),
            2 => (at..bytes.len(), Vec::new()),
            3 => (at..(at + 1).min(bytes.len()), vec![dice.int(0, 255) as u8]),
            4 => (at..at, dice.pick(&SPLINTERS).into()),
            _ => (word, dice.pick(&SPLINTERS[..9]).into()),
        };
        bytes.splice(range, with);
    }
    bytes
}

/// Loads, and briefly solves what still loads.
fn attempt(path: PathBuf, culprit: &[u8]) {
    let outcome = std::panic::catch_unwind(|| {
        Instance::load(path).and_then(|instance| instance.solve(&options(|options| options.time_limit = Some(0.05))))
    });
    let is_sound = match outcome {
        Ok(Ok(solution)) => solution.warnings.iter().all(|warning| !warning.contains("thread failed")),
        Ok(Err(error)) => error.kind() != ErrorKind::Internal,
        Err(_) => false,
    };
    assert!(is_sound, "{}", String::from_utf8_lossy(culprit));
}

#[test]
fn of_instances_and_their_tables() {
    let desk = Desk::new();
    for model in MODELS {
        desk.run(&format!("new {model} {model}"), 0);
        let mut files: Vec<PathBuf> =
            std::fs::read_dir(desk.path(model)).unwrap().map(|entry| entry.unwrap().path()).collect();
        files.sort();
        for mut dice in cases(120).map(Dice::new) {
            let file = dice.pick(&files);
            let original = std::fs::read_to_string(&file).unwrap();
            let bare: String =
                original.lines().map(|line| line.split('#').next().unwrap().trim_end().to_owned() + "\n").collect();
            let changed = mutated(&mut dice, bare.as_bytes());
            std::fs::write(&file, &changed).unwrap();
            attempt(desk.path(model), &changed);
            std::fs::write(&file, original).unwrap();
        }
    }
}

#[test]
fn of_plans() {
    let desk = Desk::new();
    for model in MODELS {
        desk.run(&format!("new {model} {model}"), 0);
        let (instance, plan) =
            (Instance::load(desk.path(model)).unwrap(), desk.json(&format!("solve {model}"), 0)["plan"].to_string());
        for mut dice in cases(400).map(Dice::new) {
            let Ok(changed) = serde_json::from_slice::<serde_json::Value>(&mutated(&mut dice, plan.as_bytes())) else {
                continue;
            };
            let mut asked = CheckOptions::default();
            (asked.complete, asked.solve) = (dice.chance(0.2), options(|options| options.time_limit = Some(0.05)));
            assert!(
                instance.check(&changed, &asked).err().is_none_or(|error| error.kind() != ErrorKind::Internal),
                "{changed}"
            );
        }
    }
}

#[test]
fn of_milp_files() {
    let desk = Desk::new();
    for changed in cases(600).map(|seed| mutated(&mut Dice::new(seed), EVERY_KIND.as_bytes())) {
        attempt(desk.write("changed.mop", &changed), &changed);
    }
}

#[test]
fn of_benchmark_files() {
    let desk = Desk::new();
    for (seed, (format, text, _)) in cases(300).zip(BENCHMARKS.into_iter().cycle()) {
        desk.write("file.txt", mutated(&mut Dice::new(seed), text.as_bytes()));
        let output = desk.command(&format!("import {format} file.txt --out {seed}")).output().unwrap();
        assert!(
            matches!(output.status.code(), Some(0 | 2)),
            "seed {seed}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
    }
}
