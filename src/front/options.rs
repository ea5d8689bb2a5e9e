//! What a front can be told.

use std::path::PathBuf;

use serde::Serialize;

use crate::solve::Options;

/// How a front is traced.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum FrontMethod {
    /// Proves that no plan lies more than a tolerance beyond the points.
    #[default]
    Zones,
    /// The augmented ε-constraint grid (AUGMECON2).
    Epsilon,
    /// Weighted sums, which find supported points only.
    Weighted,
    /// The augmented Tchebycheff form.
    Tchebycheff,
}

/// The options of `wasteopt front`. Start from [`FrontOptions::default`].
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct FrontOptions {
    /// The objectives to use, the limits and the means.
    pub solve: Options,
    /// How to trace it.
    pub method: FrontMethod,
    /// As a share of each objective's range: 0 if all are whole, else 0.01 for two and 0.05 for more.
    pub tolerance: Option<f64>,
    /// Grid points per axis, or weight vectors; 10 if absent.
    pub points: Option<usize>,
    /// Weight vectors in place of evenly spread ones, each as for `solve --weights`.
    pub weights: Vec<Vec<(String, f64)>>,
    /// A file to save the progress in as it is made.
    pub journal: Option<PathBuf>,
    /// Continue from the journal.
    pub resume: bool,
}
