//! The instance that a command works on.

use std::path::PathBuf;

use clap::Args;

use super::arguments::key_and_text;
use crate::error::Result;
use crate::solve::{Instance, Models};

#[derive(Args)]
pub struct Source {
    /// A YAML file, a folder that holds instance.yaml, or a .mop or .mps file
    pub instance: PathBuf,
    /// Override a parameter or a table.column; 120% scales it, and `none` removes it
    #[arg(long, value_name = "KEY=VALUE", value_parser = key_and_text)]
    pub set: Vec<(String, String)>,
}

impl Source {
    pub fn overrides(&self) -> Vec<(&str, &str)> {
        self.set.iter().map(|(key, value)| (key.as_str(), value.as_str())).collect()
    }

    pub fn load(&self, models: &Models) -> Result<Instance> {
        models.load(&self.instance, &self.overrides())
    }
}
