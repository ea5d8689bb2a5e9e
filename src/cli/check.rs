//! `wasteopt check`.

use std::path::PathBuf;

use super::arguments::{Means, Question, share};
use super::console::{Console, Exit};
use super::source::Source;
use crate::error::Result;
use crate::input::Log;
use crate::output::terminal;
use crate::solve::{CheckOptions, Models, Options};

/// Show what was understood of an instance or, with a plan, list every rule that it breaks
#[derive(clap::Args)]
#[command(after_help = "Example:\n  wasteopt check demo result --bound")]
pub struct Check {
    #[command(flatten)]
    source: Source,
    /// A plan, a result or a front as JSON, or a folder of a plan's tables
    plan: Option<PathBuf>,
    /// Solve from the plan, and say how far from the best it is
    #[arg(long, requires = "plan")]
    bound: bool,
    /// First fill in what the plan leaves out, as cheaply as possible
    #[arg(long, requires = "plan")]
    complete: bool,
    /// Stop the solves of --bound and --complete at this relative gap
    #[arg(long, value_name = "G", value_parser = share)]
    gap: Option<f64>,
    #[command(flatten)]
    question: Question,
    #[command(flatten)]
    means: Means,
}

impl Check {
    pub fn run(self, models: &Models, console: &Console) -> Result<Exit> {
        let solve = console.attend(Options { gap: self.gap, ..self.question.options(self.means.options()) }, "plan");
        let (instance, mut log) = (self.source.load(models)?, Log::default());
        let mut verdict = match &self.plan {
            None => instance.inspect(&solve)?,
            Some(path) => instance.check(
                &instance.read_plan(path, &mut log)?,
                &CheckOptions { bound: self.bound, complete: self.complete, solve },
            )?,
        };
        verdict.warnings.append(&mut log.warnings);
        console.print(&verdict, &verdict.warnings, terminal::verdict)?;
        Ok(if verdict.valid { Exit::Result } else { Exit::Refuted })
    }
}
