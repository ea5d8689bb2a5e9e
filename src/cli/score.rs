//! `wasteopt score` and `wasteopt rank`.

use std::path::PathBuf;

use serde_json::{Map, json};
use wasteopt_base::text::number;
use wasteopt_base::{Error, Remarks, Result};
use wasteopt_data::read_json;

use super::arguments::key_and_number;
use super::console::{Console, Exit};
use crate::output::terminal;
use crate::score::{Columns, DEFAULT_COMPARISONS, Scores, rank, read, score};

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
    #[command(flatten)]
    columns: Columns,
    /// The corner of the hypervolume [the reference's worst plus a tenth of its range]
    #[arg(long, value_name = "A=V,…", value_delimiter = ',', value_parser = key_and_number)]
    point: Vec<(String, f64)>,
    /// First map each objective to the reference's range
    #[arg(long)]
    normalize: bool,
}

impl Score {
    pub fn run(self, console: &Console) -> Result<Exit> {
        let mut remarks = Remarks::default();
        let (fronts, reference) = read(&self.fronts, &self.reference, &self.columns, &mut remarks)?;
        let scores = Scores { warnings: remarks.warnings, ..score(&fronts, &reference, &self.point, self.normalize)? };
        console.print(&scores, &scores.warnings, |scores| {
            let row = |name: &String| {
                [("indicator".to_owned(), json!(name))]
                    .into_iter()
                    .chain(scores.fronts.iter().map(|front| (front.file.clone(), json!(front.get(name)))))
                    .collect::<Map<_, _>>()
            };
            terminal::table(scores.fronts[0].indicators.keys().map(row), usize::MAX)
        })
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
        let Scores { fronts, .. } = read_json(&self.scores, &mut Remarks::default())?;
        let paired = self.best_to_others.iter().filter_map(|(name, below)| {
            Some((name.clone(), *below, self.others_to_worst.iter().find(|other| other.0 == *name)?.1))
        });
        let mut judgements: Vec<(String, f64, f64)> = paired.collect();
        if judgements.len() != self.best_to_others.len().max(self.others_to_worst.len()) {
            return Err(Error::input("--best-to-others and --others-to-worst must name the same indicators"));
        }
        if judgements.is_empty() {
            // A table has no `seconds`.
            let known = DEFAULT_COMPARISONS
                .into_iter()
                .filter(|(name, ..)| *name != "seconds" || fronts.iter().all(|front| front.get(name).is_some()));
            judgements = known.map(|(name, below, above)| (name.to_owned(), below, above)).collect();
        }
        console.print(&rank(&fronts, &judgements)?, &[], |ranking| {
            let weights = terminal::table(
                ranking.weights.iter().map(|(name, weight)| json!({"indicator": name, "weight": weight})),
                usize::MAX,
            );
            format!(
                "{}\n{weights}\nThe consistency ratio is {}; 0 is fully consistent.\n",
                terminal::table(&ranking.ranking, usize::MAX),
                number(ranking.consistency_ratio)
            )
        })
    }
}
