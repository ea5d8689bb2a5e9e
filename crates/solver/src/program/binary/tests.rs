//! Against enumeration.

use wasteopt_base::Stop;
use wasteopt_dice::{Dice, cases};

use super::solve;
use crate::program::sparse::{Linear, Program};

/// Small coefficients of both signs make ties and degenerate pivots common.
#[test]
fn agrees_with_enumeration() {
    for seed in cases(600) {
        let (mut dice, mut program) = (Dice::new(seed), Program::default());
        let (count, most, unit) = (dice.int(1, 9), dice.pick(&[2, 40]), dice.pick(&[1.0, 0.25, 1e6]));
        for _ in 0..count {
            program.add_column(0.0, 1.0, true);
        }
        let linear = |dice: &mut Dice| {
            Linear::of(
                (0..count)
                    .map(|column| (column, unit * (dice.int(0, most) as f64 - (most / 2) as f64)))
                    .collect::<Vec<_>>(),
                0.0,
            )
        };
        let objective = Linear { constant: 7.5, ..linear(&mut dice) };
        let rows: Vec<(Linear, f64, f64)> = (0..dice.int(0, 5))
            .map(|_| (linear(&mut dice), dice.pick(&[f64::NEG_INFINITY, -unit, 0.0]), unit * dice.int(0, most) as f64))
            .collect();
        rows.iter().for_each(|(row, lower, upper)| {
            program.rows.push_linear(row, lower + unit * (seed % 2) as f64, upper + unit)
        });
        let fits = |values: &Vec<f64>| (0..rows.len()).all(|row| program.rows.violation(row, values) <= 0.0);
        let all =
            (0..1_u32 << count).map(|bits| (0..count).map(|bit| f64::from(bits >> bit & 1)).collect::<Vec<f64>>());
        let least = all.filter(fits).map(|values| objective.value(&values)).fold(f64::INFINITY, f64::min);
        let Some(outcome) =
            solve(&program, &objective, f64::INFINITY, 10_000, &Stop::after(60.0), &mut |_| f64::INFINITY)
        else {
            assert!(least.is_infinite(), "seed {seed}");
            continue;
        };
        assert_eq!(
            outcome.values.filter(fits).map_or(f64::INFINITY, |values| objective.value(&values)),
            least,
            "seed {seed}"
        );
        assert!(
            outcome.bound <= least && outcome.bound >= least - 1e-6 * unit,
            "seed {seed}: {} for {least}",
            outcome.bound
        );
    }
}
