//! The two figures of a program that are furthest apart, to tell the user why a proof is incomplete.

use super::scaling::Scaling;
use super::settings::Settings;
use super::shrink::shrink;
use super::sparse::{Linear, Program};
use super::tolerance::WIDE;

/// Two figures of one row, or of the objective.
#[derive(Clone, Copy, Debug)]
pub struct Spread {
    /// `None` for the objective.
    pub row: Option<usize>,
    /// Each with its column; the small one has none if it is the row's side or the best value.
    pub small: (Option<usize>, f64),
    pub large: (usize, f64),
}

impl Spread {
    fn ratio(&self) -> f64 {
        self.large.1 / self.small.1
    }

    /// The widest spread that is left after shrinking, if it is wide.
    pub fn widest(program: &Program, objective: &Linear, settings: Settings) -> Option<Self> {
        let reduced = shrink(program, objective, settings.ceiling)?;
        let scaling = Scaling::new(&reduced.program, &reduced.objective, settings.answer);
        let sized = |terms: &[(u32, f64)]| -> Vec<(usize, f64)> {
            let size = |&(column, factor): &(u32, f64)| {
                (reduced.kept[column as usize], factor.abs() * scaling.sizes[column as usize])
            };
            terms.iter().map(size).collect()
        };
        let largest = |terms: &[(usize, f64)]| terms.iter().copied().max_by(|a, b| a.1.total_cmp(&b.1));
        let rows = &reduced.program.rows;
        let of_row = |row: usize| {
            let terms = sized(rows.terms(row));
            let sides = [rows.lower[row], rows.upper[row]].into_iter().filter(|side| side.is_normal());
            let figures = terms.iter().map(|&(column, size)| (Some(column), size));
            let small = figures.chain(sides.map(|side| (None, side.abs()))).min_by(|a, b| a.1.total_cmp(&b.1))?;
            Some(Self { row: Some(reduced.kept_rows[row]), small, large: largest(&terms)? })
        };
        let of_objective = settings.answer.zip(largest(&sized(&reduced.objective.terms)));
        let of_objective = of_objective.map(|(answer, large)| Self { row: None, small: (None, answer.abs()), large });
        let spreads = (0..rows.len()).filter_map(of_row).chain(of_objective);
        spreads.filter(|spread| spread.ratio() * WIDE > 1.0).max_by(|a, b| a.ratio().total_cmp(&b.ratio()))
    }
}
