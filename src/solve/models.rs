//! The list of models.

use std::sync::Arc;

use serde_json::Value;
use wasteopt_base::text::unknown;
use wasteopt_base::{Error, Result};
use wasteopt_data::{Draft, Schema, TableSpec, Tables, json_schema};

use super::erased::{AnyModel, Erased};
use crate::models;
use crate::models::contract::Model;

/// What is known of a model before it has an instance.
#[derive(Clone)]
pub(crate) struct Entry {
    pub name: &'static str,
    pub schema: Schema,
    pub sizes: &'static str,
    pub generate: fn(Option<&str>, u64) -> Result<Draft>,
    pub plan_tables: &'static [TableSpec],
    pub flatten: fn(Value) -> Value,
    pub(super) read: fn(&Tables) -> Result<Arc<dyn AnyModel>>,
}

/// The models that instance files can name. The default has the five built in.
#[derive(Clone)]
pub struct Models(pub(crate) Vec<Entry>);

impl Default for Models {
    fn default() -> Self {
        Self(Vec::new())
            .with::<models::placement::Placement>()
            .with::<models::sizing::Sizing>()
            .with::<models::underground::Underground>()
            .with::<models::three_stage::ThreeStage>()
            .with::<models::routing::Routing>()
    }
}

impl Models {
    /// Adds a model of your own, in place of any with the same name.
    pub fn with<M: Model>(mut self) -> Self {
        self.0.retain(|entry| entry.name != M::NAME);
        self.0.push(Entry {
            name: M::NAME,
            schema: M::SCHEMA,
            sizes: M::SIZES,
            generate: M::generate,
            plan_tables: M::PLAN_TABLES,
            flatten: M::flatten,
            read: |tables| Ok(Arc::new(Erased::new(M::read(tables)?))),
        });
        self
    }

    /// A random instance of a model, as `wasteopt generate` makes. `size` is the text of `--size`.
    pub fn generate(&self, model: &str, size: Option<&str>, seed: u64) -> Result<Draft> {
        (self.entry(model)?.generate)(size, seed)
    }

    pub(crate) fn json_schema(&self) -> Value {
        let schemas: Vec<_> = self.0.iter().map(|entry| (entry.name, &entry.schema)).collect();
        json_schema(&schemas)
    }

    /// All that a result of wasteopt's own may be of: the default models, and MILP files.
    pub(crate) fn built_in() -> Self {
        Self::default().with::<models::mop::Mop>()
    }

    pub(crate) fn names(&self) -> Vec<&'static str> {
        self.0.iter().map(|entry| entry.name).collect()
    }

    pub(crate) fn entry(&self, model: &str) -> Result<&Entry> {
        let found = self.0.iter().find(|entry| entry.name == model);
        found.ok_or_else(|| Error::input(unknown("model", model, self.names())))
    }
}
