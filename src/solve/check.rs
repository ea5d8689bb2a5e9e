//! Judging somebody else's plan.

use std::sync::Arc;

use indexmap::IndexMap;
use serde::Serialize;
use serde_json::{Map, Value};
use wasteopt_base::{Error, Result};
use wasteopt_data::Reading;
use wasteopt_solver::run::{AnyPlan, Point, relative_gap};

use super::instance::Instance;
use super::judged::Judged;
use super::options::Options;
use super::problem::{Answer, Job};
use super::request::{Request, USUAL_LIMIT};
use crate::models::contract::Violation;

/// What [`Instance::check`] does besides checking.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct CheckOptions {
    /// Solve from the plan, to say how far from the best it is.
    pub bound: bool,
    /// First fill in what the plan leaves out, as cheaply as possible.
    pub complete: bool,
    /// The objective, the limits and the means for those two.
    pub solve: Options,
}

/// Whether a plan keeps the rules. It serialises as `check --json` prints it.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Verdict {
    /// Whether no rule is broken.
    pub valid: bool,
    /// Every broken rule.
    pub violations: Vec<Violation>,
    /// The plan's objectives, as far as they can be computed.
    pub objectives: IndexMap<String, f64>,
    /// What `bound` and `gap` are of, if they were asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub objective: Option<String>,
    /// No plan is better than this.
    pub bound: Option<f64>,
    /// How far the plan may be from the best.
    pub gap: Option<f64>,
    /// The value of the best plan that the solve found.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub best: Option<f64>,
    /// The plan after its completion.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub plan: Option<Value>,
    /// As in a [`Solution`](crate::Solution), for a valid plan.
    #[serde(skip_serializing_if = "Map::is_empty")]
    pub summary: Map<String, Value>,
    /// For a front, the verdict on each of its plans.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub points: Vec<Verdict>,
    /// Without a plan: what the direct checks say against the instance.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub reasons: Vec<String>,
    /// What looked odd.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) understood: Option<Reading>,
    /// As they took effect. `bound` and `reasons` depend on them.
    #[serde(skip)]
    pub(crate) options: Value,
    /// If it is on one plan.
    #[serde(skip)]
    pub(crate) judged: Option<Arc<Judged>>,
}

/// Solves from the valid plans, and says how far each is from the bound.
fn add_bounds(verdicts: &mut [Verdict], request: &mut Request) -> Result<Answer> {
    let task = request.task.clone();
    let answer = request.first_answer(&task, request.stop.clone())?;
    let objective = request.goal_name(&task);
    for verdict in verdicts.iter_mut() {
        verdict.objective = Some(objective.to_owned());
        verdict.bound = request.natural(&task, answer.bound);
        verdict.best = request.natural(&task, answer.value);
        if verdict.valid {
            verdict.gap = verdict.bound.map(|bound| relative_gap(verdict.objectives[objective], bound));
        }
    }
    if answer.is_infeasible() && verdicts.iter().any(|verdict| verdict.valid) {
        request.warnings.push("no plan keeps the limits and the fixed facilities, so there is no bound".to_owned());
    }
    Ok(answer)
}

fn of_front(points: Vec<Verdict>) -> Verdict {
    let mut violations = Vec::new();
    for (position, verdict) in points.iter().enumerate() {
        for broken in &verdict.violations {
            violations
                .push(Violation { message: format!("in point {position}, {}", broken.message), ..broken.clone() });
        }
    }
    Verdict { valid: points.iter().all(|verdict| verdict.valid), violations, points, ..Verdict::default() }
}

