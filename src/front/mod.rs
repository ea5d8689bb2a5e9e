//! Pareto fronts. The methods see a [`Problem`](crate::solve::Problem) and its objectives, never a model.

mod book;
mod epsilon;
mod journal;
mod result;
mod tchebycheff;
#[cfg(test)]
mod tests;
mod tracer;
mod vectors;
mod weighted;
mod zones;

use std::path::PathBuf;

pub(crate) use result::Traced;
pub use result::{Front, FrontPoint, FrontStatus, Sense};
use serde::Serialize;
use serde_json::json;
use wasteopt_base::{Error, Result};
use wasteopt_solver::run::Task;

use self::journal::{Event, Journal};
use self::tracer::Tracer;
use crate::solve::{Instance, LONG_LIMIT, Options, Request, explain};

/// How a front is traced.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum FrontMethod {
    /// Proves that no plan lies more than a tolerance beyond the points.
    #[default]
    Zones,
    /// The augmented ε-constraint grid (AUGMECON2).
    Epsilon,
    /// Weighted sums, which find supported points only.
    Weighted,
    /// The augmented Tchebycheff form.
    Tchebycheff,
}

/// The options of `wasteopt front`. Start from [`FrontOptions::default`].
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct FrontOptions {
    /// The objectives to use, the limits and the means.
    pub solve: Options,
    /// How to trace it.
    pub method: FrontMethod,
    /// As a share of each objective's range: 0 if all are whole, else 0.01 for two and 0.05 for more.
    pub tolerance: Option<f64>,
    /// Grid points per axis, or weight vectors; 10 if absent.
    pub points: Option<usize>,
    /// Weight vectors in place of evenly spread ones, each as for `solve --weights`.
    pub weights: Vec<Vec<(String, f64)>>,
    /// A file to save the progress in as it is made.
    pub journal: Option<PathBuf>,
    /// Continue from the journal.
    pub resume: bool,
}

fn run_method(tracer: &Tracer, method: FrontMethod, tolerance: f64, points: usize, weights: &[Vec<f64>]) {
    match method {
        FrontMethod::Zones => zones::trace(tracer, tolerance),
        FrontMethod::Epsilon => epsilon::trace(tracer, points),
        FrontMethod::Weighted => weighted::trace(tracer, points, weights),
        FrontMethod::Tchebycheff => tchebycheff::trace(tracer, points, weights),
    }
}

impl Instance {
    /// Traces the Pareto front, with a guarantee on what it may have missed.
    pub fn front(&self, options: &FrontOptions) -> Result<Front> {
        let mut request = Request::new(self, &options.solve, LONG_LIMIT)?;
        let (axes, points) = (request.named_or_all(), options.points.unwrap_or(10));
        let all_whole = axes.iter().all(|&k| self.model.objectives()[k].step.is_some());
        let tolerance = options.tolerance.unwrap_or(if all_whole {
            0.0
        } else if axes.len() <= 2 {
            0.01
        } else {
            0.05
        });
        if !(0.0..=1.0).contains(&tolerance) || !(2..=1_000_000).contains(&points) {
            return Err(Error::input("--tolerance must be from 0 to 1, and --points from 2 to 1,000,000"));
        }
        let given =
            options.weights.iter().map(|row| vectors::given(&request, &axes, row)).collect::<Result<Vec<_>>>()?;
        if axes.len() == 1 {
            request.warnings.push("there is one objective, so the front is one point".into());
        }
        if options.method == FrontMethod::Weighted {
            request.warnings.push("weighted sums find supported points only; use --method zones for the others".into());
        }
        let task = &request.task;
        let question = json!({"input": self.hash(), "objectives": axes, "upper": task.upper, "lower": task.lower, "fixed": task.fixed});
        let (mut journal, mut saved) = Journal::open(options.journal.as_deref(), options.resume, &question)?;
        request.warnings.extend(journal.warning.take());
        // A journal of version 0.1.0 may hold the plans of a run with other limits or fixed facilities.
        saved.retain(|event| match event {
            Event::Point(plan) => self
                .model
                .restore(plan)
                .is_some_and(|point| task.admits(&point.objectives) && task.allows(&self.model.opened(&*point.plan))),
            _ => true,
        });
        let trace = |task: &Task, journal: Journal, saved: Vec<Event>| {
            let job = request.job(request.stop.clone(), &[]);
            let tracer = Tracer::new(&*self.model, task, axes.clone(), job, journal, options.solve.progress.clone());
            tracer.replay(saved);
            if self.model.obstacles(task).is_empty() {
                run_method(&tracer, options.method, tolerance, points, &given);
            } else {
                tracer.rule_out_everything();
            }
            tracer.finish((options.method == FrontMethod::Zones).then_some(tolerance))
        };
        let mut traced = trace(task, journal, saved)?;
        if let Some(widened) = request.widened(task).filter(|_| traced.status == FrontStatus::Infeasible) {
            // The journal is about the limits as they were given.
            let second = trace(&widened, Journal::default(), Vec::new())?;
            if !second.points.is_empty() {
                traced = second;
            }
        }
        let mut front = Front::of(&request, traced);
        if front.status == FrontStatus::Infeasible {
            front.reasons = explain::reasons(&request);
        }
        front.run.insert(
            "front".into(),
            json!({"method": options.method, "tolerance": tolerance, "points": options.points}),
        );
        Ok(front)
    }
}
