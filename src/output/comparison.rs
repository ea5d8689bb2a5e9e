//! What changes from one plan to another.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use wasteopt_base::text::quoted;
use wasteopt_base::{Error, Result};
use wasteopt_data::{FORMAT, Units};

use super::glossary::FACILITY_PARTS;
use super::moves::{Move, moves};
use super::premises::Premises;
use super::views::Views;
use super::words::solution::ids_of;
use crate::solve::Solution;

/// One figure in both plans.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Difference {
    /// In the first plan.
    pub before: f64,
    /// In the second.
    pub after: f64,
    /// `after` − `before`.
    pub change: f64,
}

impl Difference {
    fn new(before: f64, after: f64) -> Self {
        Self { before, after, change: after - before }
    }
}

/// Two plans side by side. It serialises as `compare --json` prints it.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Comparison {
    /// The version of this format.
    pub format: u32,
    /// The model's name.
    pub model: String,
    /// The name of the second plan's instance.
    pub name: String,
    /// What `saving` and `most_saving` are of: the second result's objective, or else the first that both have.
    pub objective: String,
    /// By how much the second plan is better; negative if it is worse.
    pub saving: f64,
    /// No plan saves more under the second result's data and conditions. `None` without a bound.
    pub most_saving: Option<f64>,
    /// Each objective that both have.
    pub objectives: IndexMap<String, Difference>,
    /// The parts of the cost, and of any other figure that the summaries divide.
    pub parts: IndexMap<String, IndexMap<String, Difference>>,
    /// By table: the ids of the facilities that only the second plan uses.
    pub opens: IndexMap<String, Vec<String>>,
    /// The same for the first.
    pub closes: IndexMap<String, Vec<String>>,
    /// The sources that go elsewhere. `None` if a result came without its folder's `views.json`.
    pub moves: Option<Vec<Move>>,
    /// The first result.
    pub before: Solution,
    /// The second.
    pub after: Solution,
    /// What looked odd, in the two results or between them.
    pub warnings: Vec<String>,
    /// Where the two come from; `None` for a given plan and the best one.
    #[serde(default)]
    pub(crate) labels: Option<[String; 2]>,
    #[serde(skip)]
    pub(crate) views: [Arc<Views>; 2],
    /// The files that were read, which saving it must not replace.
    #[serde(skip)]
    pub(crate) inputs: Vec<std::path::PathBuf>,
}

impl Comparison {
    /// Both must have a plan, which the views draw.
    pub(crate) fn of(before: Solution, after: Solution, views: [Arc<Views>; 2]) -> Result<Self> {
        if before.model != after.model {
            let [one, other] = [&before, &after].map(|solution| quoted(&solution.model));
            return Err(Error::input(format!(
                "one result is of {one} and the other of {other}, so they cannot be compared"
            )));
        }
        let in_both = |(name, &value): (&String, &f64)| {
            Some((name.clone(), Difference::new(*before.objectives.as_ref()?.get(name)?, value)))
        };
        let objectives: IndexMap<String, Difference> = after.objectives.iter().flatten().filter_map(in_both).collect();
        let Some((objective, main)) = objectives.get_key_value(&after.objective).or(objectives.first()) else {
            return Err(Error::input("the two results have no objective in common"));
        };
        let premises = views[1].premises(&after.model, &after.run);
        let gain =
            |value: f64| if premises.is_maximised(objective) { value - main.before } else { main.before - value };
        let is_bounded = after.objective == *objective && after.ideal.is_none();
        let mut comparison = Self {
            format: FORMAT,
            model: after.model.clone(),
            name: after.name.clone(),
            objective: objective.clone(),
            saving: gain(main.after),
            most_saving: after.bound.filter(|_| is_bounded).map(gain),
            parts: parts(&before, &after),
            opens: only_in(&after, &before, &premises),
            closes: only_in(&before, &after, &premises),
            moves: views[0].drawing(0).zip(views[1].drawing(0)).map(|(one, other)| moves(&one, &other)),
            warnings: before
                .warnings
                .iter()
                .chain(&after.warnings)
                .cloned()
                .collect::<IndexSet<_>>()
                .into_iter()
                .collect(),
            objectives,
            before,
            after,
            labels: None,
            views,
            inputs: Vec::new(),
        };
        comparison.require_same_units()?;
        if comparison.has_other_data() {
            let warning = "the two results are of different data, so the difference does not come from the plans alone";
            comparison.warnings.push(warning.to_owned());
        }
        Ok(comparison)
    }

    /// For one that was read from a file.
    pub(crate) fn require_objective(&self) -> Result<()> {
        if !self.objectives.contains_key(&self.objective) {
            return Err(Error::input(format!("`objectives` lacks {}", quoted(&self.objective))));
        }
        Ok(())
    }

    pub(crate) fn premises(&self) -> [Premises; 2] {
        [(&self.before, &self.views[0]), (&self.after, &self.views[1])]
            .map(|(solution, views)| views.premises(&solution.model, &solution.run))
    }

    /// Whether the inputs differ, and no `--set` explains it.
    pub(crate) fn has_other_data(&self) -> bool {
        let changes = |solution: &Solution| solution.run.get("options").map(|options| options["set"].clone());
        self.before.run.get("input_hash") != self.after.run.get("input_hash")
            && changes(&self.before) == changes(&self.after)
    }

    /// A cost for a year and one for twenty have no difference that means anything.
    fn require_same_units(&self) -> Result<()> {
        let [one, other] = self.premises().map(|premises| premises.term(&self.objective).unit);
        let differ = |a: &str, b: &str| a != b && [a, b].iter().all(|&word| !word.is_empty() && word != Units::UNNAMED);
        if differ(&one.symbol, &other.symbol) || differ(&one.name, &other.name) || differ(&one.period, &other.period) {
            let [one, other] = [one, other].map(|unit| quoted(&unit.heading()));
            let problem =
                format!("the {} is counted in {one} in one result and in {other} in the other", self.objective);
            return Err(Error::input(problem + "; solve both for the same units and period"));
        }
        Ok(())
    }
}

/// A part that one summary lacks is 0 there.
fn parts(before: &Solution, after: &Solution) -> IndexMap<String, IndexMap<String, Difference>> {
    let mut parts = IndexMap::<String, IndexMap<String, Difference>>::new();
    for (whole, figures) in before.summary.iter().chain(&after.summary) {
        for part in figures.as_object().into_iter().flat_map(|figures| figures.keys()) {
            let [before, after] = [before, after].map(|solution| {
                solution.summary.get(whole).and_then(|figures| figures.get(part)).and_then(Value::as_f64).unwrap_or(0.0)
            });
            parts.entry(whole.clone()).or_default().insert(part.clone(), Difference::new(before, after));
        }
    }
    parts
}

/// By table: the facilities that one plan uses and the other does not.
fn only_in(one: &Solution, other: &Solution, premises: &Premises) -> IndexMap<String, Vec<String>> {
    let mut only = IndexMap::new();
    if premises.uses_glossary {
        for part in FACILITY_PARTS {
            let ids = &ids_of(&one.summary, part) - &ids_of(&other.summary, part);
            only.insert(part.to_owned(), ids.into_iter().map(str::to_owned).collect());
        }
    } else {
        only.insert("facilities".to_owned(), one.open.iter().filter(|id| !other.open.contains(id)).cloned().collect());
    }
    only.retain(|_, ids: &mut Vec<String>| !ids.is_empty());
    only
}