impl Instance {
    /// Checks a plan, the plan of a result, or every plan of a front.
    pub fn check(&self, plan: &impl Serialize, options: &CheckOptions) -> Result<Verdict> {
        let document = serde_json::to_value(plan).map_err(Error::input)?;
        let mut request = Request::without_hash(self, &options.solve, USUAL_LIMIT)?;
        let plans = self.plans_in(&document)?;
        let (mut verdicts, mut given) = (Vec::new(), None);
        for (turn, plan) in plans.iter().enumerate() {
            let solves_left = plans.len() - turn + usize::from(options.bound);
            let share = 1.0 / solves_left as f64;
            let plan = if options.complete { self.completed(plan, &mut request, share)? } else { plan.clone() };
            let completed = options.complete.then(|| plan.to_json());
            let (verdict, point) = self.verdict(plan, &mut request, plans.len() == 1);
            verdicts.push(Verdict { plan: completed, ..verdict });
            given = point;
        }
        let answer = options.bound.then(|| add_bounds(&mut verdicts, &mut request)).transpose()?;
        let verdict = if document.get("points").is_some() {
            of_front(verdicts)
        } else {
            let judged = Judged::of(&request, given.as_ref(), answer.as_ref())?;
            Verdict { judged: Some(Arc::new(judged)), ..verdicts.swap_remove(0) }
        };
        Ok(Verdict { options: request.recorded_options(), warnings: request.warnings, ..verdict })
    }

    /// Runs the direct checks that can rule out every plan, as `wasteopt check` does without a plan. It solves nothing.
    ///
    /// The limits and fixed facilities of `options` count. Serialised, the verdict also has what was `understood` of
    /// each table.
    ///
    /// ```
    /// use wasteopt::{Models, Options};
    ///
    /// let cramped = Models::default().load("instances/station-placement", &[("stations.capacity", "1")])?;
    /// let verdict = cramped.check_input(&Options::default())?;
    /// assert!(!verdict.valid);
    /// assert!(verdict.reasons[0].contains("capacity"));
    /// # Ok::<(), wasteopt::Error>(())
    /// ```
    pub fn check_input(&self, options: &Options) -> Result<Verdict> {
        let request = Request::without_hash(self, options, USUAL_LIMIT)?;
        let reasons = request.obstacles(&request.task);
        let violations = reasons
            .iter()
            .map(|reason| Violation { rule: "infeasible".into(), at: String::new(), message: reason.clone() })
            .collect();
        Ok(Verdict {
            valid: reasons.is_empty(),
            violations,
            reasons,
            options: request.recorded_options(),
            warnings: request.warnings,
            understood: Some(self.reading.clone()),
            ..Verdict::default()
        })
    }

    /// With the plan as a point if it is valid, which then also becomes a start of the request.
    fn verdict(&self, plan: Arc<dyn AnyPlan>, request: &mut Request, with_summary: bool) -> (Verdict, Option<Point>) {
        let mut audit = self.model.check(&*plan);
        let point = audit.mirrored(self.model.objectives()).map(|objectives| Point { plan, objectives });
        if point.is_none() && audit.violations.is_empty() {
            audit.fail("overflow", "", "its objectives are too large to compute".into());
        }
        let mut summary = Map::new();
        if let Some(point) = &point {
            if with_summary {
                summary = self.model.summary(&*point.plan).0;
            }
            if request.task.allows(&self.model.opened(&*point.plan)) {
                request.starts.push(point.clone());
            }
        }
        let objectives = self.objectives().into_iter().map(str::to_owned).zip(audit.objectives).collect();
        let valid = audit.violations.is_empty();
        (Verdict { valid, violations: audit.violations, objectives, summary, ..Verdict::default() }, point)
    }

    /// The best plan that agrees with a partial one; the partial one itself if there is none.
    fn completed(&self, partial: &Arc<dyn AnyPlan>, request: &mut Request, share: f64) -> Result<Arc<dyn AnyPlan>> {
        let audit = self.model.check(&**partial);
        if audit.violations.is_empty() && request.named.is_empty() {
            return Ok(partial.clone());
        }
        let job = Job { starts: Vec::new(), ..request.job(request.stop.share(share), &[]) };
        let answer = self.model.complete(partial, &request.task, &job)?;
        if answer.best.is_none() && !audit.violations.is_empty() {
            request.warnings.push("no valid completion of the plan was found, so it is checked as it is".into());
        } else if answer.best.is_some() && !answer.settles(&request.task) && !answer.is_optimal() {
            request.warnings.push("the completion is valid, but not proved to be the best".into());
        }
        Ok(answer.best.map_or_else(|| partial.clone(), |best| best.plan))
    }
}
