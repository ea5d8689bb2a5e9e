//! `wasteopt solve`.

use super::arguments::{Files, Means, Question, Strategy};
use super::console::{Console, Exit};
use super::source::Source;
use crate::error::Result;
use crate::input::Log;
use crate::solve::{Models, Options};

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
}

impl Solve {
    pub fn run(self, models: &Models, console: &Console) -> Result<Exit> {
        let options = console.attend(self.strategy.options(self.question.options(self.means.options())), "plan");
        let instance = self.source.load(models)?;
        let (start, folder) = self.files.open(&instance, Log::default())?;
        console.solution(&instance.solve(&Options { start, ..options })?, folder)
    }
}
