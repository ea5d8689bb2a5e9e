//! Both algorithms against random search, and the decoder against the checker.

use wasteopt_data::Draft;
use wasteopt_solver::run::Task;
use wasteopt_solver::search::metaheuristics::control::{Contest, untimed};
use wasteopt_solver::search::metaheuristics::{Breed, Variant, nsga2};

use super::Coding;
use crate::Models;
use crate::models::bound_tests::read;
use crate::models::contract::Model;
use crate::models::sizing::Sizing;
use crate::support::{assert_near, cases};

/// Many small tanks, so that a plan is a choice of several stations among many.
fn district() -> Draft {
    Models::default().generate("station-sizing", Some("30,100,2"), 1).unwrap().parameter("tank_capacity", 3.0)
}

fn assert_beats_random_search(variant: Variant) {
    let data = read::<Sizing>(&district());
    let coding = Coding::new(&data, &Task::new(2));
    let settings = [("population", 40.0), ("generations", 70.0), ("crossover", 0.5), ("mutation", 0.5)];
    let contest = Contest::hold(&coding, untimed(&settings, 1), |coding, trial| nsga2(coding, trial, variant));
    // Random genomes are repaired too, so hypervolumes differ by only a few percent. Dominance tells more.
    let ratio = contest.hypervolume_ratio();
    let dominated = contest.dominated_share();
    assert!(ratio > 1.0 && dominated > 0.7, "{ratio}, {dominated}");
}

#[test]
fn nsga2_beats_random_search() {
    assert_beats_random_search(Variant::Standard);
}

#[test]
fn improved_nsga2_beats_random_search() {
    assert_beats_random_search(Variant::Improved);
}

#[test]
fn the_checker_agrees_with_the_fitness() {
    let data = read::<Sizing>(&district());
    let coding = Coding::new(&data, &Task::new(2));
    let mut valid = 0;
    for seed in cases(40) {
        let mut random = untimed(&[], seed).random;
        let mut genes = coding.random(&mut random);
        coding.mutate(&mut genes, &mut random);
        let fitness = coding.assess(&mut genes);
        let audit = data.check(&coding.plan(&genes));
        assert_eq!(audit.violations.is_empty(), fitness.violation == 0.0, "{:?}", audit.violations);
        if audit.violations.is_empty() {
            valid += 1;
            assert_near(fitness.objectives[0], audit.objectives[0]);
            assert_near(fitness.objectives[1], audit.objectives[1]);
        }
    }
    assert!(valid > 0);
}
