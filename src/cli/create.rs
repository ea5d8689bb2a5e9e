//! The commands that write an instance: `new`, `generate`, `import` and `candidates`.

use std::path::{Path, PathBuf};

use wasteopt_base::{Error, ErrorKind, Result};
use wasteopt_data::Draft;

use super::console::{Console, Exit};
use super::source::Source;
use crate::import::{ImportFormat, ImportOptions, Rounding, import};
use crate::models::underground::candidates;
use crate::output::terminal;
use crate::solve::{GenerateOptions, Models};
use crate::study::CandidatesOptions;

fn save(draft: &Draft, folder: &Path, models: &Models, console: &Console) -> Result<Exit> {
    let written = models.save(draft, folder)?;
    console.wrote(&written.file, &written.warnings)
}

/// Write a small commented instance to edit
#[derive(clap::Args)]
#[command(after_help = "Example:\n  wasteopt new station-sizing demo")]
pub struct New {
    /// Which model
    #[arg(index = 1)]
    model: String,
    /// The folder to write it into
    #[arg(index = 2)]
    dir: PathBuf,
}

impl New {
    pub fn run(self, models: &Models, console: &Console) -> Result<Exit> {
        save(&models.template(&self.model)?, &self.dir, models, console)
    }
}

/// Write a random instance that follows a paper's tables
#[derive(clap::Args)]
#[command(after_help = "Example:\n  wasteopt generate routing --size P3 --seed 7 --out p3")]
pub struct Generate {
    /// Which model
    model: String,
    /// The folder to write it into
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The same seed gives the same instance
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// See the sizes below [a small instance]
    #[arg(long, value_name = "N,N,…")]
    size: Option<String>,
    /// For routing: no places, and each travel time drawn from 30 to 40 minutes, as in the paper
    #[arg(long)]
    drawn_times: bool,
}

impl Generate {
    pub fn run(self, models: &Models, console: &Console) -> Result<Exit> {
        let options = GenerateOptions { size: self.size, seed: self.seed, drawn_times: self.drawn_times };
        save(&models.generate_with(&self.model, &options)?, &self.out, models, console)
    }
}

/// Write a public benchmark as an instance
#[derive(clap::Args)]
#[command(after_help = "Example:\n  wasteopt import solomon R101.txt --customers 25 --out r101")]
pub struct Import {
    format: ImportFormat,
    /// The benchmark's file
    file: PathBuf,
    /// The folder to write it into
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// For orlib-cap: every warehouse's capacity; needed where the file has the word `capacity`
    #[arg(long)]
    capacity: Option<f64>,
    /// For tsplib: the number of stations
    #[arg(long)]
    stations: Option<usize>,
    /// For solomon: keep only the first customers
    #[arg(long)]
    customers: Option<usize>,
    /// For vrplib: how a distance becomes a time [default: tenths with windows, and otherwise nearest]
    #[arg(long)]
    rounding: Option<Rounding>,
    /// For kim: the number of vehicles, which the file does not give
    #[arg(long)]
    vehicles: Option<usize>,
}

impl Import {
    pub fn run(self, models: &Models, console: &Console) -> Result<Exit> {
        let options = ImportOptions {
            capacity: self.capacity,
            stations: self.stations,
            customers: self.customers,
            rounding: self.rounding,
            vehicles: self.vehicles,
        };
        save(&import(self.format, &self.file, &options)?, &self.out, models, console)
    }
}

/// Rank the sources of an underground instance, and write it with the best as its stations and hubs
#[derive(clap::Args)]
#[command(after_help = "Example:\n  wasteopt candidates pipes --stations 3 --hubs 6 --out ranked")]
pub struct Candidates {
    #[command(flatten)]
    source: Source,
    /// How many of the best become candidate stations
    #[arg(long, value_name = "N")]
    stations: usize,
    /// How many of the next become candidate hubs; more are added until every source has one in reach
    #[arg(long, value_name = "N")]
    hubs: usize,
    /// The folder to write the instance into
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

impl Candidates {
    pub fn run(self, models: &Models, console: &Console) -> Result<Exit> {
        if !self.source.maximize.is_empty() {
            return Err(Error::input("--maximize is for .mop, .mps and .lp files, which `candidates` does not take"));
        }
        let options = CandidatesOptions { stations: self.stations, hubs: self.hubs, set: Vec::new() };
        let chosen = candidates::Candidates::of(&self.source.origin(models, None), &options)?;
        // The ranking is printed after a failed write, but not after a refusal.
        let saved = match models.save(&chosen.draft, &self.out) {
            Err(refusal) if refusal.kind() != ErrorKind::Output => return Err(refusal),
            saved => saved,
        };
        let wrote = saved.as_ref().map(|written| format!("Wrote {}\n", written.file.display())).unwrap_or_default();
        let exit = console.print(&chosen, &chosen.warnings, |chosen| terminal::candidates(chosen) + &wrote)?;
        saved.map(|_| exit)
    }
}
