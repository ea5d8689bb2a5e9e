//! Work made of whole runs: the papers' algorithms, their tuning, and what-if studies. Also the choice of candidates.

mod algorithm;
mod candidates;
mod combinations;
mod saved_run;
mod search;
mod sweep;
mod sweep_result;
mod taguchi;
mod tune;

pub use candidates::CandidatesOptions;
pub use search::{SearchOptions, Searched};
pub use sweep::SweepOptions;
pub(crate) use sweep::{first_of_sweep, run_sweep};
pub use sweep_result::{Sweep, SweepRun};
pub use tune::{TuneOptions, Tuning, TuningEffect, TuningExperiment};
