//! The instance that a command works on.

use std::path::PathBuf;

use clap::Args;
use wasteopt_base::Result;

use super::arguments::key_and_text;
use crate::solve::{Instance, Models};

#[derive(Args)]
pub struct Source {
    /// A YAML file, a folder that holds instance.yaml, or a .mop, .mps or .lp file, also as .gz
    pub instance: PathBuf,
    /// Override a parameter or a table.column; 120% scales it, and `none` removes it
    #[arg(long, value_name = "KEY=VALUE", value_parser = key_and_text)]
    pub set: Vec<(String, String)>,
    /// Maximise this objective of a .mop, .mps or .lp file; the others keep the file's sense
    #[arg(long, value_name = "NAME", value_delimiter = ',', alias = "maximise")]
    pub maximize: Vec<String>,
}

impl Source {
    pub fn overrides(&self) -> Vec<(&str, &str)> {
        self.set.iter().map(|(key, value)| (key.as_str(), value.as_str())).collect()
    }

    pub fn load(&self, models: &Models) -> Result<Instance> {
        self.load_with(models, &[])
    }

    /// With `more` overrides after those of `--set`.
    pub fn load_with(&self, models: &Models, more: &[(&str, &str)]) -> Result<Instance> {
        let instance = models.load(&self.instance, &[&self.overrides()[..], more].concat())?;
        if self.maximize.is_empty() {
            return Ok(instance);
        }
        instance.maximizing(&self.maximize.iter().map(String::as_str).collect::<Vec<_>>())
    }
}
