//! A front to be scored, as a program gives it.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::rows::Rows;
use crate::front::Front;
use crate::solve::Solution;

/// A front or a reference for [`score`](crate::score()): a file, rows of numbers, or a [`Front`] or [`Solution`].
///
/// It is read and validated when it is scored.
#[derive(Clone, Debug)]
pub struct Points {
    pub(super) name: Option<String>,
    pub(super) given: Given,
}

#[derive(Clone, Debug)]
pub(super) enum Given {
    File(PathBuf),
    Rows(Rows),
    /// The fields of a result that scoring reads.
    Result(Value),
}

impl Points {
    /// Any file or folder that the command takes: a result, a table, or a bare list of numbers.
    pub fn file(path: impl AsRef<Path>) -> Self {
        Self { name: None, given: Given::File(path.as_ref().to_owned()) }
    }

    /// One row for each point, with a value for each of `objectives`.
    ///
    /// If `objectives` is empty, the values are in the order of the reference's.
    pub fn rows(objectives: &[&str], rows: impl IntoIterator<Item = impl AsRef<[f64]>>) -> Self {
        let names = objectives.iter().map(|&name| name.to_owned()).collect();
        let vectors = rows.into_iter().map(|row| row.as_ref().to_vec()).collect();
        Self { name: None, given: Given::Rows(Rows { names, vectors }) }
    }

    /// Sets the name that scores and errors show. Without one it is the file's, or `front 1`, `front 2` and so on.
    pub fn name(self, name: &str) -> Self {
        Self { name: Some(name.to_owned()), ..self }
    }
}

/// With its senses, its time and its guarantee.
impl From<&Front> for Points {
    fn from(front: &Front) -> Self {
        let points: Vec<Value> = front.points.iter().map(|point| json!({"objectives": point.objectives})).collect();
        let result =
            json!({"senses": front.senses, "tolerance": front.tolerance, "seconds": front.seconds, "points": points});
        Self { name: None, given: Given::Result(result) }
    }
}

/// Its one point, or none if it has no plan.
impl From<&Solution> for Points {
    fn from(solution: &Solution) -> Self {
        let result = json!({"objectives": solution.objectives, "seconds": solution.seconds});
        Self { name: None, given: Given::Result(result) }
    }
}
