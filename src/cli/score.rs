//! `wasteopt score` and `wasteopt rank`.

use std::path::PathBuf;

use wasteopt_base::{Remarks, Result};
use wasteopt_data::read_json;

use super::arguments::key_and_number;
use super::console::{Console, Exit};
use crate::output::terminal;
use crate::score::{Points, RankOptions, ScoreOptions, rank, score};

/// Measure fronts against a reference
#[derive(clap::Args)]
#[command(after_help = "Example:\n  wasteopt score mine.csv --reference result")]
pub struct Score {
    /// Results, tables whose header names the objectives, or bare lists of numbers in which blank lines part the runs
    #[arg(required = true, value_name = "FRONT")]
    fronts: Vec<PathBuf>,
    /// The front to measure against; its objectives are the ones used, and its runs are pooled
    #[arg(long, value_name = "FRONT")]
    reference: PathBuf,
    /// The objectives to use, by name or by number [all of the reference's]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    objective: Vec<String>,
    /// The objectives of a table in which more is better
    #[arg(long, value_name = "A", value_delimiter = ',')]
    maximize: Vec<String>,
    /// The column of a table that tells its runs apart, by number if it has no header; each run is scored by itself
    #[arg(long, value_name = "COLUMN")]
    runs: Option<String>,
    /// The corner of the hypervolume [the reference's worst plus a tenth of its range]
    #[arg(long, value_name = "A=V,…", value_delimiter = ',', value_parser = key_and_number)]
    point: Vec<(String, f64)>,
    /// First map each objective to the reference's range
    #[arg(long)]
    normalize: bool,
}

impl Score {
    pub fn run(self, console: &Console) -> Result<Exit> {
        let options = ScoreOptions {
            objectives: self.objective,
            maximize: self.maximize,
            runs: self.runs,
            point: self.point,
            normalize: self.normalize,
        };
        let fronts: Vec<Points> = self.fronts.iter().map(Points::file).collect();
        let scores = score(&fronts, &Points::file(&self.reference), &options)?;
        console.print(&scores, &scores.warnings, terminal::scores)
    }
}

/// Rank scored fronts by the best–worst method
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  wasteopt rank scores.json --best-to-others mid=1,ms=3,points=6 --others-to-worst mid=6,ms=2,points=1"
)]
pub struct Rank {
    /// What `score --json` printed for two fronts or more
    scores: PathBuf,
    /// From 1 to 9: how much the most important indicator outweighs each [mid=1,hypervolume=2,ms=3,sns=4,seconds=4,points=8]
    #[arg(long, value_name = "A=N,…", value_delimiter = ',', value_parser = key_and_number, requires = "others_to_worst")]
    best_to_others: Vec<(String, f64)>,
    /// From 1 to 9: how much each outweighs the least important [mid=8,hypervolume=4,ms=3,sns=2,seconds=2,points=1]
    #[arg(long, value_name = "A=N,…", value_delimiter = ',', value_parser = key_and_number, requires = "best_to_others")]
    others_to_worst: Vec<(String, f64)>,
}

impl Rank {
    pub fn run(self, console: &Console) -> Result<Exit> {
        let scores = read_json(&self.scores, &mut Remarks::default())?;
        let options = RankOptions { best_to_others: self.best_to_others, others_to_worst: self.others_to_worst };
        console.print(&rank(&scores, &options)?, &[], terminal::ranking)
    }
}
