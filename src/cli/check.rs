//! `wasteopt check`.

use std::path::PathBuf;

use serde_json::json;
use wasteopt_base::{Error, Remarks, Result};

use super::arguments::{Means, Question, folder, inputs, share};
use super::clock::Clock;
use super::console::{Console, Exit};
use super::source::Source;
use super::trace::Trace;
use crate::output::folder::{Content, Folder};
use crate::output::terminal;
use crate::solve::{CheckOptions, Models, Options, USUAL_LIMIT};

/// Show what was understood of an instance or, with a plan, list every rule that it breaks
#[derive(clap::Args)]
#[command(after_help = "Example:\n  wasteopt check demo today --complete --bound --out saving")]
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
    /// Also write the plan's result, tables and report.html here; with --bound, beside the best plan found
    #[arg(long, value_name = "DIR", requires = "plan")]
    out: Option<PathBuf>,
    /// Write the value and the bound of --bound over time to this CSV file
    #[arg(long, value_name = "FILE", requires = "bound")]
    trace: Option<PathBuf>,
}

impl Check {
    pub fn run(self, models: &Models, console: &Console) -> Result<Exit> {
        let threads = self.means.threads;
        let solve = console.attend(Options { gap: self.gap, ..self.question.options(self.means.options()) }, "plan");
        let clock = Clock::new(&solve, USUAL_LIMIT);
        let give_up = || {
            let fields = json!({"valid": null, "violations": [], "objectives": {}, "bound": null, "gap": null});
            clock.give_up(console, &[fields])
        };
        let models = models.clone();
        let read = move || {
            let instance = self.source.load(&models, threads)?;
            let mut remarks = Remarks::default();
            let plan = self.plan.map(|path| instance.read_plan(&path, &mut remarks)).transpose()?;
            Ok((instance, plan, remarks))
        };
        let Some((instance, plan, mut remarks)) = clock.load(read)? else { return give_up() };
        let trace = Trace::claim(self.trace, inputs(&instance, &remarks), self.out.as_deref())?;
        if self.out.is_some() && plan.as_ref().is_some_and(|plan| plan.get("points").is_some()) {
            return Err(Error::input(
                "--out reports on one plan, and this is a front; `wasteopt report` draws a front",
            ));
        }
        let content = if self.bound { Content::Bounded } else { Content::Solution };
        let folder = folder(self.out.as_deref(), content, &instance, &remarks)?;
        let options = CheckOptions { bound: self.bound, complete: self.complete, solve: trace.follow(solve) };
        let solves = options.bound || options.complete;
        let judged = instance.clone();
        let judge = move || match plan {
            None => judged.check_input(&options.solve),
            Some(plan) => judged.check(&plan, &options),
        };
        // A solve keeps the time limit itself, and has a result at its end.
        let verdict = if solves { Some(judge()?) } else { clock.load(judge)? };
        let Some(mut verdict) = verdict else { return give_up() };
        verdict.warnings.append(&mut remarks.warnings);
        let traced = trace.save_solves();
        verdict.warnings.extend(folder.iter().flat_map(Folder::warnings));
        let saved = folder.map(|folder| folder.write_verdict(&verdict)).transpose();
        let printed = console.print(&verdict, &verdict.warnings, |verdict| terminal::verdict(verdict, &instance));
        printed.and(saved).and(traced)?;
        Ok(if verdict.valid { Exit::Result } else { Exit::Refuted })
    }
}
