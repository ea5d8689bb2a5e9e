//! What the functions that write files have in common.

use std::path::{Path, PathBuf};

use serde::{Serialize, Serializer};
use wasteopt_base::{Error, Result};

/// What was written. It serialises as `--json` prints it for `new`, `generate`, `import`, `export` and `report`.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Written {
    /// The file or, of several, the main one.
    #[serde(serialize_with = "as_shown")]
    pub file: PathBuf,
    /// What its user should know.
    pub warnings: Vec<String>,
}

/// A path that is not UTF-8 would otherwise fail to serialise.
fn as_shown<S: Serializer>(path: &Path, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(&path.display())
}

pub fn refuse_if_file(folder: &Path) -> Result<()> {
    if folder.exists() && !folder.is_dir() {
        return Err(Error::at(folder.display(), "--out needs a folder, and this is a file"));
    }
    Ok(())
}
