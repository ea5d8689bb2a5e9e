//! The result of tracing a front.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use wasteopt_base::Error;
use wasteopt_base::pareto::{extent, non_dominated};
use wasteopt_data::FORMAT;
use wasteopt_solver::program::tolerance::WHOLE;
use wasteopt_solver::run::Point;

use super::book::{Book, Entry};
use crate::solve::{Request, Stopped};

/// What is known about a front.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum FrontStatus {
    /// Every non-dominated point is here.
    Complete,
    /// The tolerance that was asked for is proved.
    Certified,
    /// Stopped early, or from a method that proves nothing.
    Partial,
    /// There is proved to be no plan.
    Infeasible,
    /// No plan and no proof.
    Unknown,
}

/// Which way an objective is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Sense {
    /// Less.
    Min,
    /// More.
    Max,
}

/// One plan of a front.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FrontPoint {
    /// The objectives of the front.
    pub objectives: IndexMap<String, f64>,
    /// Whether it is proved that no plan dominates it.
    pub proved: bool,
    /// The ids of the given facilities that it opens.
    pub open: Vec<String>,
    /// Deserialise it as its model's type from [`plans`](crate::plans).
    pub plan: Value,
}

/// A Pareto front. It serialises as `front --json` prints it.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Front {
    /// The version of this format.
    pub format: u32,
    /// The model's name.
    pub model: String,
    /// The instance's name.
    pub name: String,
    /// What is known.
    pub status: FrontStatus,
    /// Why it is partial or unknown.
    pub stopped: Option<Stopped>,
    /// The objectives, in order.
    pub senses: IndexMap<String, Sense>,
    /// For every plan, some point is at most this much worse in each objective. `None` if nothing is proved.
    pub tolerance: Option<IndexMap<String, f64>>,
    /// None dominates or repeats another. The best in the first objective comes first.
    pub points: Vec<FrontPoint>,
    /// Positions in `points`: each objective's best, and the `balanced` one.
    pub highlights: IndexMap<String, usize>,
    /// The solves of this run.
    pub solves: usize,
    /// Why there is no plan.
    pub reasons: Vec<String>,
    /// What looked odd.
    pub warnings: Vec<String>,
    /// Of wall clock.
    pub seconds: f64,
    /// The versions, the options, the seed and a hash of the input.
    pub run: Map<String, Value>,
    /// Why the journal could not be written. The front is whole all the same, and has a warning.
    #[serde(skip)]
    pub(crate) unsaved: Option<Error>,
}

pub(crate) struct TracedPoint {
    pub point: Point,
    /// On the front's axes.
    pub vector: Vec<f64>,
    /// Whether it is proved non-dominated.
    pub is_proved: bool,
}

/// A front before it has names.
pub(crate) struct Traced {
    pub status: FrontStatus,
    pub axes: Vec<usize>,
    pub points: Vec<TracedPoint>,
    pub tolerance: Option<Vec<f64>>,
    pub solves: usize,
    pub warnings: Vec<String>,
    pub unsaved: Option<Error>,
}

fn status(book: &Book, asked: Option<f64>) -> FrontStatus {
    if book.is_infeasible() {
        return FrontStatus::Infeasible;
    }
    if book.entries.is_empty() {
        return FrontStatus::Unknown;
    }
    let is_exact = book.steps.iter().all(Option::is_some) || book.entries.len() == 1;
    match asked {
        Some(_) if is_exact && book.proved() == 0.0 => FrontStatus::Complete,
        Some(asked) if book.proved() <= asked => FrontStatus::Certified,
        _ => FrontStatus::Partial,
    }
}

/// The proved tolerance in an axis's own units. On a whole axis, a difference below the next step is none.
fn tolerance_on(book: &Book, axis: usize) -> f64 {
    let amount = book.proved() * book.range(axis);
    book.steps[axis].map_or(amount, |step| (amount / step + WHOLE).floor() * step)
}

