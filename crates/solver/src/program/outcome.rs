//! What comes of a solve, while it runs and at its end.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// Within the gap that was set.
    Solved,
    /// No solution was found below the ceiling. Only the bound says whether that is proved.
    Infeasible,
    /// Or infeasible: presolve cannot always tell.
    Unbounded,
    /// A limit, an interrupt or numerical trouble: nothing follows from it.
    Stopped,
}

#[derive(Clone, Debug)]
pub struct Outcome {
    pub ending: Ending,
    /// No solution is below this; infinite if there is none.
    pub bound: f64,
    pub values: Option<Vec<f64>>,
}

/// Follows a MIP solve while it runs.
pub trait Observer {
    /// How much will be taken off each bound, and whether rows were relaxed for the solver's sake.
    fn prepared(&mut self, _doubt: f64, _is_blunted: bool) {}

    /// Solutions from this value on need not be looked for.
    fn cutoff(&self) -> f64 {
        f64::INFINITY
    }

    fn found(&mut self, _values: &[f64]) {}

    /// Returns whether to go on.
    fn bounded(&mut self, _bound: f64) -> bool {
        true
    }

    /// A solution below `incumbent`, if one is known from elsewhere.
    fn suggest(&mut self, _incumbent: f64) -> Option<Vec<f64>> {
        None
    }
}

impl Observer for () {}
