//! A MILP for HiGHS alone, as `--formulation paper` promises: no heuristic and no tree of ours looks for its optimum.
//!
//! The program is still prepared and the solver's claim weighed as in [`crate::program::proof`], or its bound would be no
//! proof. For the same reason a small program with wide rows has that claim checked, once HiGHS is done.

use wasteopt_base::Result;

use super::call::Call;
use super::driver::Milp;
use super::fixing::Fixing;

impl Milp<'_> {
    pub fn prove_as_it_is(&mut self) -> Result<()> {
        self.add_all_lazy_rows();
        let call = Call { proves: Some(f64::INFINITY), uses_own_trees: false, ..Call::IMPROVING };
        self.board.holding_open(|| {
            let (bound, has_given_up) = self.ask_until_settled(call, &Fixing::default())?;
            self.board.prove(bound);
            if has_given_up {
                self.note_spread();
            }
            if let Some(nodes) = self.nodes_if_delicate() {
                let _phase = self.board.phase("check of the solver's claim");
                self.branch_with_certificates(f64::NEG_INFINITY, f64::INFINITY, nodes)?;
            }
            Ok(())
        })
    }
}
