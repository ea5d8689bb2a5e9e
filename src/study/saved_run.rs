//! A finished run of a sweep, kept in a file that is named after its question.

use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde_json::{Value, json};
use wasteopt_base::{Remarks, Result, files};
use wasteopt_data::{hash_text, read_json};

use crate::solve::Solution;

/// The digits of the question's hash that name the file.
const NAME_DIGITS: usize = 24;

pub struct SavedRun {
    path: PathBuf,
    question: Value,
}

pub enum Saved {
    Trusted(Box<Solution>),
    /// Its seal is missing or does not fit, so only its plan is of use. That is null if it had none.
    Untrusted {
        plan: Value,
    },
}

impl SavedRun {
    pub fn new(folder: &Path, question: Value) -> Self {
        let name = format!("{}.json", &hash_text(&question.to_string())[..NAME_DIGITS]);
        Self { path: folder.join("runs").join(name), question }
    }

    pub fn read(&self) -> Option<Saved> {
        let mut record: Value = read_json(&self.path, &mut Remarks::default()).ok()?;
        let is_trusted = files::unseal(&mut record, &self.question);
        match Solution::deserialize(&record) {
            Ok(solution) if is_trusted => Some(Saved::Trusted(Box::new(solution))),
            _ => Some(Saved::Untrusted { plan: record["plan"].clone() }),
        }
    }

    pub fn write(&self, solution: &Solution, inputs: &[PathBuf]) -> Result<()> {
        files::write(&self.path, files::sealed(json!(solution), &self.question).as_bytes(), inputs)
    }
}
