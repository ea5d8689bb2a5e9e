//! Making an instance from an instance file, a MILP file or a draft.

use std::path::Path;
use std::sync::Arc;

use wasteopt_base::{Error, Remarks, Result};
use wasteopt_data::{Draft, Reading, hash_text, read_unpacked};
use wasteopt_solver::program::file::Format;

use super::erased::Erased;
use super::instance::{Instance, hash_with_senses, when_needed};
use super::models::Models;
use super::origin::{Input, Origin, Validated};
use crate::models::mop::Mop;

impl Instance {
    /// Reads a YAML file, a folder that holds `instance.yaml`, or a `.mop`, `.mps` or `.lp` file, also as `.gz`.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        Models::default().load(path, &[])
    }

    /// Validates an instance that was put together in code. Its rows are taken as they are, within the limits on a
    /// table's rows, columns and cells. An error names the table, the row, counted from 1, and the column.
    pub fn build(draft: &Draft) -> Result<Self> {
        Models::default().build(draft)
    }
}

impl Models {
    /// As [`Instance::load`], with pairs such as `("stations.capacity", "120%")` applied as `--set` does.
    pub fn load(&self, path: impl AsRef<Path>, overrides: &[(&str, &str)]) -> Result<Instance> {
        Origin::of_path(self, path.as_ref()).with(overrides).load()
    }

    /// As [`Instance::build`].
    pub fn build(&self, draft: &Draft) -> Result<Instance> {
        Origin::of_draft(self, draft).load()
    }
}

impl Origin {
    pub fn load(&self) -> Result<Instance> {
        if let Input::Path(path) = &self.input
            && let Some(format) = Format::of(path)
            && !path.is_dir()
        {
            return self.load_milp(path, format);
        }
        let (model, Validated { name, tables, .. }) =
            self.read(|validated| (validated.model.read)(&validated.tables))?;
        Ok(Instance {
            model,
            geography: Some(tables.geography().clone()),
            speed: tables.optional("speed"),
            milp: None,
            name,
            origin: Arc::new(self.clone()),
            remarks: tables.remarks(),
            reading: tables.reading(),
            particulars: Arc::new(tables.particulars()),
            hash: when_needed(move || tables.hash()),
        })
    }

    fn load_milp(&self, path: &Path, format: Format) -> Result<Instance> {
        if !self.overrides.is_empty() {
            return Err(Error::input("a .mop, .mps or .lp file has no parameters to set"));
        }
        let mut remarks = Remarks::default();
        let text = read_unpacked(path, &mut remarks)?;
        let contents = format.read(&text, &path.display().to_string(), &mut remarks)?;
        let name = contents.name.clone();
        let is_rearranged = contents.is_rearranged;
        let mop = Mop::new(contents);
        let mut hash = hash_text(&text);
        if is_rearranged {
            // A front that was saved with the objectives in another order or sense must not be resumed.
            hash = hash_with_senses(&hash, &mop);
        }
        Ok(Instance {
            model: Arc::new(Erased::new(mop.clone())),
            milp: Some(mop),
            geography: None,
            speed: None,
            name,
            origin: Arc::new(self.clone()),
            remarks,
            reading: Reading::default(),
            particulars: Arc::default(),
            hash: when_needed(move || hash),
        })
    }
}
