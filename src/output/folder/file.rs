//! The files of a result folder. docs/reference.md says what each holds.

use std::path::Path;

pub const RESULT: &str = "result.json";
pub const REPORT: &str = "report.html";
/// What the report needs besides the result, so that it can be made again without the instance.
pub const VIEWS: &str = "views.json";
pub const JOURNAL: &str = "progress.jsonl";
pub const GEOJSON: &str = "plan.geojson";
pub const FRONT: &str = "front.csv";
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
}

/// The content of a plain file. Links and devices are never wasteopt's.
pub fn read_plain(path: &Path) -> Option<Vec<u8>> {
    if path.symlink_metadata().ok()?.is_file() { std::fs::read(path).ok() } else { None }
}
