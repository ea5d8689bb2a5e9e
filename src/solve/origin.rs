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
    /// For the ways along its roads; all cores if `None`.
    pub threads: Option<usize>,
}

/// An instance file that is validated against its model's schema, and that the model has not seen yet.
pub struct Validated<'a> {
    pub model: &'a Entry,
    pub name: String,
    pub tables: Tables,
}

impl Origin {
    pub fn of_path(models: &Models, path: &Path) -> Self {
        Self { models: models.clone(), input: Input::Path(path.to_owned()), overrides: Vec::new(), threads: None }
    }

    pub fn of_draft(models: &Models, draft: &Draft) -> Self {
        Self {
            models: models.clone(),
            input: Input::Draft(Arc::new(draft.clone())),
            overrides: Vec::new(),
            threads: None,
        }
    }

    /// With `more` overrides after its own.
    pub fn with(&self, more: &[(impl AsRef<str>, impl AsRef<str>)]) -> Self {
        let mut origin = self.clone();
        origin.overrides.extend(more.iter().map(|(key, value)| (key.as_ref().to_owned(), value.as_ref().to_owned())));
        origin
    }

    /// What `read` makes of the tables. A column that only looks like places is read if the instance fails without it.
    pub fn read<T>(&self, read: impl Fn(&Validated) -> Result<T>) -> Result<(T, Validated<'_>)> {
        let validated = self.validate(false)?;
        if !validated.tables.needs_unread_places(&validated.model.schema) {
            let outcome = read(&validated);
            if outcome.is_ok() || !validated.tables.has_unread_places() {
                return Ok((outcome?, validated));
            }
        }
        let validated = self.validate(true)?;
        Ok((read(&validated)?, validated))
    }

    fn validate(&self, guesses_places: bool) -> Result<Validated<'_>> {
        let mut document = match &self.input {
            Input::Path(path) => Document::open(path)?,
            Input::Draft(draft) => Document::of(draft)?,
        };
        document.threads = self.threads;
        document.guesses_places = guesses_places;
        let model = &self.models.0[document.model(&self.models.names())?];
        let name = document.name()?;
        let overrides: Vec<Override> = self.overrides.iter().map(|(key, value)| Override::new(key, value)).collect();
        Ok(Validated { model, name, tables: document.tables(&model.schema, &overrides)? })
    }
}
