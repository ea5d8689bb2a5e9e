//! How one call of the solver is made.

/// The share of the task's gap that is left for the solver's tolerances.
pub const DOUBT_SHARE: f64 = 0.1;

#[derive(Clone, Copy)]
pub struct Call {
    pub nodes: usize,
    pub presolve: bool,
    /// Tighten the solver's tolerances.
    pub precise: bool,
    /// Solve again before believing that there is no solution.
    pub confirms: bool,
    /// The share of the task's gap at which to stop.
    pub gap_share: f64,
    /// Start from the run's incumbent, and pass on later ones.
    pub takes_incumbents: bool,
    /// Stop once nothing better than the run's incumbent can be left.
    pub uses_cutoff: bool,
    /// Whether our own trees may do part of the solver's work.
    pub uses_own_trees: bool,
    /// Bounds hold for the whole problem up to this value. `None` if they hold for the MILP's own plans only.
    pub proves: Option<f64>,
    /// Stop once the incumbent is below this, since a smaller program will then do.
    pub outdated_below: f64,
}

impl Call {
    /// For a plan that beats the incumbent.
    pub const IMPROVING: Self = Self {
        nodes: usize::MAX,
        presolve: true,
        precise: false,
        confirms: false,
        gap_share: 1.0 - DOUBT_SHARE,
        takes_incumbents: true,
        uses_cutoff: true,
        uses_own_trees: true,
        proves: None,
        outdated_below: f64::NEG_INFINITY,
    };
    /// For the program's own optimum, whatever the incumbent is.
    pub const PLAIN: Self = Self { takes_incumbents: false, uses_cutoff: false, ..Self::IMPROVING };
}
