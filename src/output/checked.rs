//! What there is to tell of one plan from elsewhere.

use std::sync::Arc;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use wasteopt_base::{Error, Result};
use wasteopt_data::FORMAT;
use wasteopt_solver::run::is_optimal;

use super::comparison::Comparison;
use super::views::Views;
use crate::models::contract::Violation;
use crate::solve::{Judged, Solution, Verdict};

/// The `result.json` of a plan that breaks rules. It does not hold that plan, as no refused plan is ever printed.
#[derive(Serialize, Deserialize)]
pub struct Refusal {
    pub format: u32,
    pub model: String,
    pub name: String,
    pub valid: bool,
    pub violations: Vec<Violation>,
    pub objectives: IndexMap<String, f64>,
    pub best_result: Option<Solution>,
    pub warnings: Vec<String>,
}

pub enum Checked {
    /// It is valid, and no other plan is known that differs from it in value.
    Alone(Box<Solution>),
    /// It and the best plan found.
    Beside(Box<[Solution; 2]>),
    Refused(Box<Refusal>),
}

impl Checked {
    /// Fails unless the verdict is on one plan. With `has_hash` the results get that of the input, which takes time.
    pub fn of(verdict: &Verdict, has_hash: bool) -> Result<Self> {
        let Some(Judged { model, name, given, best, hash }) = verdict.judged.as_deref() else {
            return Err(Error::input(
                "only the verdict on one plan has a report, and not that on a front or an instance",
            ));
        };
        let finished = |solution: &Solution| {
            let mut solution = Solution { warnings: verdict.warnings.clone(), ..solution.clone() };
            solution.run.extend(has_hash.then(|| ("input_hash".to_owned(), hash.as_str().into())));
            solution
        };
        let best = best.as_ref().map(finished);
        let Some(given) = given.as_ref().map(finished) else {
            let counted = verdict.objectives.iter().filter(|(_, value)| value.is_finite());
            return Ok(Self::Refused(Box::new(Refusal {
                format: FORMAT,
                model: model.clone(),
                name: name.clone(),
                valid: false,
                violations: verdict.violations.clone(),
                objectives: counted.map(|(name, &value)| (name.clone(), value)).collect(),
                best_result: best,
                warnings: verdict.warnings.clone(),
            })));
        };
        let is_alike = |best: &Solution| {
            given.bound.is_some() && given.value.zip(best.value).is_some_and(|(own, other)| is_optimal(own, other))
        };
        Ok(match best.filter(|best| !is_alike(best)) {
            Some(best) => Self::Beside(Box::new([given, best])),
            None => Self::Alone(Box::new(given)),
        })
    }
}

/// Of a given plan and the best one, each seen through `view`.
pub fn compared([given, best]: [Solution; 2], view: impl Fn(&Solution) -> Views) -> Result<Comparison> {
    let views = [&given, &best].map(|solution| Arc::new(view(solution)));
    Comparison::of(given, best, views)
}
