//! `wasteopt export`.

use std::path::PathBuf;

use super::arguments::Question;
use super::console::{Console, Exit};
use super::source::Source;
use crate::error::Result;
use crate::files;
use crate::solve::{FileFormat, Models, Options};

/// Write the MILP for another solver
#[derive(clap::Args)]
#[command(after_help = "Example:\n  wasteopt export demo --formulation paper --to demo.mps")]
pub struct Export {
    #[command(flatten)]
    source: Source,
    /// A .mps or .lp file with one objective, or a .mop file with all
    #[arg(long, value_name = "FILE")]
    to: PathBuf,
    #[command(flatten)]
    question: Question,
}

impl Export {
    pub fn run(self, models: &Models, console: &Console) -> Result<Exit> {
        let (format, instance) = (FileFormat::of(&self.to)?, self.source.load(models)?);
        let (text, notes) = instance.export(format, &self.question.options(Options::default()))?;
        files::write(&self.to, text.as_bytes(), &instance.log.files)?;
        console.wrote(&self.to, &[instance.warnings(), &notes].concat())
    }
}
