//! `wasteopt front`.

use std::path::{Path, PathBuf};

use wasteopt_base::{Error, Remarks, Result};
use wasteopt_data::{Sheet, normalise};

use super::arguments::{Files, Loaded, Means, Question, folder, inputs, share};
use super::clock::{Clock, no_front};
use super::console::{Console, Exit};
use super::source::Source;
use super::trace::{Trace, TraceFile};
use crate::front::{FrontMethod, FrontOptions};
use crate::output::folder::{Content, JOURNAL};
use crate::solve::{Instance, LONG_LIMIT, Models, Options};

/// Trace the Pareto front, with a guarantee on what it may have missed
#[derive(clap::Args)]
#[command(after_help = "Example:\n  wasteopt front demo --tolerance 2% --out result")]
pub struct TradeOffs {
    #[command(flatten)]
    source: Source,
    /// How to trace it
    #[arg(long, value_enum, default_value_t)]
    method: FrontMethod,
    /// As a share of each objective's range [0 if all are whole; 0.01 for two objectives; 0.05 for more]
    #[arg(long, value_name = "T", value_parser = share)]
    tolerance: Option<f64>,
    /// Grid points per axis for epsilon, or weight vectors for weighted and tchebycheff [10]
    #[arg(long, value_name = "N")]
    points: Option<usize>,
    /// A table of weights with a column for each objective, for weighted and tchebycheff
    #[arg(long, value_name = "FILE")]
    weights_file: Option<PathBuf>,
    /// Stop each solve at this relative gap; the guarantee allows for it [0]
    #[arg(long, value_name = "G", value_parser = share)]
    gap: Option<f64>,
    /// Continue from the progress saved in --out
    #[arg(long, requires = "out")]
    resume: bool,
    #[command(flatten)]
    question: Question,
    #[command(flatten)]
    means: Means,
    #[command(flatten)]
    files: Files,
    #[command(flatten)]
    trace: TraceFile,
}

fn read_weights(path: &Path, instance: &Instance, remarks: &mut Remarks) -> Result<Vec<Vec<(String, f64)>>> {
    let names = instance.objectives();
    let mut sheet = Sheet::open(path, &|cell| names.iter().any(|name| normalise(name) == normalise(cell)), remarks)?;
    let found = names.iter().filter_map(|name| sheet.find(name).map(|column| Some((*name, column?))).transpose());
    let (present, columns): (Vec<&str>, Vec<_>) = found.collect::<Result<_>>()?;
    if present.len() < names.len().min(2) || sheet.rows() == 0 {
        return Err(Error::at(
            sheet.locate_header(),
            format!("expected rows of weights under the names {}", wasteopt_base::text::list(names)),
        ));
    }
    Ok(sheet
        .numbers(&columns)?
        .into_iter()
        .map(|row| present.iter().map(|&name| name.to_owned()).zip(row).collect())
        .collect())
}

impl TradeOffs {
    pub fn run(self, models: &Models, console: &Console) -> Result<Exit> {
        let threads = self.means.threads;
        if self.weights_file.is_some() && !matches!(self.method, FrontMethod::Weighted | FrontMethod::Tchebycheff) {
            return Err(Error::input("--weights-file needs --method weighted or tchebycheff"));
        }
        let options = console.attend(self.question.options(self.means.options()), "point");
        let clock = Clock::new(&options, LONG_LIMIT);
        let out = self.files.out.clone();
        let models = models.clone();
        let read = move || {
            let mut loaded = self.files.read(self.source.load(&models, threads)?)?;
            let weights = self.weights_file.map(|path| read_weights(&path, &loaded.instance, &mut loaded.remarks));
            Ok((loaded, weights.transpose()?.unwrap_or_default()))
        };
        let Some((Loaded { instance, start, remarks }, weights)) = clock.load(read)? else {
            return clock.give_up(console, &[no_front()]);
        };
        let trace = Trace::claim(self.trace.trace, inputs(&instance, &remarks), out.as_deref())?;
        let folder = folder(out.as_deref(), Content::Front, &instance, &remarks)?;
        let journal = out.as_ref().map(|out| out.join(JOURNAL));
        let solve = trace.follow(Options { start, gap: self.gap, ..options });
        let options = FrontOptions {
            solve,
            method: self.method,
            tolerance: self.tolerance,
            points: self.points,
            weights,
            journal,
            resume: self.resume,
        };
        let front = instance.front(&options)?;
        // The library goes on without a journal that it cannot write. For the command that is a failed write.
        let unsaved = front.unsaved.clone().or(trace.save_front().err());
        let exit = console.front(front, &instance, folder)?;
        unsaved.map_or(Ok(exit), Err)
    }
}
