//! `wasteopt distances`.

use std::path::PathBuf;

use wasteopt_base::Result;

use super::console::{Console, Exit};
use super::source::Source;
use crate::solve::Models;

/// Write the km and minutes of the model's pairs, as a table for `links`
#[derive(clap::Args)]
#[command(after_help = "Example:\n  wasteopt distances demo --to distances.csv")]
pub struct Distances {
    #[command(flatten)]
    source: Source,
    /// A CSV file, with the columns from, to, distance and time
    #[arg(long, value_name = "FILE")]
    to: PathBuf,
    /// How many cores to use [all]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
}

impl Distances {
    pub fn run(self, models: &Models, console: &Console) -> Result<Exit> {
        let written = self.source.load(models, self.threads)?.write_distances(&self.to)?;
        console.wrote(&written.file, &written.warnings)
    }
}
