//! Options held against an instance: names become positions, and limits become a task.

use std::time::Instant;

use serde_json::{Map, Value, json};
use wasteopt_base::text::{quoted, unknown};
use wasteopt_base::{Error, Result, Stop};
use wasteopt_solver::program::highs;
use wasteopt_solver::run::{Point, Task, relative_gap};

use super::instance::Instance;
use super::options::{Method, Options, Progress};
use super::problem::{Answer, Job};
use super::solution::Stopped;
use crate::models::contract::Formulation;

/// The time limits in seconds where none is given: of most commands, and of `front` and `tune`.
pub const USUAL_LIMIT: f64 = 60.0;
pub const LONG_LIMIT: f64 = 600.0;

pub struct Request<'a> {
    pub instance: &'a Instance,
    pub options: &'a Options,
    /// The first objective, under the user's limits and fixed facilities.
    pub task: Task,
    /// The objectives that the user named.
    pub named: Vec<usize>,
    pub started: Instant,
    pub stop: Stop,
    pub threads: usize,
    pub starts: Vec<Point>,
    pub warnings: Vec<String>,
    time_limit: f64,
}

impl<'a> Request<'a> {
    pub fn new(instance: &'a Instance, options: &'a Options, default_time_limit: f64) -> Result<Self> {
        let request = Self::without_record(instance, options, default_time_limit)?;
        // Left for the record, it would be worked out after the time limit.
        instance.hash();
        Ok(request)
    }

