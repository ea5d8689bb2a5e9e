//! The list of models.

use std::sync::Arc;

use serde_json::Value;
use wasteopt_base::text::unknown;
use wasteopt_base::{Error, Result};
use wasteopt_data::{Draft, Schema, TableSpec, Tables, json_schema};

use super::erased::{AnyModel, Erased};
use crate::models;
use crate::models::contract::Model;

/// Makes an instance from the text of `--size` and a seed.
type Generator = fn(Option<&str>, u64) -> Result<Draft>;

/// What is known of a model before it has an instance.
#[derive(Clone)]
pub(crate) struct Entry {
    pub name: &'static str,
    pub schema: Schema,
    pub sizes: &'static str,
    pub generate: Generator,
    pub generate_with_drawn_times: Generator,
    pub plan_tables: &'static [TableSpec],
    pub flatten: fn(Value) -> Value,
    pub(super) read: fn(&Tables) -> Result<Arc<dyn AnyModel>>,
}

/// The models that instance files can name. The default has the built-in ones.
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
            .with::<models::collection::Collection>()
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
            generate_with_drawn_times: M::generate_with_drawn_times,
            plan_tables: M::PLAN_TABLES,
            flatten: M::flatten,
            read: |tables| Ok(Arc::new(Erased::<M>::read(tables)?)),
        });
        self
    }

    /// The JSON Schema of these models' instance files, for editors, as `wasteopt schema` prints it.
    ///
    /// ```
    /// let schema = wasteopt::Models::default().json_schema();
    /// assert!(schema["properties"]["model"]["enum"].as_array().unwrap().contains(&"routing".into()));
    /// ```
    pub fn json_schema(&self) -> Value {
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
