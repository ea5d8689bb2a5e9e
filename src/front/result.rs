//! The result of tracing a front.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use wasteopt_base::pareto::{extent, non_dominated};
use wasteopt_data::FORMAT;
use wasteopt_solver::run::Point;

use super::book::Book;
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
}

/// A front before it has names.
pub(crate) struct Traced {
    pub status: FrontStatus,
    pub axes: Vec<usize>,
    /// Each with its vector on the axes, and whether it is proved non-dominated.
    pub points: Vec<(Point, Vec<f64>, bool)>,
    pub tolerance: Option<Vec<f64>>,
    pub solves: usize,
    pub warnings: Vec<String>,
}

impl Traced {
    pub(super) fn of(book: Book, axes: Vec<usize>, asked: Option<f64>, solves: usize, warnings: Vec<String>) -> Self {
        let proved =
            Some(book.proved()).filter(|proved| proved.is_finite() && asked.is_some() && !book.entries.is_empty());
        let is_exact = book.steps.iter().all(Option::is_some) || book.entries.len() == 1;
        let status = match proved.zip(asked) {
            _ if book.is_infeasible() => FrontStatus::Infeasible,
            _ if book.entries.is_empty() => FrontStatus::Unknown,
            Some((0.0, _)) if is_exact => FrontStatus::Complete,
            Some((proved, asked)) if proved <= asked => FrontStatus::Certified,
            _ => FrontStatus::Partial,
        };
        let points = book.entries.iter().map(|entry| {
            (
                entry.point.clone(),
                entry.vector.clone(),
                status == FrontStatus::Complete || book.is_non_dominated(&entry.vector),
            )
        });
        // On a whole axis, a difference below the next step is none.
        let tolerance = |share: f64| {
            (0..axes.len())
                .map(|axis| {
                    book.steps[axis].map_or(share * book.range(axis), |step| {
                        (share * book.range(axis) / step + 1e-9).floor() * step
                    })
                })
                .collect()
        };
        Self { status, points: points.collect(), tolerance: proved.map(tolerance), axes, solves, warnings }
    }

    /// Plans that come with no proof of any kind.
    pub fn unproved(points: Vec<Point>, axes: Vec<usize>) -> Self {
        let points: Vec<_> = points
            .into_iter()
            .map(|point| (point.clone(), axes.iter().map(|&k| point.objectives[k]).collect(), false))
            .collect();
        Self {
            status: if points.is_empty() { FrontStatus::Unknown } else { FrontStatus::Partial },
            axes,
            points,
            tolerance: None,
            solves: 0,
            warnings: Vec::new(),
        }
    }
}

impl Front {
    pub(crate) fn of(request: &Request, traced: Traced) -> Self {
        let (instance, points) = (request.instance, non_dominated(traced.points, |point| &point.1));
        let objectives = || traced.axes.iter().map(|&k| &instance.model.objectives()[k]);
        let ranges = extent(traced.axes.len(), points.iter().map(|point| &point.1[..]));
        let least_by = |measure: &dyn Fn(&[f64]) -> f64| {
            (0..points.len()).min_by(|&a, &b| measure(&points[a].1).total_cmp(&measure(&points[b].1)))
        };
        let from_ideal = |vector: &[f64]| {
            vector
                .iter()
                .zip(&ranges)
                .filter(|(_, (least, most))| most > least)
                .map(|(value, (least, most))| ((value - least) / (most - least)).powi(2))
                .sum()
        };
        let bests = objectives()
            .enumerate()
            .map(|(axis, objective)| (objective.name.clone(), least_by(&|vector| vector[axis])));
        let named = |(point, _, proved): &(Point, Vec<f64>, bool)| FrontPoint {
            objectives: instance.named(point, traced.axes.iter().copied()),
            proved: *proved,
            open: instance.open_ids(point),
            plan: point.plan.to_json(),
        };
        Self {
            format: FORMAT,
            model: instance.model().to_owned(),
            name: instance.name.clone(),
            status: traced.status,
            stopped: matches!(traced.status, FrontStatus::Partial | FrontStatus::Unknown)
                .then(|| request.why_stopped(&request.stop, false)),
            senses: objectives()
                .map(|objective| (objective.name.clone(), if objective.maximised { Sense::Max } else { Sense::Min }))
                .collect(),
            tolerance: traced
                .tolerance
                .map(|tolerance| objectives().map(|objective| objective.name.clone()).zip(tolerance).collect()),
            points: points.iter().map(named).collect(),
            highlights: bests
                .chain([("balanced".to_owned(), least_by(&from_ideal))])
                .filter_map(|(name, position)| Some((name, position?)))
                .collect(),
            solves: traced.solves,
            reasons: Vec::new(),
            warnings: [request.warnings.clone(), traced.warnings].concat(),
            seconds: request.started.elapsed().as_secs_f64(),
            run: request.record(),
        }
    }
}
