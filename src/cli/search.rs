//! `wasteopt search` and `wasteopt tune`.

use std::path::PathBuf;

use serde_json::json;
use wasteopt_base::{Remarks, Result};

use super::arguments::{Means, finite, folder, key_and_number, key_and_text};
use super::clock::{Clock, no_front, no_solution};
use super::console::{Console, Exit};
use super::source::Source;
use crate::output::folder::Content;
use crate::output::terminal;
use crate::solve::{LONG_LIMIT, Models, USUAL_LIMIT};
use crate::study::{SearchOptions, Searched, TuneOptions};

/// Run one of the papers' metaheuristics; it proves nothing
#[derive(clap::Args)]
#[command(after_help = "Example:\n  wasteopt search demo --algorithm improved-nsga2 --param generations=20 --seed 1")]
pub struct Search {
    #[command(flatten)]
    source: Source,
    /// nsga2 or improved-nsga2 (station-sizing); ga (free station-placement); gga-gvns (underground); mosa, nsga2, nrga or mokasa (routing)
    #[arg(long, value_name = "NAME")]
    algorithm: String,
    /// Change a published setting; the model's page lists them
    #[arg(long, value_name = "KEY=VALUE", value_delimiter = ',', value_parser = key_and_number)]
    param: Vec<(String, f64)>,
    #[command(flatten)]
    means: Means,
    /// Also write result.json, CSV tables and report.html here
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

impl Search {
    pub fn run(self, models: &Models, console: &Console) -> Result<Exit> {
        let threads = self.means.threads;
        let options = console.attend(self.means.options(), "plan");
        let clock = Clock::new(&options, USUAL_LIMIT);
        let models = models.clone();
        let Some(instance) = clock.load(move || self.source.load(&models, threads))? else {
            // Only the instance could tell which of the two the result would have been.
            return clock.give_up(console, &[no_solution(), no_front()]);
        };
        let content = if instance.objectives().len() > 1 { Content::Front } else { Content::Solution };
        let folder = folder(self.out.as_deref(), content, &instance, &Remarks::default())?;
        let options = SearchOptions { parameters: self.param, solve: options, is_saved: folder.is_some() };
        match instance.search(&self.algorithm, &options)? {
            Searched::Solution(solution) => console.solution(solution, &instance, folder),
            Searched::Front(front) => console.front(front, &instance, folder),
        }
    }
}

/// Choose an algorithm's parameters by Taguchi's orthogonal arrays
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  wasteopt tune demo --algorithm nsga2 --levels population=20,40,60 --levels generations=5,10,20"
)]
pub struct Tune {
    #[command(flatten)]
    source: Source,
    /// As for `search`
    #[arg(long, value_name = "NAME")]
    algorithm: String,
    /// Three values to try for a parameter [the paper's levels, or some around its setting]
    #[arg(long, value_name = "KEY=A,B,C", value_parser = levels)]
    levels: Vec<(String, [f64; 3])>,
    /// Seeds for each experiment
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = clap::value_parser!(u16).range(1..=1000))]
    repeats: u16,
    #[command(flatten)]
    means: Means,
}

fn levels(text: &str) -> Result<(String, [f64; 3]), String> {
    let (key, values) = key_and_text(text)?;
    let values: Vec<f64> = values.split(',').map(finite).collect::<Result<_, _>>()?;
    Ok((key, values.try_into().map_err(|_| "expected three values")?))
}

impl Tune {
    pub fn run(self, models: &Models, console: &Console) -> Result<Exit> {
        let threads = self.means.threads;
        let options = console.attend(self.means.options(), "run");
        let clock = Clock::new(&options, LONG_LIMIT);
        let no_tuning = json!({"algorithm": self.algorithm, "experiments": [], "effects": {}, "best": {}});
        let models = models.clone();
        let Some(instance) = clock.load(move || self.source.load(&models, threads))? else {
            return clock.give_up(console, &[no_tuning]);
        };
        let options = TuneOptions { levels: self.levels, repeats: Some(self.repeats.into()), solve: options };
        let tuning = instance.tune(&self.algorithm, &options)?;
        if tuning.experiments.is_empty() {
            return clock.give_up(console, &[no_tuning]);
        }
        console.print(&tuning, &tuning.warnings, terminal::tuning)
    }
}
