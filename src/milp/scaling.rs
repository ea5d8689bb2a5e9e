//! Factors that bring a program into the range where HiGHS's absolute tolerances are small.
//!
//! All are powers of two, so scaling rounds nothing.

fn power_of_two(value: f64) -> f64 {
    if value.is_normal() { value.abs().log2().round().exp2() } else { 1.0 }
}

/// The largest size that the rows suggest for a value. A bound far beyond it only stands for "no limit".
pub fn natural_size(program: &super::Program) -> f64 {
    let rows = &program.rows;
    let sizes = (0..rows.len())
        .flat_map(|row| rows.terms(row).iter().map(|term| term.1).chain([rows.lower[row], rows.upper[row]]));
    sizes.filter(|size| size.is_finite()).map(f64::abs).fold(1.0, f64::max)
}

/// The unit in which the solver sees a column: about its range, if it is continuous.
pub fn column_unit(lower: f64, upper: f64, integer: bool, natural: f64) -> f64 {
    let range = lower.abs().max(upper.abs());
    if integer || !range.is_finite() { 1.0 } else { power_of_two(range.min(natural)) }
}

/// The factor for a row with these coefficients, already in column units.
pub fn row_factor(coefficients: impl Iterator<Item = f64>, lower: f64, upper: f64) -> f64 {
    let (least, most) = coefficients
        .fold((f64::INFINITY, 0.0_f64), |(least, most), value| (least.min(value.abs()), most.max(value.abs())));
    if most == 0.0 {
        return 1.0;
    }
    let balanced = (1.0 / (least * most).sqrt()).min(1e4 / most);
    let side = [lower, upper].into_iter().filter(|side| side.is_normal()).map(f64::abs).fold(f64::INFINITY, f64::min);
    // A limit has to be met to a small share of itself, not of the row's largest coefficient.
    let precise = if least < most { (1e3 / side).min(1e5 / most) } else { 0.0 };
    power_of_two(balanced.max(precise))
}

/// The factor that puts the median cost near 100, unless the largest would pass 10⁹.
pub fn objective_factor(costs: &[f64]) -> f64 {
    let mut sizes: Vec<f64> = costs.iter().map(|cost| cost.abs()).filter(|&size| size > 0.0).collect();
    let Some(most) = sizes.iter().copied().reduce(f64::max) else { return 1.0 };
    let middle = sizes.len() / 2;
    let median = *sizes.select_nth_unstable_by(middle, f64::total_cmp).1;
    // A prohibitive cost on a few columns must not push all the others below the tolerance.
    power_of_two((100.0 / median).min((1e9 / most).max(1.0 / median)))
}
