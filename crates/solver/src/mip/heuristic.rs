//! The heuristic that needs nothing but a MILP: a dive for a first plan, then large-neighbourhood search. It proves nothing.

use wasteopt_base::Result;

use super::driver::Milp;
use crate::run::Effort;

/// With fewer design columns, the solver is through before a heuristic would help it.
const FEW_DESIGN_COLUMNS: usize = 40;
/// The nodes in which the solver looks for a first plan, if the dive found none.
const FIRST_PLAN_NODES: usize = 200;

impl Milp<'_> {
    pub fn search(&mut self, effort: Effort, stream: u64) -> Result<()> {
        let design_columns = (0..self.program.columns()).filter(|&column| self.is_design(column)).count();
        if effort != Effort::Alone && design_columns < FEW_DESIGN_COLUMNS {
            return Ok(());
        }
        let board = self.board;
        {
            let _phase = board.phase("LP dive");
            self.dive()?;
        }
        if effort == Effort::Opening {
            return Ok(());
        }
        if board.incumbent().is_none() {
            let _phase = board.phase("short MILP for a first plan");
            self.explore(FIRST_PLAN_NODES)?;
        }
        let _phase = board.phase("neighbourhood search");
        self.search_neighbourhoods(design_columns, stream);
        Ok(())
    }
}
