//! Names the figures that are too far apart for a proof, in the model's words.

use super::call::Call;
use super::driver::Milp;
use crate::program::Spread;

impl Milp<'_> {
    /// Leaves a sentence with the run, which shows it if the proof stays incomplete.
    pub(super) fn note_spread(&self) {
        let spread = Spread::widest(&self.program, &self.objective, self.settings(Call::IMPROVING));
        self.board.state().spread = spread.map(|spread| self.describe(spread));
    }

    fn describe(&self, spread: Spread) -> String {
        let milp = &self.formulated.milp;
        let column = |column: usize| milp.columns.get(column).map_or("the goal".to_owned(), ToString::to_string);
        let (place, side) = match spread.row {
            None => ("the objective".to_owned(), "the best value"),
            Some(row) => match milp.rows.iter().chain(&self.task_rows).nth(row) {
                Some(label) if label.rule == "limit" => ("the limit on an objective".to_owned(), "the limit"),
                Some(label) => (format!("the row {label}"), "the limit"),
                None => ("a derived row".to_owned(), "the limit"),
            },
        };
        let small = spread.small.0.map_or(side.to_owned(), column);
        format!(
            "some figures are too far apart for a complete proof: in {place}, {} can count for {:.1e} and {small} for {:.1e}. \
             Leave out links and limits that only stand for \"never\", and round amounts that are next to nothing to 0",
            column(spread.large.0),
            spread.large.1,
            spread.small.1,
        )
    }
}
