//! `wasteopt solve`.

use wasteopt_base::Result;

use super::arguments::{Files, Loaded, Means, Question, Strategy, folder, inputs};
use super::clock::{Clock, no_solution};
use super::console::{Console, Exit};
use super::source::Source;
use super::trace::{Trace, TraceFile};
use crate::output::folder::Content;
use crate::solve::{Models, Options, USUAL_LIMIT};

/// Find one best plan, with its proof or its gap
#[derive(clap::Args)]
#[command(after_help = "Example:\n  wasteopt solve demo --objective nuisance --set min_load=0.7 --out result")]
pub struct Solve {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    question: Question,
    #[command(flatten)]
    strategy: Strategy,
    #[command(flatten)]
    means: Means,
    #[command(flatten)]
    files: Files,
    #[command(flatten)]
    trace: TraceFile,
}

impl Solve {
    pub fn run(self, models: &Models, console: &Console) -> Result<Exit> {
        let threads = self.means.threads;
        let options = console.attend(self.strategy.options(self.question.options(self.means.options())), "plan");
        let clock = Clock::new(&options, USUAL_LIMIT);
        let out = self.files.out.clone();
        let models = models.clone();
        let Some(Loaded { instance, start, remarks }) =
            clock.load(move || self.files.read(self.source.load(&models, threads)?))?
        else {
            return clock.give_up(console, &[no_solution()]);
        };
        let trace = Trace::claim(self.trace.trace, inputs(&instance, &remarks), out.as_deref())?;
        let folder = folder(out.as_deref(), Content::Solution, &instance, &remarks)?;
        let solution = instance.solve(&trace.follow(Options { start, ..options }))?;
        let traced = trace.save_solution(&solution);
        let exit = console.solution(solution, &instance, folder)?;
        traced.map(|()| exit)
    }
}
