//! The instance that a command works on.

use std::path::PathBuf;

use clap::Args;
use wasteopt_base::Result;

use super::arguments::key_and_text;
use crate::solve::{Instance, Models, Origin};

#[derive(Args)]
pub struct Source {
    /// A YAML file, a folder that holds instance.yaml, or a .mop, .mps or .lp file, also as .gz
    pub instance: PathBuf,
    /// Override a parameter, a table.column or a table.id.column; 120% scales it, and `none` removes it
    #[arg(long, value_name = "KEY=VALUE", value_parser = key_and_text)]
    pub set: Vec<(String, String)>,
    /// Maximise this objective of a .mop, .mps or .lp file; the others keep the file's sense
    #[arg(long, value_name = "NAME", value_delimiter = ',', alias = "maximise")]
    pub maximize: Vec<String>,
}

impl Source {
    pub fn load(&self, models: &Models, threads: Option<usize>) -> Result<Instance> {
        self.with_senses(self.origin(models, threads).load()?)
    }

    /// The path with the overrides of `--set`.
    pub fn origin(&self, models: &Models, threads: Option<usize>) -> Origin {
        let mut origin = Origin::of_path(models, &self.instance).with(&self.set);
        origin.threads = threads;
        origin
    }

    /// Applies `--maximize`, or refuses it.
    pub fn with_senses(&self, instance: Instance) -> Result<Instance> {
        if self.maximize.is_empty() {
            return Ok(instance);
        }
        instance.maximizing(&self.maximize.iter().map(String::as_str).collect::<Vec<_>>())
    }
}
