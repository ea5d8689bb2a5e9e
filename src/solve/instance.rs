//! A validated instance, whatever its model.

use std::sync::{Arc, LazyLock};

use indexmap::IndexMap;
use wasteopt_base::{Error, Remarks, Result};
use wasteopt_data::{Geography, Particulars, Reading, hash_text};
use wasteopt_solver::run::Point;

use super::erased::{AnyModel, Erased};
use super::options::Options;
use super::origin::Origin;
use crate::models::contract::Model;
use crate::models::mop::Mop;

fn senses(mop: &Mop) -> Vec<(String, bool)> {
    mop.objectives().into_iter().map(|objective| (objective.name, objective.maximised)).collect()
}

pub(super) fn hash_with_senses(hash: &str, mop: &Mop) -> String {
    hash_text(&serde_json::json!([hash, senses(mop)]).to_string())
}

/// Hashing a large matrix takes almost as long as reading it, and checking a plan needs no hash.
pub type Hash = Arc<LazyLock<String, Box<dyn FnOnce() -> String + Send>>>;

pub(super) fn when_needed(hash: impl FnOnce() -> String + Send + 'static) -> Hash {
    Arc::new(LazyLock::new(Box::new(hash)))
}

/// A validated instance of any model. Cheap to clone, and safe to solve from several threads.
#[derive(Clone)]
pub struct Instance {
    pub(crate) model: Arc<dyn AnyModel>,
    /// The model again, if it is a MILP file's.
    pub(super) milp: Option<Mop>,
    /// `None` for a MILP file.
    pub(crate) geography: Option<Arc<Geography>>,
    /// In km/h, if the model has that parameter.
    pub(super) speed: Option<f64>,
    pub(crate) name: String,
    pub(super) hash: Hash,
    pub(crate) origin: Arc<Origin>,
    pub(crate) remarks: Remarks,
    pub(crate) reading: Reading,
    pub(crate) particulars: Arc<Particulars>,
}

impl std::fmt::Debug for Instance {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Instance").field("model", &self.model()).field("name", &self.name).finish_non_exhaustive()
    }
}

impl Instance {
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

    /// The names of those in which more is better.
    pub(crate) fn maximised(&self) -> Vec<String> {
        let maximised = self.model.objectives().iter().filter(|objective| objective.maximised);
        maximised.map(|objective| objective.name.clone()).collect()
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
    pub(crate) fn named(&self, point: &Point, which: impl IntoIterator<Item = usize>) -> IndexMap<String, f64> {
        let objectives = self.model.objectives();
        which.into_iter().map(|k| (objectives[k].name.clone(), objectives[k].mirror(point.objectives[k]))).collect()
    }

    /// The ids of the facilities that a plan opens.
    pub(crate) fn open_ids(&self, point: &Point) -> Vec<String> {
        let facilities = self.model.facilities().into_iter().zip(self.model.opened(&*point.plan));
        facilities.filter(|&(_, is_open)| is_open).map(|(facility, _)| facility.id.to_string()).collect()
    }
}
