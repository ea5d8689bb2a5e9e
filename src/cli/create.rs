//! The commands that write an instance: `new`, `generate`, `import` and `candidates`.

use std::path::{Path, PathBuf};

use wasteopt_base::{Error, ErrorKind, Result};
use wasteopt_data::Draft;

use super::console::{Console, Exit};
use super::source::Source;
use crate::import::{Choices, Format, import};
use crate::models::contract::Model;
use crate::models::underground::{Underground, candidates};
use crate::output::terminal;
use crate::solve::{Models, Origin, Validated};

fn save(models: &Models, draft: &Draft, folder: &Path) -> Result<PathBuf> {
    wasteopt_base::files::create(folder, &draft.files(&models.entry(&draft.model)?.schema))
        .map(|()| folder.join("instance.yaml"))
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
        let draft = models
            .generate(&self.model, None, 1)?
            .note("Replace the tables with your own. A place is `x`, `y` in km, or `lon`, `lat` in degrees.")
            .note("`wasteopt check` on this folder shows what was understood.");
        console.wrote(&save(models, &draft, &self.dir)?, &[])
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
}

impl Generate {
    pub fn run(self, models: &Models, console: &Console) -> Result<Exit> {
        let size = self.size.as_ref().map(|size| format!(" --size {size}")).unwrap_or_default();
        let draft = models
            .generate(&self.model, self.size.as_deref(), self.seed)?
            .note(&format!("Made by: wasteopt generate {}{size} --seed {}", self.model, self.seed));
        console.wrote(&save(models, &draft, &self.out)?, &[])
    }
}

/// Write a public benchmark as an instance
#[derive(clap::Args)]
#[command(after_help = "Example:\n  wasteopt import solomon R101.txt --customers 25 --out r101")]
pub struct Import {
    format: Format,
    /// The benchmark's file
    file: PathBuf,
    /// The folder to write it into
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    choices: Choices,
}

impl Import {
    pub fn run(self, models: &Models, console: &Console) -> Result<Exit> {
        console.wrote(&save(models, &import(self.format, &self.file, self.choices)?, &self.out)?, &[])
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
        let origin = Origin::of_path(models, &self.source.instance).with(&self.source.set);
        let Validated { model: entry, name, tables } = origin.validate()?;
        if entry.name != Underground::NAME {
            return Err(Error::input(format!(
                "`candidates` is for {}, and this instance is of {}",
                Underground::NAME,
                entry.name
            )));
        }
        let chosen = candidates::choose(&tables, &name, self.stations, self.hubs)?;
        // The ranking is printed after a failed write, but not after a refusal.
        let saved = match save(models, &chosen.instance, &self.out) {
            Err(refusal) if refusal.kind() != ErrorKind::Output => return Err(refusal),
            saved => saved,
        };
        let exit = console.print(&chosen, &chosen.warnings, |chosen| {
            let ranking = terminal::table(chosen.ranking.iter().filter(|ranked| !ranked.role.is_empty()), 200);
            ranking + &saved.as_ref().map(|file| format!("Wrote {}\n", file.display())).unwrap_or_default()
        })?;
        saved.map(|_| exit)
    }
}
