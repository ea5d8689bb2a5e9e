//! Large-neighbourhood search: fix the incumbent but for a few facilities, and solve that part anew. It proves nothing.

use std::ops::RangeInclusive;

use rand::seq::SliceRandom;
use wasteopt_base::Result;

use super::call::Call;
use super::driver::Milp;
use crate::program::Ending;
use crate::program::tolerance::NEGLIGIBLE;
use crate::run::Random;
use crate::search::anneal::{Schedule, Walk, anneal};

/// The search ends after a round without a better plan. A round has this many moves...
const LEAST_MOVES: usize = 10;
/// ...and one more for each design column, up to this many, so that each is likely to be freed once.
const MOST_FURTHER_MOVES: usize = 200;
/// The facilities in use that the first neighbourhood frees: enough to trade one for another, and quick to solve.
const FIRST_SIZE: f64 = 6.0;
const SIZES: RangeInclusive<f64> = 3.0..=1000.0;
/// The size grows slowly while parts are solved outright, and shrinks quickly when not, so that most are.
const GROWTH: f64 = 1.08;
const SHRINKAGE: f64 = 0.8;
/// The unused facilities that are freed with each used one, as there are more of them to choose from.
const UNUSED_PER_USED: usize = 2;
/// A part gets so few nodes that many can be tried.
const NODES: usize = 60;
/// A part's gain is small beside the whole plan's value, so it is solved to this share of the task's gap.
const GAP_SHARE: f64 = 0.01;

impl Milp<'_> {
    pub(super) fn search_neighbourhoods(&self, design_columns: usize, stream: u64) {
        let mut walk = Neighbourhoods { milp: self, size: FIRST_SIZE, centre: None };
        let mut random = self.board.random(stream);
        let round = Schedule::descent(LEAST_MOVES + design_columns.min(MOST_FURTHER_MOVES));
        loop {
            let before = walk.cost();
            anneal(&mut walk, round, &mut random, &self.board.stop);
            if self.board.is_over() || walk.cost() >= before {
                return;
            }
            log::debug!("neighbourhoods of {:.0} facilities: {}", walk.size, self.board.in_words());
        }
    }
}

/// The run's incumbent as a solution.
struct Centre {
    value: f64,
    values: Vec<f64>,
}

struct Neighbourhoods<'a> {
    milp: &'a Milp<'a>,
    size: f64,
    centre: Option<Centre>,
}

impl Neighbourhoods<'_> {
    /// The model's choice if it has one, and otherwise design columns at random with all assignments.
    fn free_columns(&self, values: &[f64], random: &mut Random) -> Vec<usize> {
        let milp = self.milp;
        let size = self.size as usize;
        if let Some(choose) = &milp.formulated.neighbourhood {
            let labelled = &milp.formulated.milp;
            let variables = choose(&labelled.values(values), size, random);
            return variables.into_iter().map(|variable| labelled.column(variable)).collect();
        }
        let mut design: Vec<usize> = (0..values.len()).filter(|&column| milp.is_design(column)).collect();
        design.shuffle(random);
        let (used, unused): (Vec<usize>, Vec<usize>) =
            design.into_iter().partition(|&column| values[column].abs() > 0.5);
        let assignments = (0..values.len()).filter(|&column| milp.is_assignment(column));
        used.into_iter().take(size).chain(unused.into_iter().take(UNUSED_PER_USED * size)).chain(assignments).collect()
    }

    fn solve_one(&mut self, random: &mut Random) -> Result<()> {
        let milp = self.milp;
        let value = self.cost();
        if self.centre.as_ref().is_none_or(|centre| centre.value > value) {
            self.centre = milp.incumbent().map(|values| Centre { value, values });
        }
        let Some(Centre { values, .. }) = &self.centre else { return Ok(()) };
        let mut program = milp.fixed_at(values, |column| milp.program.integer[column]);
        for column in self.free_columns(values, random) {
            program.lower[column] = milp.program.lower[column];
            program.upper[column] = milp.program.upper[column];
        }
        let call = Call { nodes: NODES, gap_share: GAP_SHARE, ..Call::IMPROVING };
        let outcome = milp.solve(&milp.with_split_assignments(program.clone()), call, &mut |_| {})?;
        let is_solved = outcome.ending != Ending::Stopped || outcome.bound >= milp.board.cutoff();
        self.size = (self.size * if is_solved { GROWTH } else { SHRINKAGE }).clamp(*SIZES.start(), *SIZES.end());
        if let Some(split) = outcome.values
            && milp.objective.value(&split) < value - NEGLIGIBLE * value.abs()
        {
            milp.within(program).repair(&split, None)?;
        }
        Ok(())
    }
}

impl Walk for Neighbourhoods<'_> {
    fn cost(&self) -> f64 {
        self.milp.board.value()
    }

    fn step(&mut self, _threshold: f64, random: &mut Random) {
        // A neighbourhood that the solver refuses is only a move that failed.
        self.solve_one(random).ok();
    }
}
