//! Filling in what a plan leaves out.

use wasteopt_base::Result;

use super::driver::Milp;
use super::encoding::Encoding;
use crate::program::Label;
use crate::run::Run;

impl<P> Encoding<'_, P> {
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
        Milp::new(&self, run).prove(f64::INFINITY).map(drop)
    }
}
