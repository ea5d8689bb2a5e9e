//! `wasteopt export`.

use std::path::PathBuf;

use wasteopt_base::Result;

use super::arguments::Question;
use super::console::{Console, Exit};
use super::source::Source;
use crate::solve::{Models, Options, export_format};

/// Write the MILP for another solver
#[derive(clap::Args)]
#[command(after_help = "Example:\n  wasteopt export demo --formulation paper --to demo.mps")]
pub struct Export {
    #[command(flatten)]
    source: Source,
    /// A .mps or .lp file with one objective, or a .mop file with all; add .gz to pack it
    #[arg(long, value_name = "FILE")]
    to: PathBuf,
    #[command(flatten)]
    question: Question,
}

impl Export {
    pub fn run(self, models: &Models, console: &Console) -> Result<Exit> {
        // A wrong name is refused before a large instance is read.
        export_format(&self.to)?;
        let written = self.source.load(models, None)?.export(&self.to, &self.question.options(Options::default()))?;
        console.wrote(&written.file, &written.warnings)
    }
}
