//! The file, with its columns found by name.

use std::sync::Arc;

use wasteopt_base::Id;
use wasteopt_data::IdIndex;
use wasteopt_solver::program::file::{Contents, FileObjective};

#[derive(Clone)]
pub struct Mop {
    pub(super) contents: Arc<Contents>,
    /// The file's, in the senses that the user has asked for.
    pub(super) objectives: Vec<FileObjective>,
    pub(super) columns: Arc<[Id]>,
    pub(super) index: IdIndex,
}

impl Mop {
    pub fn new(contents: Contents) -> Self {
        let columns: Arc<[Id]> = contents.columns.iter().map(|name| name.as_str().into()).collect();
        Self {
            objectives: contents.objectives.clone(),
            index: IdIndex::new(columns.iter()),
            columns,
            contents: Arc::new(contents),
        }
    }
}
