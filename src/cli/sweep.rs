//! `wasteopt sweep`.

use serde_json::json;
use wasteopt_base::Result;

use super::arguments::{Files, Loaded, Means, Question, Strategy, finite, folder, key_and_text};
use super::clock::Clock;
use super::console::{Console, Exit};
use super::source::Source;
use crate::output::folder::{Content, Folder};
use crate::output::terminal;
use crate::solve::Models;
use crate::study::{SweepOptions, first_of_sweep, run_sweep};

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

impl WhatIf {
    /// The two steps of `Instance::sweep`, with the folder claimed between them.
    pub fn run(self, models: &Models, console: &Console) -> Result<Exit> {
        let mut options = SweepOptions {
            vary: self.vary,
            solve: console.attend(self.strategy.options(self.question.options(self.means.options())), "run"),
            run_time_limit: self.run_time_limit,
            shard: self.shard,
            folder: self.files.out.clone(),
        };
        let clock = Clock::new(&options.solve, options.default_limit());
        let give_up = || clock.give_up(console, &[json!({"runs": [], "reused": 0})]);
        let origin = self.source.origin(models, options.solve.threads);
        let Some(first) = first_of_sweep(&origin, &options)? else { return give_up() };
        let read = move || self.files.read(self.source.with_senses(first)?);
        let Some(Loaded { instance, start, remarks }) = clock.load(read)? else { return give_up() };
        options.solve.start = start;

        // A shard writes only its own runs, so it leaves the folder open to the others.
        let out = if options.shard.is_none() { options.folder.as_deref() } else { None };
        let folder = folder(out, Content::Sweep, &instance, &remarks)?;
        let Some(mut sweep) = run_sweep(&origin, &instance, &options)? else { return give_up() };
        sweep.warnings.extend(folder.iter().flat_map(Folder::warnings));
        let saved = folder.map(|folder| folder.write_sweep(&sweep)).transpose();
        let exit = console.print(&sweep, &sweep.warnings, |sweep| terminal::sweep(sweep, &instance))?;
        saved?;
        sweep.unsaved.map_or(Ok(exit), Err)
    }
}
