//! Relaxes a program until the solver can resolve every figure that is left.
//!
//! HiGHS treats what lies below its tolerances as it likes, in either direction. So we take those figures out first,
//! always in the direction that admits more solutions. The bound can then be weak, but not false.

use super::scaling::Scaling;
use super::sparse::{Program, Rows};
use super::tolerance::{LARGEST_TERM, RESOLUTION, RESOLUTION_OF_TERMS, VISIBLE};

/// An upper side, raised to 0 or to the resolution if it lies between.
fn resolvable(side: f64, resolution: f64) -> f64 {
    if side == 0.0 || side.abs() >= resolution { side } else { resolution * f64::from(side > 0.0) }
}

/// The least figure that the solver can tell from 0 in a row with these terms.
fn resolution(program: &Program, scaling: &Scaling, terms: &[(u32, f64)]) -> f64 {
    let (mut largest_figure, mut largest_term) = (0.0_f64, 0.0_f64);
    let (mut continuous_figure, mut continuous_coefficient) = (0.0_f64, 0.0_f64);
    for &term in terms {
        let (column, factor) = (term.0 as usize, term.1.abs());
        largest_figure = largest_figure.max(scaling.figure(program, term));
        largest_term = largest_term.max(factor * scaling.sizes[column]);
        if !program.integer[column] {
            continuous_figure = continuous_figure.max(scaling.figure(program, term));
            continuous_coefficient = continuous_coefficient.max(factor * scaling.units[column]);
        }
    }
    // The solver scales a row by its continuous part. If that would blow up the other terms, all of that part must go.
    let is_dwarfed = largest_term > LARGEST_TERM * continuous_coefficient;
    let by_tolerance = if is_dwarfed { 2.0 * continuous_figure } else { VISIBLE * continuous_coefficient };
    by_tolerance.max(RESOLUTION * largest_figure).max(RESOLUTION_OF_TERMS * largest_term)
}

/// Returns whether any row was relaxed.
pub fn blunt(program: &mut Program, scaling: &Scaling) -> bool {
    let mut rows = Rows::default();
    let mut is_blunted = false;
    for row in 0..program.rows.len() {
        let terms = program.rows.terms(row);
        let figure = |term: &(u32, f64)| scaling.figure(program, *term);
        let (mut lower, mut upper) = (program.rows.lower[row], program.rows.upper[row]);
        let resolution = resolution(program, scaling, terms);
        is_blunted |= [lower, upper].iter().any(|side| *side != 0.0 && side.abs() < resolution);
        for term in terms.iter().filter(|term| figure(term) < resolution) {
            let column = term.0 as usize;
            let ends = [program.lower[column], program.upper[column]].map(|bound| term.1 * bound);
            lower -= ends[0].max(ends[1]);
            upper -= ends[0].min(ends[1]);
            is_blunted = true;
        }
        let visible = terms.iter().copied().filter(|term| figure(term) >= resolution);
        rows.push(visible, 0.0 - resolvable(-lower, resolution), resolvable(upper, resolution));
    }
    program.rows = rows;
    for column in (0..program.columns()).filter(|&column| !program.integer[column]) {
        let resolution = VISIBLE * scaling.units[column];
        program.lower[column] = 0.0 - resolvable(-program.lower[column], resolution);
        program.upper[column] = resolvable(program.upper[column], resolution);
    }
    is_blunted
}
