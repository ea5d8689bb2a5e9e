//! `wasteopt report`.

use std::path::PathBuf;

use wasteopt_base::Result;

use super::console::{Console, Exit};
use crate::output::folder::write_report;

/// Write report.html for a result folder
#[derive(clap::Args)]
#[command(after_help = "Example:\n  wasteopt report result")]
pub struct Report {
    /// A folder that --out wrote
    dir: PathBuf,
}

impl Report {
    pub fn run(self, console: &Console) -> Result<Exit> {
        let written = write_report(&self.dir)?;
        console.wrote(&written.file, &written.warnings)
    }
}
