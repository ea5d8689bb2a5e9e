//! `wasteopt compare`.

use std::path::PathBuf;

use wasteopt_base::{ErrorKind, Result};

use super::console::{Console, Exit};
use crate::output::folder::compare;
use crate::output::terminal;

/// Say what one plan saves against another, what opens and closes, and who moves
#[derive(clap::Args)]
#[command(after_help = "Example:\n  wasteopt compare today best --out saving")]
pub struct Compare {
    /// The folder of --out for the plan to measure from, or its result as a file
    a: PathBuf,
    /// The same for the other plan
    b: PathBuf,
    /// Also write result.json, moves.csv and report.html with both maps here
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

impl Compare {
    pub fn run(self, console: &Console) -> Result<Exit> {
        let mut comparison = compare(&self.a, &self.b)?;
        // The comparison is printed after a failed write, but not after a refusal.
        let saved = match self.out.map(|folder| comparison.save(folder)).transpose() {
            Err(refusal) if refusal.kind() != ErrorKind::Output => return Err(refusal),
            saved => saved,
        };
        comparison.warnings.extend(saved.iter().flatten().flat_map(|written| written.warnings.clone()));
        let exit = console.print(&comparison, &comparison.warnings, terminal::comparison)?;
        saved.map(|_| exit)
    }
}
