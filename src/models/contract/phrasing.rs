//! The user's own words for what a model only knows as figures and flags.

/// For the reasons why there is no plan.
#[doc(hidden)]
pub struct Phrasing<'a> {
    /// What keeps facilities open: an option, a column, or either.
    pub(crate) opener: &'a str,
    /// The unit of weight.
    pub(crate) weight: &'a str,
}

impl Default for Phrasing<'_> {
    fn default() -> Self {
        Self { opener: "--open", weight: "t" }
    }
}

impl Phrasing<'_> {
    /// " t/day", to follow a number.
    pub(crate) fn per_day(&self) -> String {
        format!(" {}/day", self.weight)
    }
}
