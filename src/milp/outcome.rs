//! What a solver reports, while it runs and at its end.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// Within the gap that was set.
    Solved,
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
