//! The page and the folder of each kind of result, for programs.

use std::path::Path;

use serde_json::{Map, Value};
use wasteopt_base::text::quoted;
use wasteopt_base::{Error, Result};

use super::checked::{Checked, compared};
use super::folder::{Content, Folder};
use super::page;
use super::premises::Premises;
use super::views::Views;
use crate::front::Front;
use crate::solve::{Instance, Solution, Verdict, Written};
use crate::study::Sweep;

fn require_model(instance: &Instance, model: &str) -> Result<()> {
    if model != instance.model() {
        let model = quoted(model);
        return Err(Error::input(format!("this is a result of {model}, but the instance is of {}", instance.model())));
    }
    Ok(())
}

/// A model draws only valid plans, and with another instance's figures the page would contradict the result.
fn require_own<'a>(
    instance: &Instance,
    run: &Map<String, Value>,
    mut plans: impl Iterator<Item = &'a Value>,
) -> Result<()> {
    if run.get("input_hash").is_some_and(|hash| hash != instance.hash()) {
        return Err(Error::input("this is a result of another instance, or of this one with other overrides"));
    }
    if plans.any(|plan| instance.model.restore(plan).is_none()) {
        return Err(Error::input("this result has a plan that is not valid; `check` lists what it breaks"));
    }
    Ok(())
}

impl Solution {
    /// The text of `report.html`: one page that needs no network. `instance` is the one that was solved.
    ///
    /// ```
    /// let instance = wasteopt::Instance::load("instances/station-placement")?;
    /// let page = instance.solve(&Default::default())?.report(&instance)?;
    /// assert!(page.starts_with("<!DOCTYPE html>") && page.contains("This plan is optimal"));
    /// # Ok::<(), wasteopt::Error>(())
    /// ```
    pub fn report(&self, instance: &Instance) -> Result<String> {
        self.require_of(instance)?;
        Ok(page::of_solution(self, &Views::of(instance, self.plan.iter())))
    }

    /// Writes `result.json`, the CSV tables, the map and the page into a folder, as `--out` does.
    ///
    /// An earlier result there is replaced. An input, or a file that wasteopt did not write or that was changed since,
    /// is never lost: if one is in the way, this is an error.
    ///
    /// ```
    /// # let folder = tempfile::tempdir().unwrap();
    /// # let folder = folder.path();
    /// let instance = wasteopt::Instance::load("instances/station-placement")?;
    /// instance.solve(&Default::default())?.save(&instance, folder)?;
    /// assert!(folder.join("assignments.csv").is_file());
    /// # Ok::<(), wasteopt::Error>(())
    /// ```
    pub fn save(&self, instance: &Instance, folder: impl AsRef<Path>) -> Result<Written> {
        self.require_of(instance)?;
        let folder = Folder::claim(folder.as_ref(), Content::Solution, instance, &[])?;
        let written = folder.written();
        let mut solution = self.clone();
        solution.warnings.extend_from_slice(&written.warnings);
        folder.write_solution(&solution)?;
        Ok(written)
    }

    fn require_of(&self, instance: &Instance) -> Result<()> {
        require_model(instance, &self.model)?;
        require_own(instance, &self.run, self.plan.iter())
    }
}

impl Front {
    /// As [`Solution::report`].
    pub fn report(&self, instance: &Instance) -> Result<String> {
        self.require_of(instance)?;
        Ok(page::of_front(self, &Views::of(instance, self.points.iter().map(|point| &point.plan))))
    }

    /// As [`Solution::save`], with the points in `front.csv`.
    ///
    /// ```
    /// # let folder = tempfile::tempdir().unwrap();
    /// # let folder = folder.path();
    /// let instance = wasteopt::Instance::load("instances/routing")?;
    /// let mut options = wasteopt::FrontOptions::default();
    /// options.solve.objectives = vec!["time".into(), "vehicles".into()];
    /// let front = instance.front(&options)?;
    /// front.save(&instance, folder)?;
    ///
    /// let table = std::fs::read_to_string(folder.join("front.csv")).unwrap();
    /// assert_eq!(table.lines().count(), 1 + front.points.len());
    /// # Ok::<(), wasteopt::Error>(())
    /// ```
    pub fn save(&self, instance: &Instance, folder: impl AsRef<Path>) -> Result<Written> {
        self.require_of(instance)?;
        let folder = Folder::claim(folder.as_ref(), Content::Front, instance, &[])?;
        let written = folder.written();
        let mut front = self.clone();
        front.warnings.extend_from_slice(&written.warnings);
        folder.write_front(&front)?;
        Ok(written)
    }

