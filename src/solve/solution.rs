//! The result of a solve.

use indexmap::IndexMap;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use wasteopt_base::{Error, Result};
use wasteopt_data::FORMAT;
use wasteopt_solver::run::{Point, relative_gap};

use super::request::Request;
use super::status::{Status, Stopped};

/// The flag in `run` of a plan that was given to `check`.
pub const CHECKED: &str = "checked";

/// One best plan, with its proof or its gap. It serialises as `solve --json` prints it.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Solution {
    /// The version of this format.
    pub format: u32,
    /// The model's name.
    pub model: String,
    /// The instance's name.
    pub name: String,
    /// What is known.
    pub status: Status,
    /// Why there is no proof; `None` if there is one.
    pub stopped: Option<Stopped>,
    /// What `value`, `bound` and `gap` are of: an objective, `weighted` or `goal`.
    pub objective: String,
    /// The plan's, as the checker computes it.
    pub value: Option<f64>,
    /// No plan is better than this.
    pub bound: Option<f64>,
    /// |value − bound| / |value|.
    pub gap: Option<f64>,
    /// All of the plan's objectives.
    pub objectives: Option<IndexMap<String, f64>>,
    /// The optima that a compromise is measured from.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub ideal: Option<IndexMap<String, f64>>,
    /// The ids of the given facilities that the plan opens.
    pub open: Vec<String>,
    /// See [`plan`](Self::plan).
    pub plan: Option<Value>,
    /// Cost by part, and load and use per facility or trip.
    pub summary: Map<String, Value>,
    /// Why there is no plan.
    pub reasons: Vec<String>,
    /// What looked odd.
    pub warnings: Vec<String>,
    /// Of wall clock.
    pub seconds: f64,
    /// The versions, the options, the seed and a hash of the input.
    pub run: Map<String, Value>,
}

impl Solution {
    /// The plan as its model's type from [`plans`](crate::plans).
    pub fn plan<P: DeserializeOwned>(&self) -> Result<P> {
        P::deserialize(self.plan.as_ref().ok_or_else(|| Error::input("this result has no plan"))?).map_err(Error::input)
    }

    /// Whether the plan was given, and not looked for.
    pub(crate) fn is_checked_only(&self) -> bool {
        self.run.contains_key(CHECKED)
    }

    pub(crate) fn without_plan(request: &Request, objective: &str, status: Status) -> Self {
        Self {
            format: FORMAT,
            model: request.instance.model().to_owned(),
            name: request.instance.name.clone(),
            status,
            stopped: (status == Status::Unknown).then(|| request.why_stopped(&request.stop, false)),
            objective: objective.to_owned(),
            value: None,
            bound: None,
            gap: None,
            objectives: None,
            ideal: None,
            open: Vec::new(),
            plan: None,
            summary: Map::new(),
            reasons: Vec::new(),
            warnings: request.warnings.clone(),
            seconds: request.started.elapsed().as_secs_f64(),
            run: request.record(),
        }
    }

    /// `value` and `bound` have their natural sign; `stopped` is `None` if the plan is proved optimal.
    pub(crate) fn of(
        request: &Request,
        objective: &str,
        point: &Point,
        (value, bound): (f64, f64),
        stopped: Option<Stopped>,
    ) -> Self {
        let instance = request.instance;
        let bound = bound.is_finite().then_some(bound);
        Self {
            stopped,
            value: Some(value),
            bound,
            gap: bound.map(|bound| relative_gap(value, bound)),
            objectives: Some(instance.named(point, 0..point.objectives.len())),
            open: instance.open_ids(point),
            plan: Some(point.plan.to_json()),
            summary: instance.model.summary(&*point.plan).0,
            ..Self::without_plan(request, objective, if stopped.is_none() { Status::Optimal } else { Status::Feasible })
        }
    }
}
