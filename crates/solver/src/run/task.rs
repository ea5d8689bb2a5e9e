//! What one solve is asked.

use std::ops::RangeInclusive;

use super::goal::Goal;
use crate::program::tolerance::{ALLOWANCE, NEGLIGIBLE, NO_DIFFERENCE, SMALLEST_SIZE};

/// The gap at which "solve to optimality" stops: a tenth of what counts as optimal, so that breaking ties cannot lose the proof.
const SMALLEST_GAP: f64 = 1e-7;
/// The share of the asked gap that is aimed at, so that rounding cannot leave the result just outside it.
const INSIDE_THE_GAP: f64 = 0.999;
/// A bound within this share of a step below a plan rounds up to it.
const NEARLY_A_STEP: f64 = 0.99;
/// A bound this share of a step above a value that the goal can take may be that value, with the solver's error.
const STEP_ERROR: f64 = 1e-4;

/// One request to minimise, with the limits and the fixed facilities that the plan must respect.
///
/// Objectives are counted in the model's order, and one that is maximised is negated throughout. The goal is one
/// objective or a compromise of several, and never falls when an objective rises.
#[derive(Clone, Debug)]
pub struct Task {
    #[doc(hidden)]
    pub goal: Goal,
    #[doc(hidden)]
    pub upper: Vec<f64>,
    #[doc(hidden)]
    pub lower: Vec<f64>,
    /// By what share a plan may pass a limit and still be taken.
    #[doc(hidden)]
    pub allowance: f64,
    /// By position among the model's facilities; may be shorter.
    #[doc(hidden)]
    pub fixed: Vec<Option<bool>>,
    #[doc(hidden)]
    pub gap: f64,
    #[doc(hidden)]
    pub absolute_gap: f64,
    /// A bound that answers the question, whatever the best plan is.
    #[doc(hidden)]
    pub enough: f64,
    /// The goal takes only multiples of this.
    #[doc(hidden)]
    pub step: Option<f64>,
    /// Rules will be dropped to find a conflict, so no row may rely on another.
    #[doc(hidden)]
    pub drops_rules: bool,
}

impl Task {
    /// The objective that is minimised, unless the goal is a compromise.
    pub fn objective(&self) -> Option<usize> {
        self.goal.single()
    }

    /// A weight for each objective, which leads a heuristic towards the goal.
    pub fn weights(&self) -> Vec<f64> {
        self.goal.direction()
    }

    /// The goal's value at these objectives. Given a bound on each objective, it is a bound on the goal.
    pub fn value(&self, objectives: &[f64]) -> f64 {
        self.goal.value(objectives)
    }

    /// The values that an objective may take. An end is infinite where there is no limit.
    pub fn limits(&self, objective: usize) -> RangeInclusive<f64> {
        let lower = self.lower.get(objective).copied().unwrap_or(f64::NEG_INFINITY);
        let upper = self.upper.get(objective).copied().unwrap_or(f64::INFINITY);
        lower..=upper
    }

    /// Whether a facility must be open or closed, by its position among the model's; `None` if it is free.
    pub fn fixed(&self, facility: usize) -> Option<bool> {
        self.fixed.get(facility).copied().flatten()
    }

    /// Whether a plan that is no worse in any objective is always as welcome.
    ///
    /// False under a limit such as `--at-least cost=…`. A formulation may leave out dominated plans only if true.
    pub fn prefers_better(&self) -> bool {
        self.lower.iter().all(|lower| lower.is_infinite())
    }
}

#[doc(hidden)]
impl Task {
    /// The first of `count` objectives, with no limits.
    pub fn new(count: usize) -> Self {
        Self {
            goal: Goal::objective(count, 0),
            upper: vec![f64::INFINITY; count],
            lower: vec![f64::NEG_INFINITY; count],
            allowance: ALLOWANCE,
            fixed: Vec::new(),
            drops_rules: false,
            gap: 0.0,
            absolute_gap: 0.0,
            enough: f64::INFINITY,
            step: None,
        }
    }

    pub fn minimising(&self, objective: usize) -> Self {
        self.with_goal(Goal::objective(self.upper.len(), objective))
    }

    pub fn with_goal(&self, goal: Goal) -> Self {
        Self { goal, ..self.clone() }
    }

    pub fn limit(&mut self, objective: usize, most: f64) {
        self.upper[objective] = self.upper[objective].min(most);
    }

    /// Whether a plan that opens these facilities respects the fixed ones.
    pub fn allows(&self, opened: &[bool]) -> bool {
        opened.iter().zip(&self.fixed).all(|(&open, fixed)| fixed.is_none_or(|fixed| fixed == open))
    }

    /// Whether an objective plays a part, in the goal or in a limit.
    pub fn involves(&self, objective: usize) -> bool {
        let Some(&weight) = self.goal.direction().get(objective) else { return false };
        weight > 0.0 || self.upper[objective].is_finite() || self.lower[objective].is_finite()
    }

    pub fn admits(&self, objectives: &[f64]) -> bool {
        self.admits_within(objectives, self.allowance)
    }

    /// Whether no limit is passed by more than this share.
    pub fn admits_within(&self, objectives: &[f64], allowance: f64) -> bool {
        objectives.iter().enumerate().all(|(k, &value)| {
            let slack = allowance * value.abs().max(SMALLEST_SIZE);
            value <= self.upper[k] + slack && value >= self.lower[k] - slack
        })
    }

    /// The relative gap to stop at, a hair inside the one asked for.
    pub fn working_gap(&self) -> f64 {
        (INSIDE_THE_GAP * self.gap).max(if self.step.is_some() { 0.0 } else { SMALLEST_GAP })
    }

    /// The bound that settles the task when the best plan has this value.
    pub fn cutoff(&self, value: f64) -> f64 {
        if value.is_infinite() {
            return self.enough;
        }
        self.enough.min(value - self.margin(value))
    }

    /// How far below a plan of this value the bound may stay.
    pub(crate) fn margin(&self, value: f64) -> f64 {
        let by_step = self.step.map_or(0.0, |step| NEARLY_A_STEP * step - 2.0 * NEGLIGIBLE * value.abs());
        (self.working_gap() * value.abs()).max(self.absolute_gap).max(by_step).max(NO_DIFFERENCE / 2.0)
    }

    /// A bound raised to the next value that the goal can take, allowing for the solver's rounding.
    pub fn round_bound(&self, bound: f64) -> f64 {
        match self.step {
            Some(step) if bound.is_finite() => {
                ((bound - NEGLIGIBLE * bound.abs()) / step - STEP_ERROR).ceil() * step + 0.0
            }
            _ => bound,
        }
    }
}
