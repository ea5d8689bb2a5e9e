//! Relaxes a program until the solver can resolve every figure that is left.
//!
//! HiGHS treats what lies below its tolerances as it likes, in either direction. So we take those figures out first,
//! always in the direction that admits more solutions. The bound can then be weak, but not false.

use super::program::{Program, Rows};
use super::scaling::Scaling;
use super::tolerance::{RESOLUTION, RESOLUTION_OF_TERMS};

/// An upper side, raised to 0 or to the resolution if it lies between.
fn resolvable(side: f64, resolution: f64) -> f64 {
    if side == 0.0 || side.abs() >= resolution { side } else { resolution * f64::from(side > 0.0) }
}

/// Returns whether any row was relaxed.
pub fn blunt(program: &mut Program, scaling: &Scaling) -> bool {
    let mut rows = Rows::default();
    let mut is_blunted = false;
    for row in 0..program.rows.len() {
        let terms = program.rows.terms(row);
        let coefficient = |&(column, factor): &(u32, f64)| factor.abs() * scaling.units[column as usize];
        let size = |&(column, factor): &(u32, f64)| factor.abs() * scaling.sizes[column as usize];
        let (mut lower, mut upper) = (program.rows.lower[row], program.rows.upper[row]);
        let resolution = terms.iter().map(coefficient).fold(0.0, f64::max) * RESOLUTION;
        let resolution = resolution.max(terms.iter().map(size).fold(0.0, f64::max) * RESOLUTION_OF_TERMS);
        is_blunted |= [lower, upper].iter().any(|side| *side != 0.0 && side.abs() < resolution);
        for term in terms.iter().filter(|term| coefficient(term) < resolution) {
            let column = term.0 as usize;
            let ends = [program.lower[column], program.upper[column]].map(|bound| term.1 * bound);
            lower -= ends[0].max(ends[1]);
            upper -= ends[0].min(ends[1]);
            is_blunted = true;
        }
        let visible = terms.iter().copied().filter(|term| coefficient(term) >= resolution);
        rows.push(visible, 0.0 - resolvable(-lower, resolution), resolvable(upper, resolution));
    }
    program.rows = rows;
    for column in (0..program.columns()).filter(|&column| !program.integer[column]) {
        let resolution = RESOLUTION * scaling.units[column];
        program.lower[column] = 0.0 - resolvable(-program.lower[column], resolution);
        program.upper[column] = resolvable(program.upper[column], resolution);
    }
    is_blunted
}
