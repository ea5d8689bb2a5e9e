//! `wasteopt sweep`.

use std::sync::Arc;

use serde_json::json;
use wasteopt_base::Result;

use super::arguments::{Files, Loaded, Means, Question, Strategy, finite, folder, key_and_text};
use super::clock::Clock;
use super::console::{Console, Exit};
use super::source::Source;
use crate::output::folder::{Content, Folder, refuse_if_file};
use crate::output::terminal;
use crate::solve::{Instance, Models, Options, USUAL_LIMIT};
use crate::study::sweep::{Changes, Study};

/// Solve every combination of some values, into one table
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  wasteopt sweep demo --vary min_load=0.6,0.8 --vary build_cost=80%,100%,120% --out study"
)]
pub struct WhatIf {
    #[command(flatten)]
    source: Source,
    /// The values of a parameter or a table.column, each as for --set
    #[arg(long, required = true, value_name = "KEY=A,B,C", value_parser = values)]
    vary: Vec<(String, Vec<String>)>,
    /// Solve only part I of N, from 1, into --out; a last run without it gathers the parts
    #[arg(long, value_name = "I/N", requires = "out", value_parser = shard)]
    shard: Option<(usize, usize)>,
    /// A limit for each run, in place of a share of --time-limit
    #[arg(long, value_name = "SECONDS", value_parser = finite)]
    run_time_limit: Option<f64>,
    #[command(flatten)]
    question: Question,
    #[command(flatten)]
    strategy: Strategy,
    #[command(flatten)]
    means: Means,
    #[command(flatten)]
    files: Files,
}

fn values(text: &str) -> Result<(String, Vec<String>), String> {
    key_and_text(text).map(|(key, values)| (key, values.split(',').map(|value| value.trim().to_owned()).collect()))
}

fn shard(text: &str) -> Result<(usize, usize), String> {
    let parts = text.split_once('/').and_then(|(part, parts)| Some((part.parse().ok()?, parts.parse().ok()?)));
    parts
        .filter(|&(part, parts)| (1..=parts).contains(&part))
        .ok_or_else(|| "expected I/N with I from 1 to N".to_owned())
}

/// Loads the instance with each value in turn, so that a typing error does not show hours later. Returns the first.
fn try_each_value(vary: &[(String, Vec<String>)], load: impl Fn(&Changes) -> Result<Instance>) -> Result<Instance> {
    let first: Changes = vary.iter().map(|(key, values)| (key.clone(), values[0].clone())).collect();
    for (position, (_, values)) in vary.iter().enumerate() {
        for value in &values[1..] {
            let mut changes = first.clone();
            changes[position].1.clone_from(value);
            load(&changes)?;
        }
    }
    load(&first)
}

impl WhatIf {
    pub fn run(self, models: &Models, console: &Console) -> Result<Exit> {
        let options = console.attend(self.strategy.options(self.question.options(self.means.options())), "run");
        let clock = Clock::new(&options, if self.run_time_limit.is_some() { f64::INFINITY } else { USUAL_LIMIT });
        let give_up = || clock.give_up(console, &[json!({"runs": [], "reused": 0})]);
        let out = self.files.out.clone();
        let models = models.clone();
        let load = Arc::new(move |changes: &Changes| {
            let more: Vec<_> = changes.iter().map(|(key, value)| (key.as_str(), value.as_str())).collect();
            self.source.load_with(&models, &more)
        });
        let read = {
            let load = load.clone();
            let vary = self.vary.clone();
            move || self.files.read(try_each_value(&vary, &*load)?)
        };
        let Some(Loaded { instance, start, remarks }) = clock.load(read)? else { return give_up() };

        // A shard writes only its own runs, so it leaves the folder open to the others.
        out.as_deref().map_or(Ok(()), refuse_if_file)?;
        let folder = folder(out.as_deref().filter(|_| self.shard.is_none()), Content::Sweep, &instance, &remarks)?;
        let study = Study {
            vary: &self.vary,
            first: &instance,
            load: &|changes| {
                let load = load.clone();
                clock.load(move || load(&changes))
            },
            options: &Options { start, ..options },
            run_time_limit: self.run_time_limit,
            shard: self.shard.unwrap_or((1, 1)),
            folder: out.as_deref(),
        };
        let Some(mut sweep) = study.run()? else { return give_up() };
        sweep.warnings.extend(folder.iter().flat_map(Folder::warnings));
        let saved = folder.map(|folder| folder.write_sweep(&sweep)).transpose();
        let exit = console.print(&sweep, &sweep.warnings, |sweep| terminal::table(sweep.table(), 200))?;
        saved?;
        sweep.unsaved.map_or(Ok(exit), Err)
    }
}
