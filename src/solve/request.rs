//! Options held against an instance: names become positions, and limits become a task.

use std::sync::Arc;
use std::time::Instant;

use serde_json::{Map, Value, json};
use wasteopt_base::text::{count, number, quoted, unknown};
use wasteopt_base::{Error, Result, Stop, parallel};
use wasteopt_solver::program::highs;
use wasteopt_solver::run::{Notebook, Point, Standing, Task, relative_gap};

use super::instance::Instance;
use super::options::{Method, Options, Progress};
use super::problem::{Answer, Job};
use super::status::Stopped;
use crate::models::contract::{Facility, Formulation, Phrasing};

/// The time limits in seconds where none is given: of most commands, and of `front` and `tune`.
pub const USUAL_LIMIT: f64 = 60.0;
pub const LONG_LIMIT: f64 = 600.0;

/// Each thread has a stack, and no method can use more.
const MOST_THREADS: usize = 256;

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
    has_hash: bool,
    notebook: Arc<Notebook>,
}

impl<'a> Request<'a> {
    pub fn new(instance: &'a Instance, options: &'a Options, default_time_limit: f64) -> Result<Self> {
        let request = Self::without_hash(instance, options, default_time_limit)?;
        // Left for the record, it would be worked out after the time limit.
        instance.hash();
        Ok(Self { has_hash: true, ..request })
    }

    /// For work whose [`record`](Self::record) needs no hash of the input.
    pub fn without_hash(instance: &'a Instance, options: &'a Options, default_time_limit: f64) -> Result<Self> {
        let time_limit = options.time_limit.unwrap_or(default_time_limit);
        let started = options.started.unwrap_or_else(Instant::now);
        let gap = options.gap.unwrap_or_else(|| instance.model.default_gap());
        if time_limit.is_nan() || time_limit <= 0.0 {
            return Err(Error::input("--time-limit must be above 0"));
        }
        if !(0.0..=1.0).contains(&gap) {
            return Err(Error::input("--gap must be from 0 to 1; 0.01 is 1%"));
        }
        if options.threads == Some(0) {
            return Err(Error::input("--threads must be at least 1"));
        }
        if options.formulation == Formulation::Paper && options.method == Method::Heuristic {
            return Err(Error::input("--formulation paper goes to the solver, so it cannot have --method heuristic"));
        }
        let mut request = Self {
            notebook: Arc::default(),
            instance,
            options,
            task: Task { gap, ..Task::new(instance.model.objectives().len()) },
            named: Vec::new(),
            started,
            stop: Stop::after(time_limit - started.elapsed().as_secs_f64()).or(&options.interrupt),
            threads: options.threads.unwrap_or_else(parallel::all_cores).min(MOST_THREADS),
            starts: Vec::new(),
            warnings: instance.remarks.warnings.clone(),
            time_limit,
            has_hash: false,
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
        let options = self.options;
        for (pairs, is_most) in [(&options.at_most, true), (&options.at_least, false)] {
            // One by one, since an objective may be limited more than once.
            for pair in pairs.chunks(1) {
                let (k, value) = self.figures(pair)?[0];
                let objective = &self.instance.model.objectives()[k];
                if is_most == objective.maximised {
                    self.task.lower[k] = self.task.lower[k].max(objective.mirror(value));
                } else {
                    self.task.limit(k, objective.mirror(value));
                }
            }
        }
        Ok(())
    }

    fn fix_facilities(&mut self) -> Result<()> {
        let facilities = self.instance.model.facilities();
        for (names, is_open) in [(&self.options.open, true), (&self.options.close, false)] {
            for name in names {
                let position = find_facility(&facilities, name)?;
                self.task.fixed.resize(facilities.len(), None);
                if self.task.fixed[position].replace(is_open) == Some(!is_open) {
                    return Err(Error::input(format!("{} is given to both --open and --close", quoted(name))));
                }
            }
        }
        for &position in self.instance.model.must_open() {
            self.task.fixed.resize(facilities.len(), None);
            if self.task.fixed[position].replace(true) == Some(false) {
                let Facility { table, id } = &facilities[position];
                let cure = quoted(&format!("--set {table}.{id}.must_open=false"));
                return Err(Error::input(format!("{} has `must_open`; to close it, also give {cure}", quoted(id))));
            }
        }
        Ok(())
    }

    /// What the user said that keeps facilities open, as a reason should name it.
    pub fn opener(&self) -> &'static str {
        match (self.instance.model.must_open(), &self.options.open[..]) {
            ([], _) => "--open",
            (_, []) => "`must_open`",
            _ => "`must_open` or --open",
        }
    }

    /// The direct reasons why a task can have no plan.
    pub fn obstacles(&self, task: &Task) -> Vec<String> {
        let weight = self.instance.particulars.units.weight.as_deref().unwrap_or(Phrasing::default().weight);
        self.instance.model.obstacles(task, &Phrasing { opener: self.opener(), weight })
    }

