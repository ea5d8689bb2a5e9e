//! How large each column's value can be, by its bounds and by the figures around it.

use super::sparse::{Linear, Program};

/// A bound this many times what a column's rows suggest on average only stands for "no limit"...
const LOOSE: f64 = 1e3;
/// ...unless it is within this many times of what one of them does, as where it is a big M.
const CONFIRMED: f64 = 10.0;
/// Sizes spread from row to row. What is further than this from every figure of the data has no natural size.
const MOST_STEPS: usize = 6;
/// A column that gains by growing is at least large enough to gain this share of the answer, so that its cost is seen.
const VISIBLE_GAIN: f64 = 1e-8;
/// A bound beyond this many times its column's size takes the digits of the others if the solver computes with it.
const FAR: f64 = 1e6;

/// What it takes of one column to match the other figures in each of its rows.
#[derive(Clone, Copy, Default)]
struct Suggestions {
    sum_of_logarithms: f64,
    count: f64,
    largest: f64,
}

impl Suggestions {
    fn add(&mut self, size: f64) {
        self.sum_of_logarithms += size.ln();
        self.count += 1.0;
        self.largest = self.largest.max(size);
    }

    fn mean(&self) -> f64 {
        (self.sum_of_logarithms / self.count).exp()
    }
}

/// For the columns whose size is not known yet. A row's figure is its side, or else its largest term that is known.
fn suggestions(program: &Program, sizes: &[Option<f64>]) -> Vec<Suggestions> {
    let rows = &program.rows;
    let mut suggestions = vec![Suggestions::default(); sizes.len()];
    for row in 0..rows.len() {
        let terms = || rows.terms(row).iter().filter(|term| term.1 != 0.0).map(|term| (term.0 as usize, term.1.abs()));
        let sides = [rows.lower[row], rows.upper[row]].into_iter().filter(|side| side.is_normal()).map(f64::abs);
        let known_terms = terms().filter_map(|(column, factor)| Some(factor * sizes[column]?));
        let figure = sides.reduce(f64::max).unwrap_or_else(|| known_terms.fold(0.0, f64::max));
        for (column, factor) in terms().filter(|&(column, _)| figure > 0.0 && sizes[column].is_none()) {
            suggestions[column].add(figure / factor);
        }
    }
    suggestions
}

/// The least size of each column: one step, what its bounds demand, and what makes its gain visible.
fn least_sizes(program: &Program, objective: &Linear, answer: Option<f64>) -> Vec<f64> {
    let demanded =
        |column: usize| program.lower[column].max(-program.upper[column]).max(program.integer[column].into());
    let mut least: Vec<f64> = (0..program.columns()).map(demanded).collect();
    for &(column, cost) in &objective.terms {
        let column = column as usize;
        let room = if cost < 0.0 { program.upper[column] } else { -program.lower[column] };
        let visible = answer.map_or(0.0, |answer| VISIBLE_GAIN * (answer / cost).abs());
        least[column] = least[column].max(room.min(visible));
    }
    least
}

/// How far from 0 each column can plausibly be: its range, unless that is loose or unlimited.
pub fn column_sizes(program: &Program, objective: &Linear, answer: Option<f64>) -> Vec<f64> {
    let reach = |column: usize| program.lower[column].abs().max(program.upper[column].abs());
    let least = least_sizes(program, objective, answer);
    let columns = 0..program.columns();
    let mut sizes: Vec<Option<f64>> =
        columns.clone().map(|column| (reach(column) <= LOOSE * least[column]).then(|| reach(column))).collect();
    for _ in 0..MOST_STEPS {
        let mut has_spread = false;
        for (column, suggested) in
            suggestions(program, &sizes).into_iter().enumerate().filter(|entry| entry.1.count > 0.0)
        {
            let natural = suggested.mean().max(least[column]);
            let is_meant = reach(column) <= (LOOSE * natural).max(CONFIRMED * suggested.largest);
            sizes[column] = Some(if is_meant { reach(column) } else { natural });
            has_spread = true;
        }
        if !has_spread || sizes.iter().all(Option::is_some) {
            break;
        }
    }
    let unsuggested = |column: usize| if reach(column) <= LOOSE { reach(column) } else { least[column].max(1.0) };
    columns.map(|column| sizes[column].unwrap_or_else(|| unsuggested(column))).collect()
}

/// The program without its [`FAR`] bounds, if it has any. That is a relaxation, and nearly always has the same optimum.
pub fn without_far_bounds(program: &Program, sizes: &[f64]) -> Option<Program> {
    let opened = |bounds: &[f64], none: f64| -> Vec<f64> {
        bounds.iter().zip(sizes).map(|(&bound, size)| if bound.abs() > FAR * size { none } else { bound }).collect()
    };
    let (lower, upper) = (opened(&program.lower, f64::NEG_INFINITY), opened(&program.upper, f64::INFINITY));
    (lower != program.lower || upper != program.upper).then(|| Program { lower, upper, ..program.clone() })
}
