//! Each step from a program to a bound, on random programs with awkward numbers, against enumeration.

use wasteopt_base::Stop;

use super::blunt::blunt;
use super::certificate::Lagrangian;
use super::lp::Lp;
use super::outcome::Ending;
use super::proof::{self, Settings};
use super::scaling::Scaling;
use super::shrink::shrink;
use super::sparse::{Linear, Program};
use wasteopt_dice::{Dice, cases};

/// A few small integer columns. Every figure is a whole number, so that sums are exact and enumeration is too.
struct Case {
    program: Program,
    objective: Linear,
    solutions: Vec<Vec<f64>>,
}

fn awkward(dice: &mut Dice) -> f64 {
    dice.pick(&[1.0, 1.0, -1.0]) * dice.int(0, 9) as f64 * dice.pick(&[1.0, 1.0, 1.0, 1e3, 1e9, 1e12])
}

fn keeps(program: &Program, values: &[f64], share: f64) -> bool {
    let rows = &program.rows;
    let size = |row: usize| rows.terms(row).iter().map(|term| (term.1 * values[term.0 as usize]).abs()).sum::<f64>();
    (0..rows.len()).all(|row| rows.violation(row, values) <= share * size(row))
}

/// Every whole point within the bounds that keeps the rows to this share of their terms.
fn enumerate(program: &Program, share: f64) -> Vec<Vec<f64>> {
    let mut points = vec![Vec::new()];
    for column in 0..program.columns() {
        let values = program.lower[column] as i32..=program.upper[column] as i32;
        points =
            values.flat_map(|value| points.iter().map(move |point| [&point[..], &[value.into()]].concat())).collect();
    }
    points.retain(|point| keeps(program, point, share));
    points
}

impl Case {
    fn new(seed: u64) -> Self {
        let (mut dice, mut program) = (Dice::new(seed), Program::default());
        for _ in 0..dice.int(2, 5) {
            program.add_column(dice.pick(&[0.0, 0.0, -1.0]), dice.pick(&[1.0, 3.0]), true);
        }
        let count = program.columns();
        let linear = |dice: &mut Dice| Linear::of((0..count).map(|column| (column, awkward(dice))), 0.0);
        let inside: Vec<f64> = (0..count).map(|_| dice.int(0, 1) as f64).collect();
        for _ in 0..dice.int(1, 4) {
            let row = linear(&mut dice);
            let side = row.value(&inside) + dice.pick(&[0.0, 0.0, 2.0, -2.0, 1e9]);
            let (lower, upper) = dice.pick(&[(f64::NEG_INFINITY, side), (side, f64::INFINITY), (side, side)]);
            program.rows.push_linear(&row, lower, upper);
        }
        Self { solutions: enumerate(&program, 0.0), objective: linear(&mut dice), program }
    }

    fn optimum(&self) -> f64 {
        self.solutions.iter().map(|point| self.objective.value(point)).fold(f64::INFINITY, f64::min)
    }

    #[track_caller]
    fn assert_admits(&self, bound: f64, seed: u64) {
        let optimum = self.optimum();
        assert!(bound <= optimum + 1e-8 * optimum.abs() + 1e-9, "seed {seed}: {bound} passes {optimum}");
    }
}

#[test]
fn shrinking_keeps_a_best_solution_and_adds_none() {
    let mut shrunk = 0;
    for seed in cases(3000) {
        let case = Case::new(seed);
        let Some(reduced) = shrink(&case.program, &case.objective, case.optimum()) else {
            assert!(case.solutions.is_empty(), "seed {seed}");
            continue;
        };
        let left: Vec<Vec<f64>> = enumerate(&reduced.program, 0.0).iter().map(|point| reduced.expand(point)).collect();
        let least = left.iter().map(|point| case.objective.value(point)).fold(f64::INFINITY, f64::min);
        assert!(least <= case.optimum(), "seed {seed}");
        assert!(left.iter().all(|point| keeps(&case.program, point, 1e-6)), "seed {seed}");
        shrunk += usize::from(reduced.kept.len() < case.program.columns());
    }
    assert!(shrunk > 1000, "only {shrunk} programs shrank");
}

/// In floating point 0.1 + 0.2 is above 0.3. Cutting the coefficients down to that excess must not make a rule of it.
#[test]
fn a_row_that_is_only_broken_by_rounding_is_not_sharpened() {
    let mut program = Program::default();
    let terms = [0.1, 0.2].map(|weight| (program.add_column(0.0, 1.0, true) as u32, weight));
    program.rows.push(terms, f64::NEG_INFINITY, 0.3);
    let both = Linear { terms: vec![(0, -1.0), (1, -1.0)], constant: 0.0 };
    let reduced = shrink(&program, &both, f64::INFINITY).unwrap();
    assert_eq!(reduced.kept, [0, 1]);
    assert!(keeps(&reduced.program, &[1.0, 1.0], 1e-9));
}