    /// For work whose result has no [`record`](Self::record).
    pub fn without_record(instance: &'a Instance, options: &'a Options, default_time_limit: f64) -> Result<Self> {
        let (time_limit, started) =
            (options.time_limit.unwrap_or(default_time_limit), options.started.unwrap_or_else(Instant::now));
        let gap = options.gap.unwrap_or_else(|| instance.model.default_gap());
        let problems = [
            (time_limit.is_nan() || time_limit <= 0.0, "--time-limit must be above 0"),
            (!(0.0..=1.0).contains(&gap), "--gap must be from 0 to 1; 0.01 is 1%"),
            (options.threads == Some(0), "--threads must be at least 1"),
            (
                options.formulation == Formulation::Paper && options.method == Method::Heuristic,
                "--formulation paper goes to the solver, so it cannot have --method heuristic",
            ),
        ];
        if let Some((_, problem)) = problems.iter().find(|problem| problem.0) {
            return Err(Error::input(problem));
        }
        let mut request = Self {
            instance,
            options,
            task: Task { gap, ..Task::new(instance.model.objectives().len()) },
            named: Vec::new(),
            started,
            stop: Stop::after(time_limit - started.elapsed().as_secs_f64()).or(&options.interrupt),
            threads: options
                .threads
                .unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from))
                .min(256),
            starts: Vec::new(),
            warnings: instance.remarks.warnings.clone(),
            time_limit,
        };
        request.named = request.objectives(&options.objectives)?;
        request.task = request.task.minimising(request.named.first().copied().unwrap_or(0));
        request.add_limits()?;
        request.fix_facilities()?;
        request.add_start()?;
        Ok(request)
    }

    pub fn objective(&self, name: &str) -> Result<usize> {
        let names = self.instance.objectives();
        names.iter().position(|known| *known == name).ok_or_else(|| Error::input(unknown("objective", name, names)))
    }

    fn objectives<'n>(&self, names: impl IntoIterator<Item = &'n String>) -> Result<Vec<usize>> {
        let positions: Vec<usize> = names.into_iter().map(|name| self.objective(name)).collect::<Result<_>>()?;
        match (1..positions.len()).find(|&at| positions[..at].contains(&positions[at])) {
            Some(at) => Err(Error::input(format!(
                "the objective {} is named twice",
                quoted(self.instance.objectives()[positions[at]])
            ))),
            None => Ok(positions),
        }
    }

    /// Pairs of name and value, each objective once.
    pub fn figures(&self, pairs: &[(String, f64)]) -> Result<Vec<(usize, f64)>> {
        if let Some((name, _)) = pairs.iter().find(|pair| !pair.1.is_finite()) {
            return Err(Error::input(format!("the value for {} must be a finite number", quoted(name))));
        }
        Ok(self
            .objectives(pairs.iter().map(|pair| &pair.0))?
            .into_iter()
            .zip(pairs.iter().map(|pair| pair.1))
            .collect())
    }

    /// The objectives that were named, or else all.
    pub fn named_or_all(&self) -> Vec<usize> {
        if self.named.is_empty() { (0..self.task.upper.len()).collect() } else { self.named.clone() }
    }

    fn add_limits(&mut self) -> Result<()> {
        for (is_most, pair) in self
            .options
            .at_most
            .chunks(1)
            .map(|pair| (true, pair))
            .chain(self.options.at_least.chunks(1).map(|pair| (false, pair)))
        {
            let (k, value) = self.figures(pair)?[0];
            let objective = &self.instance.model.objectives()[k];
            if is_most == objective.maximised {
                self.task.lower[k] = self.task.lower[k].max(objective.mirror(value));
            } else {
                self.task.limit(k, objective.mirror(value));
            }
        }
        Ok(())
    }

    fn fix_facilities(&mut self) -> Result<()> {
        let (facilities, options) = (self.instance.model.facilities(), self.options);
        for (open, name) in
            options.open.iter().map(|name| (true, name)).chain(options.close.iter().map(|name| (false, name)))
        {
            let qualified = |position: usize| format!("{}:{}", facilities[position].table, facilities[position].id);
            let position = match (0..facilities.len())
                .filter(|&position| *facilities[position].id == **name || qualified(position) == *name)
                .collect::<Vec<_>>()[..]
            {
                _ if facilities.is_empty() => {
                    return Err(Error::input("this instance has no given facilities for --open or --close to fix"));
                }
                [] => {
                    return Err(Error::input(unknown(
                        "facility",
                        name,
                        facilities.iter().map(|facility| &*facility.id),
                    )));
                }
                [position] => position,
                [one, other, ..] => {
                    return Err(Error::input(format!(
                        "{} is in two tables; write {} or {}",
                        quoted(name),
                        quoted(&qualified(one)),
                        quoted(&qualified(other))
                    )));
                }
            };
            self.task.fixed.resize(facilities.len(), None);
            if self.task.fixed[position].replace(open) == Some(!open) {
                return Err(Error::input(format!("{} is given to both --open and --close", quoted(name))));
            }
        }
        Ok(())
    }

    fn add_start(&mut self) -> Result<()> {
        let (model, Some(start)) = (&self.instance.model, &self.options.start) else { return Ok(()) };
        for plan in self.instance.plans_in(start)? {
            let audit = model.check(&*plan);
            let Some(objectives) = audit.mirrored(model.objectives()) else {
                let why = audit
                    .violations
                    .first()
                    .map(|broken| format!(": {} at {}: {}", broken.rule, quoted(&broken.at), broken.message));
                self.warnings
                    .push(format!("the plan to start from is not valid and was not used{}", why.unwrap_or_default()));
                continue;
            };
            if self.task.admits(&objectives) && self.task.allows(&model.opened(&*plan)) {
                self.starts.push(Point { plan, objectives });
            } else {
                self.warnings.push(
                    "the plan to start from is outside --at-most, --at-least, --open or --close, and was not used"
                        .into(),
                );
            }
        }
        self.warnings.dedup();
        Ok(())
    }

    pub fn job(&self, stop: Stop, starts: &[Point]) -> Job<'static> {
        let options = self.options;
        Job {
            stop,
            threads: self.threads,
            seed: options.seed,
            method: options.method,
            formulation: options.formulation,
            starts: [&self.starts, starts].concat(),
            tick: &|_, _| {},
        }
    }

    /// Solves a task, and shows its progress.
    pub fn minimise(&mut self, task: &Task, stop: Stop, starts: &[Point]) -> Result<Answer> {
        let (shown, objective) =
            (self.options.progress.as_ref(), task.goal.single().map(|k| &self.instance.model.objectives()[k]));
        let tick = |value: f64, bound: f64| {
            let gap = (value.is_finite() && bound.is_finite()).then(|| relative_gap(value, bound.min(value)));
            let value = value.is_finite().then(|| objective.map_or(value, |objective| objective.mirror(value)));
            shown.into_iter().for_each(|show| show(Progress { value, gap, points: None }));
        };
        let mut answer = self.instance.model.minimise(task, &Job { tick: &tick, ..self.job(stop, starts) })?;
        answer.warnings.retain(|warning| !self.warnings.contains(warning));
        self.warnings.append(&mut answer.warnings);
        Ok(answer)
    }

    /// Why a solve that had `stop` ended short of a proof.
    pub fn why_stopped(&self, stop: &Stop, reached_gap: bool) -> Stopped {
        match () {
            () if reached_gap => Stopped::Gap,
            () if self.options.interrupt.is_raised() => Stopped::Interrupt,
            () if stop.is_due() => Stopped::Time,
            () => Stopped::Heuristic,
        }
    }

    /// The options as they took effect.
    pub fn recorded_options(&self) -> Value {
        let mut options = json!(self.options);
        options["time_limit"] = json!(self.time_limit);
        options["gap"] = json!(self.task.gap);
        options["threads"] = json!(self.threads);
        options["set"] = json!(self.instance.overrides);
        options
    }

    /// The `run` of a result.
    pub fn record(&self) -> Map<String, Value> {
        let versions = json!({"wasteopt": env!("CARGO_PKG_VERSION"), "highs": highs::version()});
        Map::from_iter([
            ("versions".to_owned(), versions),
            ("options".to_owned(), self.recorded_options()),
            ("seed".to_owned(), json!(self.options.seed)),
            ("input_hash".to_owned(), json!(self.instance.hash())),
        ])
    }
}
