//! What a model's figures are counted over.

/// A model that has one also uses the glossary's names for its objectives and columns, and gets their units.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default)]
pub struct Basis {
    /// The days that its costs are for, if the model knows.
    pub(crate) cost_days: Option<f64>,
    /// The same for its loads and flows, which are then in tonnes unless `units` says otherwise.
    pub(crate) flow_days: Option<f64>,
    /// All the waste that its costs pay for.
    pub(crate) waste: f64,
}

impl Basis {
    /// For a model of amounts a day, whose costs are for these days.
    pub(crate) fn daily(waste_a_day: f64, cost_days: f64) -> Self {
        Self { cost_days: Some(cost_days), flow_days: Some(1.0), waste: waste_a_day * cost_days }
    }

    /// For a model whose weights have no period, and whose plan repeats after these days.
    pub(crate) fn of_cycle(waste: f64, days: f64) -> Self {
        Self { cost_days: Some(days), flow_days: None, waste }
    }
}
