//! The files of a result folder. docs/reference.md says what each holds.

use std::path::Path;

use serde::Serialize;

pub const RESULT: &str = "result.json";
pub const REPORT: &str = "report.html";
/// What the report needs besides the result, so that it can be made again without the instance.
pub const VIEWS: &str = "views.json";
pub const JOURNAL: &str = "progress.jsonl";
pub const GEOJSON: &str = "plan.geojson";
pub const FRONT: &str = "front.csv";
/// Beside a given plan's result: the best plan found, its map, and how the two differ.
pub const BEST: &str = "best.json";
pub const BEST_GEOJSON: &str = "best.geojson";
pub const COMPARISON: &str = "comparison.json";
pub const MOVES: &str = "moves.csv";
pub const SWEEP: &str = "sweep.csv";

/// A file that is yet to be written.
pub struct NewFile {
    pub name: String,
    pub bytes: Vec<u8>,
}

impl NewFile {
    pub fn new(name: &str, content: impl Into<Vec<u8>>) -> Self {
        Self { name: name.to_owned(), bytes: content.into() }
    }

    pub fn json(name: &str, content: &impl Serialize) -> Self {
        Self::new(name, serde_json::to_vec(content).unwrap_or_default())
    }
}

/// The content of a plain file. Links and devices are never wasteopt's.
pub fn read_plain(path: &Path) -> Option<Vec<u8>> {
    if path.symlink_metadata().ok()?.is_file() { std::fs::read(path).ok() } else { None }
}
