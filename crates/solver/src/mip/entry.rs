//! What a model asks of its MILP.

use wasteopt_base::Result;

use super::driver::Milp;
use super::encoding::Encoding;
use crate::program::Label;
use crate::run::Run;

impl<P> Encoding<'_, P> {
    /// Solves the MILP for the run's goal, within its limits, until the run is over. Its plans and bounds go to the run.
    ///
    /// The MILP must hold a best plan of the whole problem, or else the bounds are false.
    pub fn prove(&self, run: &Run<P>) -> Result<()> {
        Milp::new(self, run).prove(f64::INFINITY).map(drop)
    }

    /// As [`prove`](Self::prove), for a MILP that holds only some plans. It searches at most `nodes`, and proves nothing.
    pub fn explore(&self, run: &Run<P>, nodes: usize) -> Result<()> {
        Milp::new(self, run).explore(nodes).map(drop)
    }

    /// Solves for the best plan that agrees with all that `partial` decides.
    #[doc(hidden)]
    pub fn complete(mut self, partial: &P, run: &Run<P>) -> Result<()> {
        let Some(decided) = (self.encode)(partial) else {
            run.prove(f64::INFINITY);
            return Ok(());
        };
        let milp = &mut self.formulated.milp;
        for (variable, value) in decided {
            let column = milp.column(variable);
            milp.program.rows.push([(column as u32, 1.0)], value, value);
            milp.rows.push(Label { rule: "given", ids: milp.columns[column].ids.clone() });
        }
        self.prove(run)
    }
}
