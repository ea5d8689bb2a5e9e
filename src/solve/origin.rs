//! Where an instance comes from, so that it can be read again with other values.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use wasteopt_base::Result;
use wasteopt_data::{Document, Draft, Override, Tables};

use super::models::{Entry, Models};

#[derive(Clone)]
pub(super) enum Input {
    Path(PathBuf),
    Draft(Arc<Draft>),
}

/// An instance that is not yet read.
#[derive(Clone)]
pub struct Origin {
    models: Models,
    pub(super) input: Input,
    /// Keys and values as for `--set`, applied in this order.
    pub(super) overrides: Vec<(String, String)>,
}

/// An instance file that is validated against its model's schema, and that the model has not seen yet.
pub struct Validated<'a> {
    pub model: &'a Entry,
    pub name: String,
    pub tables: Tables,
}

impl Origin {
    pub fn of_path(models: &Models, path: &Path) -> Self {
        Self { models: models.clone(), input: Input::Path(path.to_owned()), overrides: Vec::new() }
    }

    pub fn of_draft(models: &Models, draft: &Draft) -> Self {
        Self { models: models.clone(), input: Input::Draft(Arc::new(draft.clone())), overrides: Vec::new() }
    }

    /// With `more` overrides after its own.
    pub fn with(&self, more: &[(impl AsRef<str>, impl AsRef<str>)]) -> Self {
        let mut origin = self.clone();
        origin.overrides.extend(more.iter().map(|(key, value)| (key.as_ref().to_owned(), value.as_ref().to_owned())));
        origin
    }

    pub fn validate(&self) -> Result<Validated<'_>> {
        let document = match &self.input {
            Input::Path(path) => Document::open(path)?,
            Input::Draft(draft) => Document::of(draft)?,
        };
        let model = &self.models.0[document.model(&self.models.names())?];
        let name = document.name()?;
        let overrides: Vec<Override> = self.overrides.iter().map(|(key, value)| Override::new(key, value)).collect();
        Ok(Validated { model, name, tables: document.tables(&model.schema, &overrides)? })
    }
}
