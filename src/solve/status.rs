//! How a solve ended.

use serde::{Deserialize, Serialize};

/// What is known about an instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// The gap is at most 10⁻⁶.
    Optimal,
    /// A valid plan, with a larger gap or no bound.
    Feasible,
    /// There is proved to be no plan.
    Infeasible,
    /// Plans get ever better; only from a MILP file.
    Unbounded,
    /// No plan and no proof.
    Unknown,
}

/// Why a run ended before its proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Stopped {
    /// The gap that was asked for is reached.
    Gap,
    /// The time limit.
    Time,
    /// Ctrl-C, or an [`Interrupt`](crate::Interrupt).
    Interrupt,
    /// The methods have done what they can.
    Heuristic,
}
