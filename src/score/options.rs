//! What scoring can be told.

/// The options of `wasteopt score`. Start from [`ScoreOptions::default`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ScoreOptions {
    /// The objectives to use, by name or by number from 1. Empty for all of the reference's.
    pub objectives: Vec<String>,
    /// The objectives in which more is better. A reference that is a front says so itself.
    pub maximize: Vec<String>,
    /// The column of a file's table that tells its runs apart. Each run is then scored by itself.
    pub runs: Option<String>,
    /// The corner of the hypervolume. An objective that is not named has the reference's worst plus a tenth of its range.
    pub point: Vec<(String, f64)>,
    /// First map each objective to the reference's range.
    pub normalize: bool,
}
