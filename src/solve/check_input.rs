//! Checking an instance without a plan.

use wasteopt_base::Result;

use super::check::Verdict;
use super::instance::Instance;
use super::options::Options;

impl Instance {
    /// Runs the direct checks that can rule out every plan, as `wasteopt check` does without a plan. It solves nothing.
    ///
    /// The limits and fixed facilities of `options` count. Serialised, the verdict also has what was `understood` of
    /// each table.
    ///
    /// ```
    /// use wasteopt::{Models, Options};
    ///
    /// let cramped = Models::default().load("instances/station-placement", &[("stations.capacity", "1")])?;
    /// let verdict = cramped.check_input(&Options::default())?;
    /// assert!(!verdict.valid);
    /// assert!(verdict.reasons[0].contains("capacity"));
    /// # Ok::<(), wasteopt::Error>(())
    /// ```
    pub fn check_input(&self, options: &Options) -> Result<Verdict> {
        self.inspect(options)
    }
}
