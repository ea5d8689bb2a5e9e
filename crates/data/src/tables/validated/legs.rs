//! The values for all pairs between two tables, and what to say when the input does not cover them.

use wasteopt_base::{Error, Result};

use super::tables::Tables;
use crate::formats::spelling::ids::IdIndex;
use crate::geo::links::Measure;
use crate::geo::matrix::Matrix;
use crate::geo::place::Node;

/// The cure for links that lead the wrong way.
pub const TURN_ROUND: &str =
    "add `symmetric: true` to the file of links, or swap `from` and `to` (in a matrix, `from` runs down the side)";

impl Tables {
    /// km between the rows of two tables.
    pub fn distances(&self, from: &str, to: &str) -> Result<Matrix> {
        self.leg(from, to, Measure::Distance, Some(1.0))
    }

    /// [`Geography::figures`](crate::Geography::figures) between the rows of two tables, with a complaint if the leg
    /// is not covered.
    pub fn leg(&self, from: &str, to: &str, measure: Measure, per_km: Option<f64>) -> Result<Matrix> {
        let find = |starts: &[Node], ends: &[Node]| self.geography.figures(starts, ends, measure, per_km);
        self.covered(from, to, measure, per_km.is_some(), find)
    }

    /// As [`distances`](Self::distances), for a leg that follows no road.
    #[doc(hidden)]
    pub fn pipe_distances(&self, from: &str, to: &str) -> Result<Matrix> {
        self.covered(from, to, Measure::Distance, true, |starts, ends| self.geography.pipe_distances(starts, ends))
    }

    fn covered(
        &self,
        from: &str,
        to: &str,
        measure: Measure,
        uses_places: bool,
        find: impl FnOnce(&[Node], &[Node]) -> Result<Matrix>,
    ) -> Result<Matrix> {
        let starts = self.table(from).nodes();
        let ends = self.table(to).nodes();
        let matrix = find(&starts, &ends)?;
        let lacks_places = |name: &&str| self.table(name).rows().any(|row| row.place().is_none());
        if let Some(unplaced) = [from, to].into_iter().find(lacks_places) {
            let values = matrix.values();
            if !values.is_empty() && values.iter().all(|value| value.is_infinite()) {
                return Err(self.no_way(unplaced, from, to, measure));
            }
        } else if uses_places {
            self.warn_if_partly_listed(&starts, &ends, measure, &format!("from `{from}` to `{to}`"));
        }
        Ok(matrix)
    }

    /// The error for a leg on which no pair can be used. `unplaced` is that of its tables which has no places.
    fn no_way(&self, unplaced: &str, from: &str, to: &str, measure: Measure) -> Error {
        let starts = self.table(from).nodes();
        let ends = self.table(to).nodes();
        let mut problem =
            format!("`{unplaced}` has no places (`lon`, `lat` or `x`, `y`), and no link leads from `{from}` to `{to}`");
        if self.geography.listed(&starts, &ends, &Measure::ALL) > 0 {
            problem += &format!(" with a `{}`", measure.name());
        } else if self.geography.listed(&ends, &starts, &Measure::ALL) > 0 {
            problem += &format!("; some lead the other way, so {TURN_ROUND}");
        }
        self.table(unplaced).row(0).error("id", problem)
    }

    /// Warns if some pairs have a link and the others a straight line. `leg` is its name, such as "among the bins".
    #[doc(hidden)]
    pub fn warn_if_partly_listed(&self, from: &[Node], to: &[Node], measure: Measure, leg: &str) {
        let listed = self.geography.listed(from, to, &[measure, Measure::Distance]);
        if listed == 0 {
            return;
        }
        let ends = IdIndex::new(to.iter().map(|node| &node.id));
        let on_both_sides = from.iter().filter(|node| ends.get(&node.id).is_some()).count();
        let pairs = from.len() * to.len() - on_both_sides;
        if listed < pairs {
            let others = if self.geography.streets.is_some() { "go by their places" } else { "use the straight line" };
            self.warn(format!("`links` lists {listed} of the {pairs} pairs {leg}; the others {others}"));
        }
    }
}
