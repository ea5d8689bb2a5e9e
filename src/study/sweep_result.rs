//! The result of a sweep.

use indexmap::{IndexMap, IndexSet};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};
use wasteopt_base::Error;

use crate::solve::Solution;

/// One combination of a [`Sweep`].
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SweepRun {
    /// The value of each key that is varied: a number or a flag where it is one, and else its text.
    pub set: IndexMap<String, Value>,
    /// What was found with these values.
    #[serde(flatten)]
    pub solution: Solution,
}

/// The runs of a what-if study. It serialises as `sweep --json` prints it.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Sweep {
    /// The version of this format.
    pub format: u32,
    /// The model's name.
    pub model: String,
    /// The instance's name.
    pub name: String,
    /// In the order of the combinations, the last key changing fastest.
    pub runs: Vec<SweepRun>,
    /// How many of the runs came from the folder.
    pub reused: usize,
    /// What looked odd, and how many runs did not start or could not be saved.
    pub warnings: Vec<String>,
    /// Why a finished run could not be kept in the folder.
    #[serde(skip)]
    pub(crate) unsaved: Option<Error>,
}

impl Sweep {
    /// The rows of `sweep.csv`, one for each run: its values, status, objectives, gap and open facilities.
    pub fn table(&self) -> Vec<Map<String, Value>> {
        let objectives = self.objectives();
        self.runs.iter().map(|run| run.row(&objectives)).collect()
    }

    /// Those that any run has. A value may add or remove one.
    pub(crate) fn objectives(&self) -> IndexSet<&String> {
        self.runs.iter().flat_map(|run| run.solution.objectives.iter().flat_map(IndexMap::keys)).collect()
    }
}

impl SweepRun {
    fn row(&self, objectives: &IndexSet<&String>) -> Map<String, Value> {
        let solution = &self.solution;
        let mut row: Map<String, Value> = self.set.clone().into_iter().collect();
        row.insert("status".into(), json!(solution.status));
        for &name in objectives {
            row.insert(name.clone(), json!(solution.objectives.as_ref().and_then(|values| values.get(name))));
        }
        row.insert("gap".into(), json!(solution.gap));
        row.insert("open".into(), json!(solution.open.join("; ")));
        row.insert("seconds".into(), json!(solution.seconds));
        row.insert("reason".into(), json!(solution.reasons.first()));
        row
    }
}
