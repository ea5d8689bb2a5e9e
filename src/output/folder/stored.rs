//! Reading a result back, with what its page needs.

use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde_json::Value;
use wasteopt_base::{Error, Remarks, Result};
use wasteopt_data::{FORMAT, read_json};

use super::file::{RESULT, VIEWS};
use crate::output::views::Views;

pub struct Stored {
    pub file: PathBuf,
    pub result: Value,
    /// Empty if the result is not in a folder with its views.
    pub views: Views,
    pub remarks: Remarks,
}

impl Stored {
    /// `path` is a result's folder, or a result as a file.
    pub fn read(path: &Path) -> Result<Self> {
        let file = if path.is_dir() { path.join(RESULT) } else { path.to_owned() };
        let mut remarks = Remarks::default();
        let result: Value = read_json(&file, &mut remarks)?;
        if result["format"] != FORMAT {
            return Err(Error::at(file.display(), format!("this is not a result of format {FORMAT}")));
        }
        let views_file = Some(file.with_file_name(VIEWS)).filter(|views| file.ends_with(RESULT) && views.exists());
        let views = views_file.map(|views| read_json(&views, &mut remarks)).transpose()?.unwrap_or_default();
        Ok(Self { file, result, views, remarks })
    }

    pub fn has(&self, field: &str) -> bool {
        self.result.get(field).is_some()
    }

    pub fn parse<T: DeserializeOwned>(&self) -> Result<T> {
        T::deserialize(&self.result).map_err(|cause| Error::at(self.file.display(), cause))
    }
}
