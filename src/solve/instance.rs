//! Loading instances, and the list of models.

use std::path::Path;
use std::sync::{Arc, LazyLock};

use wasteopt_base::text::unknown;
use wasteopt_base::{Error, Remarks, Result};
use wasteopt_data::{Document, Draft, Override, Reading, Schema, Tables, hash_text, json_schema, read_unpacked};
use wasteopt_solver::program::file::Format;
use wasteopt_solver::run::Point;

use super::erased::{AnyModel, Erased};
use super::options::Options;
use crate::models::contract::Model;
use crate::models::mop::Mop;
use crate::models::placement::Placement;
use crate::models::routing::Routing;
use crate::models::sizing::Sizing;
use crate::models::three_stage::ThreeStage;
use crate::models::underground::Underground;

#[derive(Clone)]
pub(crate) struct Entry {
    pub name: &'static str,
    pub schema: Schema,
    pub sizes: &'static str,
    pub generate: fn(Option<&str>, u64) -> Result<Draft>,
    read: fn(&Tables) -> Result<Arc<dyn AnyModel>>,
}

/// The models that instance files can name. The default has the five built in.
#[derive(Clone)]
pub struct Models(pub(crate) Vec<Entry>);

impl Default for Models {
    fn default() -> Self {
        Self(Vec::new())
            .with::<Placement>()
            .with::<Sizing>()
            .with::<Underground>()
            .with::<ThreeStage>()
            .with::<Routing>()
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
            read: |tables| Ok(Arc::new(Erased::new(M::read(tables)?))),
        });
        self
    }

    /// As [`Instance::load`], with pairs such as `("stations.capacity", "120%")` applied as `--set` does.
    pub fn load(&self, path: impl AsRef<Path>, overrides: &[(&str, &str)]) -> Result<Instance> {
        let path = path.as_ref();
        match (Format::of(path).filter(|_| !path.is_dir()), overrides) {
            (Some(format), []) => load_milp(path, format),
            (Some(_), _) => Err(Error::input("a .mop, .mps or .lp file has no parameters to set")),
            (None, _) => self.read(Document::open(path)?, overrides),
        }
    }

    /// As [`Instance::build`].
    pub fn build(&self, draft: &Draft) -> Result<Instance> {
        self.read(Document::of(draft)?, &[])
    }

    /// A random instance of a model, as `wasteopt generate` makes. `size` is the text of `--size`.
    pub fn generate(&self, model: &str, size: Option<&str>, seed: u64) -> Result<Draft> {
        (self.entry(model)?.generate)(size, seed)
    }

    pub(crate) fn entry(&self, model: &str) -> Result<&Entry> {
        self.0
            .iter()
            .find(|entry| entry.name == model)
            .ok_or_else(|| Error::input(unknown("model", model, self.0.iter().map(|entry| entry.name))))
    }

    pub(crate) fn json_schema(&self) -> serde_json::Value {
        json_schema(&self.0.iter().map(|entry| (entry.name, &entry.schema)).collect::<Vec<_>>())
    }

    /// The model, the instance's name, and its validated tables.
    pub(crate) fn tables(&self, document: Document, overrides: &[(&str, &str)]) -> Result<(&Entry, String, Tables)> {
        let (entry, name) =
            (&self.0[document.model(&self.0.iter().map(|entry| entry.name).collect::<Vec<_>>())?], document.name()?);
        let overrides: Vec<Override> = overrides.iter().map(|(key, value)| Override::new(key, value)).collect();
        Ok((entry, name, document.tables(&entry.schema, &overrides)?))
    }

    fn read(&self, document: Document, overrides: &[(&str, &str)]) -> Result<Instance> {
        let (entry, name, tables) = self.tables(document, overrides)?;
        let overrides = overrides.iter().map(|(key, value)| format!("{key}={value}")).collect();
        Ok(Instance {
            model: (entry.read)(&tables)?,
            milp: None,
            name,
            overrides,
            remarks: tables.remarks(),
            reading: tables.reading(),
            hash: when_needed(move || tables.hash()),
        })
    }
}

fn load_milp(path: &Path, format: Format) -> Result<Instance> {
    let mut remarks = Remarks::default();
    let text = read_unpacked(path, &mut remarks)?;
    let contents = format.read(&text, &path.display().to_string(), &mut remarks)?;
    let (name, is_rearranged) = (contents.name.clone(), contents.is_rearranged);
    let mop = Mop::new(contents);
    let mut hash = hash_text(&text);
    if is_rearranged {
        // A front that was saved with the objectives in another order or sense must not be resumed.
        hash = hash_with_senses(&hash, &mop);
    }
    Ok(Instance {
        name,
        hash: when_needed(move || hash),
        model: Arc::new(Erased::new(mop.clone())),
        milp: Some(mop),
        overrides: Vec::new(),
        remarks,
        reading: Reading::default(),
    })
}

