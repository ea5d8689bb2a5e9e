//! `wasteopt sweep`.

use super::arguments::{Files, Means, Question, Strategy, finite, key_and_text};
use super::console::{Console, Exit};
use super::source::Source;
use crate::error::Result;
use crate::input::Log;
use crate::output::terminal;
use crate::solve::{Models, Options};
use crate::study::sweep::Study;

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
    pub fn run(self, models: &Models, console: &Console) -> Result<Exit> {
        let options = console.attend(self.strategy.options(self.question.options(self.means.options())), "run");
        let load = |more: &[(&str, &str)]| self.source.load_with(models, more);
        // Every value is tried alone first, so that a typing error does not show hours later.
        let first = || self.vary.iter().map(|(key, values)| (key.as_str(), values[0].as_str())).collect::<Vec<_>>();
        for (position, value) in self
            .vary
            .iter()
            .enumerate()
            .flat_map(|(position, (_, values))| values[1..].iter().map(move |value| (position, value)))
        {
            let mut set = first();
            set[position].1 = value;
            load(&set)?;
        }
        let instance = load(&first())?;
        let (start, folder) = self.files.open(&instance, Log::default())?;
        let options = Options { start, ..options };
        let study = Study {
            vary: &self.vary,
            load: &load,
            options: &options,
            run_time_limit: self.run_time_limit,
            shard: self.shard.unwrap_or((1, 1)),
            folder: self.files.out.as_deref(),
        };
        let sweep = study.run()?;
        let saved = folder.filter(|_| self.shard.is_none()).map(|folder| folder.write_sweep(&sweep)).transpose();
        console
            .print(&sweep, &sweep.warnings, |sweep| terminal::table(sweep.table(), 200))
            .and_then(|exit| saved.map(|_| exit))
    }
}
