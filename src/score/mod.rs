//! How good a front is beside a reference, and which of several is best.

mod best_worst;
mod indicators;
mod options;
mod points;
mod rank;
mod reference;
mod rows;
mod sample;
mod scores;
mod scoring;
mod source;
mod table;

pub(crate) use self::indicators::{maximum_spread, mean_ideal_distance};
pub use self::options::ScoreOptions;
pub use self::points::Points;
pub use self::rank::{RankOptions, RankedFront, Ranking, rank};
pub use self::scores::{Score, Scores};
pub use self::scoring::score;
