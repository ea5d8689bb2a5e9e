//! What one solve is asked.

use crate::program::tolerance::NEGLIGIBLE;

/// The gap that counts as optimal.
const OPTIMAL_GAP: f64 = 1e-6;
/// The gap at which "solve to optimality" stops: a tenth of that.
const SMALLEST_GAP: f64 = 1e-7;

/// The gap as results report it.
pub fn relative_gap(value: f64, bound: f64) -> f64 {
    let difference = (value - bound).abs();
    if difference < 1e-9 { 0.0 } else { difference / value.abs().max(1e-9) }
}

pub fn is_optimal(value: f64, bound: f64) -> bool {
    relative_gap(value, bound) <= OPTIMAL_GAP
}

/// constant + Σ weight · objective, with no negative weight.
#[derive(Clone, Debug, PartialEq)]
pub struct Affine {
    pub weights: Vec<f64>,
    pub constant: f64,
}

impl Affine {
    /// weight · (objective − origin).
    pub fn term(count: usize, objective: usize, weight: f64, origin: f64) -> Self {
        Self {
            weights: (0..count).map(|k| if k == objective { weight } else { 0.0 }).collect(),
            constant: -weight * origin,
        }
    }

    pub fn value(&self, objectives: &[f64]) -> f64 {
        self.constant
            + self
                .weights
                .iter()
                .zip(objectives)
                .filter(|(weight, _)| **weight != 0.0)
                .map(|(weight, value)| weight * value)
                .sum::<f64>()
    }
}

/// What is minimised: an affine part plus, for each group of pieces, the largest.
#[derive(Clone, Debug, PartialEq)]
pub struct Goal {
    pub linear: Affine,
    pub maxima: Vec<Vec<Affine>>,
}

impl Goal {
    pub fn objective(count: usize, objective: usize) -> Self {
        Self { linear: Affine::term(count, objective, 1.0, 0.0), maxima: Vec::new() }
    }

    pub fn weighted(weights: Vec<f64>, constant: f64) -> Self {
        Self { linear: Affine { weights, constant }, maxima: Vec::new() }
    }

    pub fn value(&self, objectives: &[f64]) -> f64 {
        let largest =
            |pieces: &Vec<Affine>| pieces.iter().map(|piece| piece.value(objectives)).fold(f64::NEG_INFINITY, f64::max);
        self.linear.value(objectives) + self.maxima.iter().map(largest).sum::<f64>()
    }

    /// The objective, if the goal is just that.
    pub fn single(&self) -> Option<usize> {
        let count = self.linear.weights.len();
        (0..count).find(|&objective| *self == Self::objective(count, objective))
    }

    /// Weights that lead a heuristic roughly the right way.
    pub fn direction(&self) -> Vec<f64> {
        let pieces = || self.maxima.iter().flatten().chain([&self.linear]);
        (0..self.linear.weights.len()).map(|k| pieces().map(|piece| piece.weights[k]).sum()).collect()
    }
}

/// One request to minimise, with the limits and the fixed facilities that the plan must respect.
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
    /// The first of `count` objectives, with no limits.
    #[doc(hidden)]
    pub fn new(count: usize) -> Self {
        Self {
            goal: Goal::objective(count, 0),
            upper: vec![f64::INFINITY; count],
            lower: vec![f64::NEG_INFINITY; count],
            allowance: 1e-7,
            fixed: Vec::new(),
            drops_rules: false,
            gap: 0.0,
            absolute_gap: 0.0,
            enough: f64::INFINITY,
            step: None,
        }
    }

    #[doc(hidden)]
    pub fn minimising(&self, objective: usize) -> Self {
        self.with_goal(Goal::objective(self.upper.len(), objective))
    }

    #[doc(hidden)]
    pub fn with_goal(&self, goal: Goal) -> Self {
        Self { goal, ..self.clone() }
    }

    #[doc(hidden)]
    pub fn limit(&mut self, objective: usize, most: f64) {
        self.upper[objective] = self.upper[objective].min(most);
    }

    /// Whether a plan that is no worse in any objective is always as welcome.
    ///
    /// False under a limit such as `--at-least cost=…`. A formulation may leave out dominated plans only if true.
    pub fn prefers_better(&self) -> bool {
        self.lower.iter().all(|lower| lower.is_infinite())
    }

    #[doc(hidden)]
    pub fn fixed(&self, facility: usize) -> Option<bool> {
        self.fixed.get(facility).copied().flatten()
    }

    /// Whether a plan that opens these facilities respects the fixed ones.
    #[doc(hidden)]
    pub fn allows(&self, opened: &[bool]) -> bool {
        opened.iter().zip(&self.fixed).all(|(&open, fixed)| fixed.is_none_or(|fixed| fixed == open))
    }

    /// Whether an objective plays a part, in the goal or in a limit.
    #[doc(hidden)]
    pub fn involves(&self, objective: usize) -> bool {
        self.goal.direction().get(objective).is_some_and(|&weight| {
            weight > 0.0 || self.upper[objective].is_finite() || self.lower[objective].is_finite()
        })
    }

    #[doc(hidden)]
    pub fn admits(&self, objectives: &[f64]) -> bool {
        self.admits_within(objectives, self.allowance)
    }

    /// Whether no limit is passed by more than this share.
    pub(crate) fn admits_within(&self, objectives: &[f64], allowance: f64) -> bool {
        objectives.iter().enumerate().all(|(k, &value)| {
            let slack = allowance * value.abs().max(1e-3);
            value <= self.upper[k] + slack && value >= self.lower[k] - slack
        })
    }

    /// The relative gap to stop at, a hair inside the one asked for.
    #[doc(hidden)]
    pub fn working_gap(&self) -> f64 {
        (0.999 * self.gap).max(if self.step.is_some() { 0.0 } else { SMALLEST_GAP })
    }

    /// The bound that settles the task when the best plan has this value.
    #[doc(hidden)]
    pub fn cutoff(&self, value: f64) -> f64 {
        if value.is_infinite() {
            return self.enough;
        }
        self.enough.min(value - self.margin(value))
    }

    /// How far below a plan of this value the bound may stay.
    pub(crate) fn margin(&self, value: f64) -> f64 {
        let by_step = self.step.map_or(0.0, |step| 0.99 * step - 2.0 * NEGLIGIBLE * value.abs());
        (self.working_gap() * value.abs()).max(self.absolute_gap).max(by_step).max(5e-10)
    }

    /// A bound raised to the next value that the goal can take, allowing for the solver's rounding.
    #[doc(hidden)]
    pub fn round_bound(&self, bound: f64) -> f64 {
        match self.step {
            Some(step) if bound.is_finite() => ((bound - NEGLIGIBLE * bound.abs()) / step - 1e-4).ceil() * step + 0.0,
            _ => bound,
        }
    }
}
