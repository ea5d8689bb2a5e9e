//! The options that several commands share.

use std::path::{Path, PathBuf};

use clap::Args;
use wasteopt_base::{Remarks, Result};

use crate::models::contract::Formulation;
use crate::output::folder::{Content, Folder};
use crate::solve::{Instance, Method, Options};

pub fn key_and_text(text: &str) -> Result<(String, String), String> {
    text.split_once('=')
        .map(|(key, value)| (key.trim().to_owned(), value.trim().to_owned()))
        .ok_or_else(|| "expected NAME=VALUE".to_owned())
}

pub fn finite(text: &str) -> Result<f64, String> {
    text.trim().parse().ok().filter(|value: &f64| value.is_finite()).ok_or_else(|| format!("`{text}` is not a number"))
}

pub fn key_and_number(text: &str) -> Result<(String, f64), String> {
    key_and_text(text).and_then(|(key, value)| Ok((key, finite(&value)?)))
}

/// `0.01` or `1%`.
pub fn share(text: &str) -> Result<f64, String> {
    text.strip_suffix('%').map_or_else(|| finite(text), |percentage| finite(percentage).map(|value| value / 100.0))
}

/// What is asked of the model.
#[derive(Args)]
pub struct Question {
    /// What to optimise, in order [the model's first]; for a front, the objectives to use [all]
    #[arg(long, value_name = "A[,B…]", value_delimiter = ',')]
    objective: Vec<String>,
    /// An upper limit on an objective
    #[arg(long, value_name = "A=V", value_delimiter = ',', value_parser = key_and_number)]
    at_most: Vec<(String, f64)>,
    /// A lower limit on an objective
    #[arg(long, value_name = "A=V", value_delimiter = ',', value_parser = key_and_number)]
    at_least: Vec<(String, f64)>,
    /// Fix a facility open; table:ID where an id is in two tables
    #[arg(long, value_name = "ID")]
    open: Vec<String>,
    /// Fix a facility closed
    #[arg(long, value_name = "ID")]
    close: Vec<String>,
    /// Which MILP to use
    #[arg(long, value_enum, default_value_t)]
    formulation: Formulation,
}

impl Question {
    pub fn options(self, rest: Options) -> Options {
        Options {
            objectives: self.objective,
            at_most: self.at_most,
            at_least: self.at_least,
            open: self.open,
            close: self.close,
            formulation: self.formulation,
            ..rest
        }
    }
}

#[derive(Args)]
pub struct Means {
    /// Wall clock for the whole command [60; 600 for front and tune]
    #[arg(long, value_name = "SECONDS", value_parser = finite)]
    time_limit: Option<f64>,
    /// How many cores to use [all]
    #[arg(long, value_name = "N")]
    pub threads: Option<usize>,
    /// For every random choice
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
}

impl Means {
    pub fn options(self) -> Options {
        Options { time_limit: self.time_limit, threads: self.threads, seed: self.seed, ..Options::default() }
    }
}

/// How one best plan is looked for.
#[derive(Args)]
pub struct Strategy {
    /// A compromise: each objective's weight on its distance from its optimum
    #[arg(long, value_name = "A=W,…", value_delimiter = ',', value_parser = key_and_number)]
    weights: Vec<(String, f64)>,
    /// A compromise: the least total shortfall from goals [each objective's optimum]
    #[arg(long, value_name = "A=V,…", num_args = 0..=1, value_delimiter = ',', value_parser = key_and_number)]
    goals: Option<Vec<(String, f64)>>,
    /// How to look for plans
    #[arg(long, value_enum, default_value_t)]
    method: Method,
    /// Stop at this relative gap, as 0.01 or 1% [0; 0.0001 in free placement]
    #[arg(long, value_name = "G", value_parser = share)]
    gap: Option<f64>,
}

impl Strategy {
    pub fn options(self, rest: Options) -> Options {
        Options { weights: self.weights, goals: self.goals, method: self.method, gap: self.gap, ..rest }
    }
}

#[derive(Args)]
pub struct Files {
    /// Start from this plan: a JSON file, or a folder of its tables
    #[arg(long, value_name = "PLAN")]
    start: Option<PathBuf>,
    /// Also write result.json, CSV tables, plan.geojson and report.html here
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
}

/// All that a command has read.
pub struct Loaded {
    pub instance: Instance,
    /// The plan to start from.
    pub start: Option<serde_json::Value>,
    /// Of the files besides the instance's.
    pub remarks: Remarks,
}

impl Files {
    /// Reads the plan to start from.
    pub fn read(&self, instance: Instance) -> Result<Loaded> {
        let mut remarks = Remarks::default();
        let start = self.start.as_ref().map(|path| instance.read_plan(path, &mut remarks)).transpose()?;
        Ok(Loaded { instance, start, remarks })
    }
}

pub fn folder<'a>(
    out: Option<&'a Path>,
    content: Content,
    instance: &'a Instance,
    remarks: &Remarks,
) -> Result<Option<Folder<'a>>> {
    out.map(|path| Folder::claim(path, content, instance, &remarks.files)).transpose()
}

/// Every file that a command has read, none of which it may overwrite.
pub fn inputs(instance: &Instance, remarks: &Remarks) -> Vec<PathBuf> {
    [&instance.remarks.files[..], &remarks.files].concat()
}