    fn require_of(&self, instance: &Instance) -> Result<()> {
        require_model(instance, &self.model)?;
        require_own(instance, &self.run, self.points.iter().map(|point| &point.plan))
    }
}

impl Sweep {
    /// As [`Solution::report`], with a plot for each key. `instance` is the one that was swept.
    pub fn report(&self, instance: &Instance) -> Result<String> {
        require_model(instance, &self.model)?;
        Ok(page::of_sweep(self, &Views::of_premises(Premises::of(instance))))
    }

    /// As [`Solution::save`], with the runs in `sweep.csv`.
    ///
    /// ```
    /// # let folder = tempfile::tempdir().unwrap();
    /// # let folder = folder.path();
    /// let instance = wasteopt::Instance::load("instances/station-placement")?;
    /// let mut options = wasteopt::SweepOptions::default();
    /// options.vary = vec![("haul_cost".into(), vec!["0.4".into(), "0.6".into()])];
    /// instance.sweep(&options)?.save(&instance, folder)?;
    ///
    /// let table = std::fs::read_to_string(folder.join("sweep.csv")).unwrap();
    /// assert!(table.starts_with("haul_cost,status,cost,gap"));
    /// # Ok::<(), wasteopt::Error>(())
    /// ```
    pub fn save(&self, instance: &Instance, folder: impl AsRef<Path>) -> Result<Written> {
        require_model(instance, &self.model)?;
        let folder = Folder::claim(folder.as_ref(), Content::Sweep, instance, &[])?;
        let written = folder.written();
        let mut sweep = self.clone();
        sweep.warnings.extend_from_slice(&written.warnings);
        folder.write_sweep(&sweep)?;
        Ok(written)
    }
}

impl Verdict {
    /// As [`Solution::report`], for the verdict on one plan. With a bound, the best plan found stands beside it.
    pub fn report(&self, instance: &Instance) -> Result<String> {
        self.require_of(instance)?;
        let view = |solution: &Solution| Views::of(instance, solution.plan.iter());
        Ok(match Checked::of(self, true)? {
            Checked::Alone(given) => page::of_solution(&given, &view(&given)),
            Checked::Beside(both) => page::of_comparison(&compared(*both, view)?),
            Checked::Refused(refusal) => {
                page::of_refusal(&refusal, &Views::of(instance, refusal.best_result.iter().flat_map(|best| &best.plan)))
            }
        })
    }

    /// As [`Solution::save`], and as `check --out` does.
    ///
    /// ```
    /// # let folder = tempfile::tempdir().unwrap();
    /// # let folder = folder.path();
    /// let instance = wasteopt::Instance::load("instances/station-placement")?;
    /// let mut options = wasteopt::CheckOptions::default();
    /// options.complete = true;
    /// options.bound = true;
    /// let today = serde_json::json!({"stations": [{"id": "s1"}]});
    /// instance.check(&today, &options)?.save(&instance, folder)?;
    /// assert!(std::fs::read_to_string(folder.join("report.html")).unwrap().contains("the best plan saves"));
    /// # Ok::<(), wasteopt::Error>(())
    /// ```
    pub fn save(&self, instance: &Instance, folder: impl AsRef<Path>) -> Result<Written> {
        self.require_of(instance)?;
        let content = if self.objective.is_some() { Content::Bounded } else { Content::Solution };
        let folder = Folder::claim(folder.as_ref(), content, instance, &[])?;
        let written = folder.written();
        let mut verdict = self.clone();
        verdict.warnings.extend_from_slice(&written.warnings);
        folder.write_verdict(&verdict)?;
        Ok(written)
    }

    fn require_of(&self, instance: &Instance) -> Result<()> {
        let Some(judged) = &self.judged else { return Ok(()) };
        require_model(instance, &judged.model)?;
        let run = Map::from_iter([("input_hash".to_owned(), judged.hash.as_str().into())]);
        require_own(instance, &run, std::iter::empty())
    }
}
