//! Choosing candidates for an underground instance, which is no [`Instance`](crate::Instance) until it has them.

use std::path::Path;

use wasteopt_base::{Error, Result};
use wasteopt_data::Draft;

use crate::models::contract::Model;
use crate::models::underground::Underground;
use crate::models::underground::candidates::{Candidates, choose};
use crate::solve::{Models, Origin, Validated};

/// The options of `wasteopt candidates`. Start from [`CandidatesOptions::default`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CandidatesOptions {
    /// How many of the best sources become candidate stations; at least 1.
    pub stations: usize,
    /// How many of the next become candidate hubs. More are added until every source has one in reach.
    pub hubs: usize,
    /// Keys and values that are applied first, as `--set` does.
    pub set: Vec<(String, String)>,
}

impl Candidates {
    /// Ranks the sources of an `underground` instance file, which need not have hubs or stations.
    ///
    /// ```
    /// use wasteopt::{Candidates, CandidatesOptions, Instance};
    ///
    /// let mut options = CandidatesOptions::default();
    /// options.stations = 3;
    /// options.hubs = 6;
    /// let candidates = Candidates::from_path("instances/underground", &options)?;
    ///
    /// assert_eq!(candidates.ranking[2].role, "station");
    /// assert_eq!(candidates.ranking[3].role, "hub");
    /// assert_eq!(Instance::build(&candidates.draft)?.model(), "underground");
    /// # Ok::<(), wasteopt::Error>(())
    /// ```
    pub fn from_path(path: impl AsRef<Path>, options: &CandidatesOptions) -> Result<Self> {
        Self::of(&Origin::of_path(&Models::default(), path.as_ref()), options)
    }

    /// As [`from_path`](Self::from_path), for an instance that was put together in code.
    pub fn from_draft(draft: &Draft, options: &CandidatesOptions) -> Result<Self> {
        Self::of(&Origin::of_draft(&Models::default(), draft), options)
    }

    pub(crate) fn of(origin: &Origin, options: &CandidatesOptions) -> Result<Self> {
        let origin = origin.with(&options.set);
        origin.read(|validated| Self::of_tables(validated, options)).map(|(candidates, _)| candidates)
    }

    fn of_tables(Validated { model, name, tables }: &Validated, options: &CandidatesOptions) -> Result<Self> {
        if model.name != Underground::NAME {
            return Err(Error::input(format!(
                "`candidates` is for {}, and this instance is of {}",
                Underground::NAME,
                model.name
            )));
        }
        choose(tables, name, options.stations, options.hubs)
    }
}