#[test]
fn blunting_keeps_every_solution_and_leaves_nothing_too_small() {
    let mut blunted = 0;
    for seed in cases(2000) {
        let Case { mut program, objective, solutions } = Case::new(seed);
        let scaling = Scaling::new(&program, &objective, None);
        blunted += usize::from(blunt(&mut program, &scaling));
        assert!(solutions.iter().all(|point| keeps(&program, point, 0.0)), "seed {seed}");
        let rows = &program.rows;
        for row in (0..rows.len()).filter(|&row| !rows.terms(row).is_empty()) {
            let factor = scaling.row_factor(rows.terms(row), rows.lower[row], rows.upper[row]);
            let figures = rows.terms(row).iter().map(|term| term.1).chain([rows.lower[row], rows.upper[row]]);
            assert!(figures.filter(|figure| *figure != 0.0).all(|figure| figure.abs() * factor > 5e-5), "seed {seed}");
        }
    }
    assert!(blunted > 500, "only {blunted} programs were blunted");
}

#[test]
fn any_prices_give_a_bound_and_refute_only_what_has_no_solution() {
    let mut refuted = 0;
    for seed in cases(3000) {
        let (case, mut dice) = (Case::new(seed), Dice::new(seed + 1));
        let prices: Vec<f64> = (0..case.program.rows.len()).map(|_| awkward(&mut dice) / 7.0).collect();
        let sizes = vec![3.0; case.program.columns()];
        let lagrangian = Lagrangian::at(&case.program, &case.objective, &prices, &sizes);
        case.assert_admits(proof::discounted(lagrangian.value, lagrangian.error()), seed);
        if Lagrangian::at(&case.program, &Linear::default(), &prices, &sizes).is_refutation() {
            assert!(case.solutions.is_empty(), "seed {seed}");
            refuted += 1;
        }
    }
    assert!(refuted > 10, "only {refuted} programs were refuted");
}

#[test]
fn no_bound_passes_the_optimum_whatever_the_scale() {
    let stop = Stop::after(600.0);
    for seed in cases(600) {
        let case = Case::new(seed);
        let answer = [None, Some(1.0), Some(1e12), Some(case.optimum())][seed as usize % 4];
        let settings = Settings { answer: answer.filter(|answer| answer.is_finite()), ..Settings::default() };
        case.assert_admits(proof::solve(&case.program, &case.objective, settings, &stop, &mut ()).unwrap().bound, seed);
        if let Some(reduced) = shrink(&case.program, &case.objective, f64::INFINITY) {
            case.assert_admits(proof::relax(&reduced, settings, &stop).unwrap().bound, seed);
        }
    }
}

#[test]
fn a_solution_that_moves_a_held_column_costs_what_is_claimed() {
    let mut moved = 0;
    for seed in cases(1500) {
        let Case { program, objective, solutions } = Case::new(seed);
        let mut lp = Lp::new(program.clone(), &objective, None).unwrap();
        // The prices may come from other bounds.
        lp.set_bounds(0, program.lower[0] + 0.5 * (seed % 2) as f64, program.upper[0]);
        lp.solve(&Stop::after(600.0));
        for held in lp.held_columns(program.lower, program.upper) {
            for point in solutions.iter().filter(|point| point[held.column] != held.value) {
                let value = objective.value(point);
                assert!(held.otherwise <= value + 1e-8 * value.abs() + 1e-9, "seed {seed}: {held:?} passes {value}");
                moved += 1;
            }
        }
    }
    assert!(moved > 1000, "only {moved} solutions moved a held column");
}

/// Any two of the columns add up to 1 at most, and all three to 1.6 at least. No single row shows that this cannot be.
#[test]
fn an_infeasible_relaxation_is_proved_by_its_ray() {
    let mut program = Program::default();
    let columns = [(); 3].map(|()| program.add_column(0.0, 1.0, false) as u32);
    for left_out in columns {
        let pair = columns.into_iter().filter(|&column| column != left_out);
        program.rows.push(pair.map(|column| (column, 1.0)), f64::NEG_INFINITY, 1.0);
    }
    program.rows.push(columns.map(|column| (column, 1.0)), 1.6, f64::INFINITY);
    let reduced = shrink(&program, &Linear::default(), f64::INFINITY).unwrap();
    let outcome = proof::relax(&reduced, Settings::default(), &Stop::after(60.0)).unwrap();
    assert_eq!((outcome.ending, outcome.bound), (Ending::Infeasible, f64::INFINITY));
}

/// HiGHS 1.14 answers this wrongly.
#[test]
fn solves_the_model_that_an_older_release_got_wrong() {
    let mut program = Program::default();
    let (x, z) = (program.add_column(0.0, f64::INFINITY, false), program.add_column(0.0, f64::INFINITY, true));
    program.rows.push_linear(&Linear::of([(x, 1.0), (z, 1.0)], 0.0), 4.5, f64::INFINITY);
    let objective = Linear::of([(x, 2.0), (z, 3.0)], 0.0);
    let outcome = proof::solve(&program, &objective, Settings::default(), &Stop::after(60.0), &mut ()).unwrap();
    assert_eq!((outcome.ending, outcome.bound), (Ending::Solved, 9.0));
}