fn senses(mop: &Mop) -> Vec<(String, bool)> {
    mop.objectives().into_iter().map(|objective| (objective.name, objective.maximised)).collect()
}

fn hash_with_senses(hash: &str, mop: &Mop) -> String {
    hash_text(&serde_json::json!([hash, senses(mop)]).to_string())
}

/// Hashing a large matrix takes almost as long as reading it, and checking a plan needs no hash.
type Hash = Arc<LazyLock<String, Box<dyn FnOnce() -> String + Send>>>;

fn when_needed(hash: impl FnOnce() -> String + Send + 'static) -> Hash {
    Arc::new(LazyLock::new(Box::new(hash)))
}

/// A validated instance of any model. Cheap to clone, and safe to solve from several threads.
#[derive(Clone)]
pub struct Instance {
    pub(crate) model: Arc<dyn AnyModel>,
    /// The model again, if it is a MILP file's.
    milp: Option<Mop>,
    pub(crate) name: String,
    hash: Hash,
    pub(crate) overrides: Vec<String>,
    pub(crate) remarks: Remarks,
    pub(crate) reading: Reading,
}

impl std::fmt::Debug for Instance {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Instance").field("model", &self.model()).field("name", &self.name).finish_non_exhaustive()
    }
}

impl Instance {
    /// Reads a YAML file, a folder that holds `instance.yaml`, or a `.mop`, `.mps` or `.lp` file, also as `.gz`.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        Models::default().load(path, &[])
    }

    /// Validates an instance that was put together in code. Errors point into [`Draft::to_yaml`].
    pub fn build(draft: &Draft) -> Result<Self> {
        Models::default().build(draft)
    }

    /// A MILP file's instance with these objectives maximised, as `--maximize` does. Other instances refuse.
    pub fn maximizing(&self, objectives: &[&str]) -> Result<Self> {
        let Some(before) = &self.milp else {
            return Err(Error::input(format!(
                "--maximize is for .mop, .mps and .lp files; each objective of {} has its own sense",
                self.model()
            )));
        };
        let (after, warnings) = before.maximising(objectives)?;
        let mut instance = self.with_milp(&after);
        if senses(&after) != senses(before) {
            let hash = hash_with_senses(self.hash(), &after);
            instance.hash = when_needed(move || hash);
        }
        for warning in warnings {
            instance.remarks.warn(warning);
        }
        Ok(instance)
    }

    /// The question that a MILP file's priorities ask, unless it has none or `options` ask another.
    pub(crate) fn by_priority(&self, options: &Options) -> Option<(Self, Options)> {
        if !options.objectives.is_empty() || !options.weights.is_empty() || options.goals.is_some() {
            return None;
        }
        let (mop, objectives) = self.milp.as_ref()?.by_priority()?;
        Some((self.with_milp(&mop), Options { objectives, ..options.clone() }))
    }

    fn with_milp(&self, mop: &Mop) -> Self {
        Self { model: Arc::new(Erased::new(mop.clone())), milp: Some(mop.clone()), ..self.clone() }
    }

    /// The model's name, or `mop` for a MILP file.
    pub fn model(&self) -> &str {
        self.model.name()
    }

    /// The names of its objectives; the first is the default.
    pub fn objectives(&self) -> Vec<&str> {
        self.model.objectives().iter().map(|objective| objective.name.as_str()).collect()
    }

    /// What looked odd in the input.
    pub fn warnings(&self) -> &[String] {
        &self.remarks.warnings
    }

    /// Of the input. The first call works it out, and lets go of the tables.
    pub(crate) fn hash(&self) -> &str {
        &self.hash
    }

    /// Whether its places are longitudes and latitudes.
    pub(crate) fn is_geographic(&self) -> bool {
        self.reading.extent.contains_key("lon")
    }

    /// Some of a point's objectives by name, with their natural signs.
    pub(crate) fn named(
        &self,
        point: &Point,
        which: impl IntoIterator<Item = usize>,
    ) -> indexmap::IndexMap<String, f64> {
        let objectives = self.model.objectives();
        which.into_iter().map(|k| (objectives[k].name.clone(), objectives[k].mirror(point.objectives[k]))).collect()
    }

    /// The ids of the facilities that a plan opens.
    pub(crate) fn open_ids(&self, point: &Point) -> Vec<String> {
        self.model
            .facilities()
            .iter()
            .zip(self.model.opened(&*point.plan))
            .filter(|(_, open)| *open)
            .map(|(facility, _)| facility.id.to_string())
            .collect()
    }
}
