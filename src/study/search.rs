//! One run of a paper's metaheuristic.

use indexmap::IndexMap;
use rand::SeedableRng;
use serde_json::json;

use crate::baselines::{Setting, Trial};
use crate::engine::Random;
use crate::error::{Error, Result};
use crate::front::{Front, Traced};
use crate::solve::{Instance, Options, Request, Solution, Status, Stopped};
use crate::text::{list, quoted, unknown};

pub enum Searched {
    One(Solution),
    Many(Front),
}

impl Instance {
    /// An algorithm's position among this model's, and its parameters.
    pub(crate) fn algorithm(&self, name: &str) -> Result<(usize, &'static [Setting])> {
        let known = self.model.baselines();
        match known.iter().position(|baseline| baseline.0 == name) {
            Some(position) => Ok((position, known[position].1)),
            None if known.is_empty() => {
                Err(Error::input("no paper's algorithm fits this instance; `search --help` lists what each is for"))
            }
            None => Err(Error::input(format!(
                "{} has no algorithm {}; it has {}",
                self.model(),
                quoted(name),
                list(known.iter().map(|baseline| baseline.0))
            ))),
        }
    }

    pub(crate) fn search(&self, algorithm: &str, changes: &[(String, f64)], options: &Options) -> Result<Searched> {
        let (request, (position, known)) = (Request::new(self, options, 60.0)?, self.algorithm(algorithm)?);
        let mut settings: IndexMap<&'static str, f64> =
            known.iter().map(|setting| (setting.name, setting.default)).collect();
        for (name, value) in changes {
            let setting = known
                .iter()
                .find(|setting| setting.name == name)
                .ok_or_else(|| Error::input(unknown("parameter", name, settings.keys().copied())))?;
            settings[setting.name] =
                setting.kind.admit(*value).map_err(|problem| Error::at(format!("--param {name}"), problem))?;
        }
        let (record, reasons) =
            (json!({"name": algorithm, "parameters": settings}), self.model.obstacles(&request.task));
        // Checking and printing a front of hundreds of plans takes time too.
        let left = request.stop.seconds_left();
        let stop =
            request.stop.within(left - if self.model.objectives().len() > 1 { (0.2 * left).min(1.5) } else { 0.0 });
        let mut trial = Trial { settings, random: Random::seed_from_u64(options.seed), stop };
        let points = if reasons.is_empty() { self.model.run_baseline(position, &mut trial) } else { Vec::new() };
        let (objectives, stopped): (_, Stopped) = (self.model.objectives(), request.why_stopped(&trial.stop, false));
        if objectives.len() > 1 && reasons.is_empty() {
            let mut front = Front::of(&request, Traced::unproved(points, request.named_or_all()));
            front.run.insert("algorithm".into(), record);
            return Ok(Searched::Many(front));
        }
        let mut solution = match points.iter().min_by(|a, b| a.objectives[0].total_cmp(&b.objectives[0])) {
            Some(best) => Solution::of(
                &request,
                &objectives[0].name,
                best,
                (objectives[0].mirror(best.objectives[0]), f64::NAN),
                Some(stopped),
            ),
            None => Solution::without_plan(
                &request,
                &objectives[0].name,
                if reasons.is_empty() { Status::Unknown } else { Status::Infeasible },
            ),
        };
        solution.reasons = reasons;
        solution.run.insert("algorithm".into(), record);
        Ok(Searched::One(solution))
    }
}