impl Traced {
    /// `asked` is the tolerance, if the method proves one.
    pub(super) fn of(book: Book, axes: Vec<usize>, asked: Option<f64>, solves: usize, warnings: Vec<String>) -> Self {
        let status = status(&book, asked);
        let traced = |entry: &Entry| TracedPoint {
            point: entry.point.clone(),
            vector: entry.vector.clone(),
            is_proved: status == FrontStatus::Complete || book.is_non_dominated(&entry.vector),
        };
        let has_guarantee = asked.is_some() && book.proved().is_finite() && !book.entries.is_empty();
        let tolerance = has_guarantee.then(|| (0..axes.len()).map(|axis| tolerance_on(&book, axis)).collect());
        Self {
            status,
            points: book.entries.iter().map(traced).collect(),
            tolerance,
            axes,
            solves,
            warnings,
            unsaved: None,
        }
    }

    /// Plans that come with no proof of any kind.
    pub fn unproved(points: Vec<Point>, axes: Vec<usize>) -> Self {
        let traced = |point: Point| TracedPoint {
            vector: axes.iter().map(|&k| point.objectives[k]).collect(),
            point,
            is_proved: false,
        };
        Self {
            status: if points.is_empty() { FrontStatus::Unknown } else { FrontStatus::Partial },
            points: points.into_iter().map(traced).collect(),
            axes,
            tolerance: None,
            solves: 0,
            warnings: Vec::new(),
            unsaved: None,
        }
    }
}

/// The position of the best point on each axis, and of the one that is nearest to the ideal.
fn highlights(points: &[TracedPoint], names: &[&String]) -> IndexMap<String, usize> {
    let least_by = |measure: &dyn Fn(&[f64]) -> f64| {
        (0..points.len()).min_by(|&a, &b| measure(&points[a].vector).total_cmp(&measure(&points[b].vector)))
    };
    let ranges = extent(names.len(), points.iter().map(|point| &point.vector[..]));
    let from_ideal = |vector: &[f64]| {
        let varying = vector.iter().zip(&ranges).filter(|(_, (least, most))| most > least);
        varying.map(|(value, (least, most))| ((value - least) / (most - least)).powi(2)).sum()
    };
    let mut highlights = IndexMap::new();
    for (axis, &name) in names.iter().enumerate() {
        highlights.extend(least_by(&|vector| vector[axis]).map(|best| (name.clone(), best)));
    }
    highlights.extend(least_by(&from_ideal).map(|nearest| ("balanced".to_owned(), nearest)));
    highlights
}

impl Front {
    pub(crate) fn of(request: &Request, traced: Traced) -> Self {
        let instance = request.instance;
        let points = non_dominated(traced.points, |point| &point.vector);
        let objectives = || traced.axes.iter().map(|&k| &instance.model.objectives()[k]);
        let names: Vec<&String> = objectives().map(|objective| &objective.name).collect();
        let named = |TracedPoint { point, is_proved, .. }: &TracedPoint| FrontPoint {
            objectives: instance.named(point, traced.axes.iter().copied()),
            proved: *is_proved,
            open: instance.open_ids(point),
            plan: point.plan.to_json(),
        };
        let is_cut_short = matches!(traced.status, FrontStatus::Partial | FrontStatus::Unknown);
        Self {
            format: FORMAT,
            model: instance.model().to_owned(),
            name: instance.name.clone(),
            status: traced.status,
            stopped: is_cut_short.then(|| request.why_stopped(&request.stop, false)),
            senses: objectives()
                .map(|objective| (objective.name.clone(), if objective.maximised { Sense::Max } else { Sense::Min }))
                .collect(),
            tolerance: traced.tolerance.map(|tolerance| names.iter().copied().cloned().zip(tolerance).collect()),
            points: points.iter().map(named).collect(),
            highlights: highlights(&points, &names),
            solves: traced.solves,
            reasons: Vec::new(),
            warnings: [request.warnings.clone(), traced.warnings].concat(),
            seconds: request.started.elapsed().as_secs_f64(),
            run: request.record(),
            unsaved: traced.unsaved,
        }
    }
}
