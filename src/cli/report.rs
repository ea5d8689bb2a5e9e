//! `wasteopt report`.

use std::path::PathBuf;

use super::console::{Console, Exit};
use crate::error::Result;
use crate::files;
use crate::output::folder::REPORT;
use crate::output::report;

/// Write report.html for a result folder
#[derive(clap::Args)]
#[command(after_help = "Example:\n  wasteopt report result")]
pub struct Report {
    /// A folder that --out wrote
    dir: PathBuf,
}

impl Report {
    pub fn run(self, console: &Console) -> Result<Exit> {
        let file = self.dir.join(REPORT);
        files::write(&file, report::of_folder(&self.dir)?.as_bytes(), &[])?;
        console.wrote(&file, &[])
    }
}