    fn add_start(&mut self) -> Result<()> {
        let Some(start) = &self.options.start else { return Ok(()) };
        let model = &self.instance.model;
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
            notebook: self.notebook.clone(),
            follow: &|_| {},
            log_level: log::Level::Info,
        }
    }

    /// What a result calls a task's goal.
    pub fn goal_name(&self, task: &Task) -> &'a str {
        match task.objective() {
            Some(k) => &self.instance.model.objectives()[k].name,
            None => self.compromise_name(),
        }
    }

    pub fn compromise_name(&self) -> &'static str {
        if self.options.weights.is_empty() { "goal" } else { "weighted" }
    }

    /// A value of a task's goal with its natural sign, if it is finite.
    pub fn natural(&self, task: &Task, value: f64) -> Option<f64> {
        let objective = task.objective().map(|k| &self.instance.model.objectives()[k]);
        value.is_finite().then(|| objective.map_or(value, |objective| objective.mirror(value)))
    }

    /// Logs where a step on `task` has ended.
    pub fn log_answer(&self, step: &str, task: &Task, answer: &Answer) {
        let shown = |value: f64| self.natural(task, value).map_or("none".to_owned(), number);
        let goal = self.goal_name(task);
        log::info!("{step} {goal} ended: plan {}, bound {}", shown(answer.value), shown(answer.bound));
    }

    fn progress(&self, task: &Task, Standing { at, value, bound }: Standing) -> Progress {
        let bound = bound.min(value);
        Progress {
            seconds: (at - self.started).as_secs_f64(),
            objective: Some(self.goal_name(task).to_owned()),
            value: self.natural(task, value),
            bound: self.natural(task, bound),
            gap: (value.is_finite() && bound.is_finite()).then(|| relative_gap(value, bound)),
            points: None,
        }
    }

    /// Solves a task, and shows its progress.
    pub fn minimise(&mut self, task: &Task, stop: Stop) -> Result<Answer> {
        let follow = |standing: Standing| {
            if let Some(show) = &self.options.progress {
                show(self.progress(task, standing));
            }
        };
        log::info!("solving for {} on {}", self.goal_name(task), count(self.threads, "thread"));
        let mut answer = self.instance.model.minimise(task, &Job { follow: &follow, ..self.job(stop, &[]) })?;
        self.log_answer("solving for", task, &answer);
        answer.warnings.retain(|warning| !self.warnings.contains(warning));
        self.warnings.append(&mut answer.warnings);
        Ok(answer)
    }

    /// Why a solve that had `stop` ended short of a proof.
    pub fn why_stopped(&self, stop: &Stop, reached_gap: bool) -> Stopped {
        if reached_gap {
            Stopped::Gap
        } else if self.options.interrupt.is_raised() {
            Stopped::Interrupt
        } else if stop.is_due() {
            Stopped::Time
        } else {
            Stopped::Heuristic
        }
    }

    /// The options as they took effect.
    pub fn recorded_options(&self) -> Value {
        let mut options = json!(self.options);
        options["time_limit"] = json!(self.time_limit);
        options["gap"] = json!(self.task.gap);
        options["threads"] = json!(self.threads);
        options["set"] = self.instance.origin.overrides.iter().map(|(key, value)| format!("{key}={value}")).collect();
        options
    }

    /// The `run` of a result.
    pub fn record(&self) -> Map<String, Value> {
        let versions = json!({"wasteopt": env!("CARGO_PKG_VERSION"), "highs": highs::version()});
        let mut record = Map::from_iter([
            ("versions".to_owned(), versions),
            ("options".to_owned(), self.recorded_options()),
            ("seed".to_owned(), json!(self.options.seed)),
        ]);
        record.extend(self.has_hash.then(|| ("input_hash".to_owned(), json!(self.instance.hash()))));
        let maximised = self.instance.maximised();
        record.extend((!maximised.is_empty()).then(|| ("maximised".to_owned(), json!(maximised))));
        record
    }
}

/// The position of the facility that `name` means, as `id` or `table:id`.
fn find_facility(facilities: &[Facility], name: &str) -> Result<usize> {
    if facilities.is_empty() {
        return Err(Error::input("this instance has no given facilities for --open or --close to fix"));
    }
    let qualified = |position: usize| format!("{}:{}", facilities[position].table, facilities[position].id);
    let is_meant = |&position: &usize| *facilities[position].id == *name || qualified(position) == name;
    let meant: Vec<usize> = (0..facilities.len()).filter(is_meant).collect();
    match meant[..] {
        [] => Err(Error::input(unknown("facility", name, facilities.iter().map(|facility| &*facility.id)))),
        [position] => Ok(position),
        [one, other, ..] => Err(Error::input(format!(
            "{} is in two tables; write {} or {}",
            quoted(name),
            quoted(&qualified(one)),
            quoted(&qualified(other))
        ))),
    }
}
