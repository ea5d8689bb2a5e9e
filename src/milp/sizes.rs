//! How large each column's value can be, by its bounds and by the figures around it.

use super::program::{Linear, Program};

/// A bound this many times what the rows suggest only stands for "no limit".
const LOOSE: f64 = 1e3;
/// Sizes spread from row to row. What is further than this from every figure of the data has no natural size.
const MOST_STEPS: usize = 6;

/// For each column, the most that it takes to match a side or the other terms of one of its rows; 0 if nothing says.
fn suggested_sizes(program: &Program, sizes: &[f64]) -> Vec<f64> {
    let (rows, mut suggested) = (&program.rows, vec![0.0_f64; sizes.len()]);
    for row in 0..rows.len() {
        let sides = [rows.lower[row], rows.upper[row]].into_iter().filter(|side| side.is_finite());
        let mut largest = sides.map(f64::abs).fold(0.0, f64::max);
        let (mut second, mut holder) = (largest, None);
        for &(column, factor) in rows.terms(row) {
            let term = factor.abs() * sizes[column as usize];
            second = second.max(term.min(largest));
            if term > largest {
                (largest, holder) = (term, Some(column));
            }
        }
        for &(column, factor) in rows.terms(row).iter().filter(|term| term.1 != 0.0) {
            let others = if holder == Some(column) { second } else { largest };
            suggested[column as usize] = suggested[column as usize].max(others / factor.abs());
        }
    }
    suggested
}

/// How far from 0 each column can plausibly be: its range, unless that is loose or unlimited.
pub fn column_sizes(program: &Program, objective: &Linear, answer: Option<f64>) -> Vec<f64> {
    let reach = |column: usize| program.lower[column].abs().max(program.upper[column].abs());
    // A column is at least as large as its bounds demand, and as it must be to earn the answer.
    let mut least: Vec<f64> =
        program.lower.iter().zip(&program.upper).map(|(&lower, &upper)| lower.max(-upper).max(0.0)).collect();
    for &(column, cost) in &objective.terms {
        let column = column as usize;
        let wanted = if cost < 0.0 { program.upper[column] } else { -program.lower[column] };
        least[column] = least[column].max(wanted.min(answer.map_or(0.0, |answer| (answer / cost).abs())));
    }
    let size = |column: usize, suggested: f64| {
        let natural = suggested.max(least[column]).max(f64::from(program.integer[column]));
        if reach(column) <= LOOSE * natural { reach(column) } else { natural }
    };
    let columns = 0..program.columns();
    let mut sizes: Vec<f64> = columns.clone().map(|column| size(column, 0.0)).collect();
    for _ in 0..MOST_STEPS {
        if columns.clone().all(|column| sizes[column] == reach(column)) {
            break;
        }
        let was_complete = columns.clone().all(|column| sizes[column] > 0.0 || reach(column) == 0.0);
        let suggested = suggested_sizes(program, &sizes);
        // Sizes that are known grow only in the last step, or they would feed each other without end.
        for column in columns.clone() {
            if was_complete || sizes[column] == 0.0 {
                sizes[column] = size(column, suggested[column]).max(sizes[column]);
            }
        }
        if was_complete {
            break;
        }
    }
    let or_range = |column: usize| match (sizes[column], reach(column)) {
        (0.0, reach) if reach.is_finite() => reach,
        (0.0, _) => 1.0,
        (size, _) => size,
    };
    columns.map(or_range).collect()
}
