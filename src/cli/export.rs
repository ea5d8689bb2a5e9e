//! `wasteopt export`.

use std::path::PathBuf;

use wasteopt_base::files::gzip::{is_packed, pack};
use wasteopt_base::{Error, Result, files};
use wasteopt_solver::program::file::Format as FileFormat;

use super::arguments::Question;
use super::console::{Console, Exit};
use super::source::Source;
use crate::solve::{Models, Options};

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
        let format = FileFormat::of(&self.to).ok_or_else(|| {
            Error::at(self.to.display(), "the name must end in .mps, .lp or .mop, with or without .gz")
        })?;
        let instance = self.source.load(models)?;
        let (text, notes) = instance.export(format, &self.question.options(Options::default()))?;
        let bytes = if is_packed(&self.to) {
            pack(&text).map_err(|cause| Error::output(&self.to, cause))?
        } else {
            text.into_bytes()
        };
        files::write(&self.to, &bytes, &instance.remarks.files)?;
        console.wrote(&self.to, &[instance.warnings(), &notes].concat())
    }
}
