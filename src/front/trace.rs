//! From an instance and options to a front.

use serde_json::json;
use wasteopt_base::{Error, Result};
use wasteopt_solver::run::{Point, Task};

use super::journal::{Event, Journal};
use super::options::{FrontMethod, FrontOptions};
use super::result::{Front, FrontStatus, Traced};
use super::tracer::Tracer;
use super::{epsilon, tchebycheff, vectors, weighted, zones};
use crate::solve::{Instance, LONG_LIMIT, Progress, Request, explain};

/// The tolerances where none is given. Each further objective multiplies the points that one takes.
const TOLERANCE_OF_TWO: f64 = 0.01;
const TOLERANCE_OF_MORE: f64 = 0.05;
/// Grid points or weight vectors, where none are given and at most.
const USUAL_POINTS: usize = 10;
const MOST_POINTS: usize = 1_000_000;

pub(super) fn run_method(tracer: &Tracer, method: FrontMethod, tolerance: f64, points: usize, weights: &[Vec<f64>]) {
    match method {
        FrontMethod::Zones => zones::trace(tracer, tolerance),
        FrontMethod::Epsilon => epsilon::trace(tracer, points),
        FrontMethod::Weighted => weighted::trace(tracer, points, weights),
        FrontMethod::Tchebycheff => tchebycheff::trace(tracer, points, weights),
    }
}

/// The options of a front, checked and with their defaults.
struct Tracing {
    axes: Vec<usize>,
    method: FrontMethod,
    tolerance: f64,
    points: usize,
    weights: Vec<Vec<f64>>,
}

impl Tracing {
    fn new(request: &Request, options: &FrontOptions) -> Result<Self> {
        let axes = request.named_or_all();
        let usual_tolerance = if axes.iter().all(|&k| request.instance.model.objectives()[k].step.is_some()) {
            0.0
        } else if axes.len() <= 2 {
            TOLERANCE_OF_TWO
        } else {
            TOLERANCE_OF_MORE
        };
        let tolerance = options.tolerance.unwrap_or(usual_tolerance);
        let points = options.points.unwrap_or(USUAL_POINTS);
        if !(0.0..=1.0).contains(&tolerance) || !(2..=MOST_POINTS).contains(&points) {
            return Err(Error::input("--tolerance must be from 0 to 1, and --points from 2 to 1,000,000"));
        }
        let weights = options.weights.iter().map(|row| vectors::given(request, &axes, row)).collect::<Result<_>>()?;
        Ok(Self { axes, method: options.method, tolerance, points, weights })
    }

    fn trace(&self, request: &Request, task: &Task, journal: Journal, saved: Vec<Event>) -> Result<Traced> {
        let model = &request.instance.model;
        let show = |points: usize, proved: Option<f64>| {
            if let Some(show) = &request.options.progress {
                let seconds = request.started.elapsed().as_secs_f64();
                show(Progress { seconds, gap: proved, points: Some(points), ..Progress::default() });
            }
        };
        let job = request.job(request.stop.clone(), &[]);
        let tracer = Tracer::new(&**model, task, self.axes.clone(), job, journal, &show);
        // A journal of version 0.1.0 may hold the plans of a run with other limits or fixed facilities.
        tracer
            .replay(saved, |point: &Point| task.admits(&point.objectives) && task.allows(&model.opened(&*point.plan)));
        if request.obstacles(task).is_empty() {
            run_method(&tracer, self.method, self.tolerance, self.points, &self.weights);
        } else {
            tracer.rule_out_everything();
        }
        tracer.finish((self.method == FrontMethod::Zones).then_some(self.tolerance))
    }
}

impl Instance {
    /// Traces the Pareto front, with a guarantee on what it may have missed.
    pub fn front(&self, options: &FrontOptions) -> Result<Front> {
        let mut request = Request::new(self, &options.solve, LONG_LIMIT)?;
        let tracing = Tracing::new(&request, options)?;
        if tracing.axes.len() == 1 {
            request.warnings.push("there is one objective, so the front is one point".into());
        }
        if options.method == FrontMethod::Weighted {
            request.warnings.push("weighted sums find supported points only; use --method zones for the others".into());
        }
        let task = &request.task;
        let question = json!({
            "input": self.hash(), "objectives": tracing.axes, "upper": task.upper, "lower": task.lower, "fixed": task.fixed,
        });
        let (mut journal, saved) = Journal::open(options.journal.as_deref(), options.resume, &question)?;
        request.warnings.extend(journal.warning.take());

        let mut traced = tracing.trace(&request, task, journal, saved)?;
        if traced.status == FrontStatus::Infeasible
            && let Some(widened) = request.widened(task)
        {
            // The journal is about the limits as they were given.
            let second = tracing.trace(&request, &widened, Journal::default(), Vec::new())?;
            if !second.points.is_empty() {
                traced = second;
            }
        }
        let mut front = Front::of(&request, traced);
        if front.status == FrontStatus::Infeasible {
            front.reasons = explain::reasons(&request);
        }
        let record = json!({"method": options.method, "tolerance": tracing.tolerance, "points": options.points});
        front.run.insert("front".into(), record);
        Ok(front)
    }
}
