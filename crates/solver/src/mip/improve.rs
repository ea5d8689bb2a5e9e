//! Heuristics that need nothing but a MILP: rounding, diving and large-neighbourhood search.

use rand::seq::SliceRandom;
use wasteopt_base::Result;

use super::driver::{Call, Milp};
use super::encoding::Fractional;
use crate::program::{Ending, Lp, shrink};
use crate::run::{Effort, Random};
use crate::search::anneal::{Schedule, Walk, anneal};

impl Milp<'_> {
    /// Finds a plan by diving, then re-solves one neighbourhood of the best plan after another.
    pub fn search(&mut self, effort: Effort, stream: u64) -> Result<()> {
        let coarse = (0..self.program.columns()).filter(|&column| self.is_coarse(column)).count();
        // The solver is through a small model before a heuristic would help it.
        if effort != Effort::Alone && coarse < 40 {
            return Ok(());
        }
        self.dive()?;
        if effort == Effort::Opening {
            return Ok(());
        }
        if self.board.incumbent().is_none() {
            self.explore(200)?;
        }
        let (mut walk, mut random) =
            (Neighbourhoods { milp: self, size: 6.0, current: None }, self.board.random(stream));
        loop {
            let before = walk.cost();
            anneal(&mut walk, Schedule::descent(10 + coarse.min(200)), &mut random, &self.board.stop);
            if self.board.is_over() || walk.cost() >= before {
                return Ok(());
            }
        }
    }

    /// Rounds the relaxation's coarse columns up, the costliest first, and repairs what is left.
    ///
    /// Returns whether it reached a solution of the relaxation.
    pub fn dive(&mut self) -> Result<bool> {
        let Some(mut lp) = self.lp()? else { return Ok(false) };
        let costs = self.objective.dense(self.program.columns());
        let (mut lower, mut upper) = lp.bounds();
        let mut raised: Vec<(usize, f64)> = Vec::new();
        // A column without bounds could be raised for ever.
        for _ in 0..100 + 4 * self.program.columns() {
            let outcome = self.relax(&mut lp, None)?;
            let (Ending::Solved, Some(values)) = (outcome.ending, outcome.values) else {
                let Some(&(last, before)) = raised.last().filter(|_| !self.board.is_over()) else { break };
                if raised.len() == 1 {
                    upper[last] = (lower[last] - 1.0).max(before);
                }
                for (column, before) in raised.split_off(usize::from(raised.len() > 1)) {
                    lower[column] = before;
                    lp.set_bounds(column, before, upper[column]);
                }
                continue;
            };
            let shortfall = |column: usize| (values[column] - 1e-6).ceil() - values[column];
            let mut open: Vec<usize> =
                (0..values.len()).filter(|&column| self.is_coarse(column) && shortfall(column) > 1e-6).collect();
            if open.is_empty() {
                return self.repair(&values).map(|()| true);
            }
            let dearest = open.iter().map(|&column| costs[column].abs()).fold(0.0, f64::max);
            open.retain(|&column| costs[column].abs() >= 0.1 * dearest);
            open.sort_by(|&a, &b| shortfall(a).total_cmp(&shortfall(b)));
            let batch = open.iter().take(open.len() / 8).take_while(|&&column| shortfall(column) < 0.4).count().max(1);
            raised = open[..batch].iter().map(|&column| (column, lower[column])).collect();
            for &(column, _) in &raised {
                lower[column] = values[column].ceil();
                lp.set_bounds(column, lower[column], upper[column]);
            }
        }
        Ok(false)
    }

    fn is_coarse(&self, column: usize) -> bool {
        self.program.integer[column] && !self.is_fine(column)
    }

    /// Keeps a solution's coarse columns, and makes its fine ones whole among those that cost least to change.
    pub(super) fn repair(&self, values: &[f64]) -> Result<()> {
        let is_fractional = |column: usize| (values[column] - values[column].round()).abs() > 1e-6;
        if !(0..values.len()).any(|column| self.is_fine(column) && is_fractional(column)) {
            self.polish(values);
            return Ok(());
        }
        let mut fixed = self.current();
        (0..values.len())
            .filter(|&column| self.is_coarse(column))
            .for_each(|column| fixed.fix(column, values[column].round()));
        let Some(reduced) = shrink(&fixed, &self.objective, f64::INFINITY) else { return Ok(()) };
        if reduced.kept.is_empty() {
            self.polish(&reduced.expand(&[]));
            return Ok(());
        }
        let mut lp = Lp::new(reduced.program.clone(), &reduced.objective, Some(self.objective.value(values)))?;
        let relaxed = lp.solve(&self.board.stop);
        let Some(shares) = relaxed.values.filter(|_| relaxed.value < self.board.worthwhile()) else { return Ok(()) };
        let costs = lp.reduced_costs();
        if let Some(round) = &self.formulated.round {
            let mut reduced_costs = vec![f64::INFINITY; values.len()];
            for (&column, &cost) in reduced.kept.iter().zip(&costs) {
                reduced_costs[column] = cost;
            }
            let whole = round(&Fractional {
                milp: &self.formulated.milp,
                objectives: &self.formulated.objectives,
                values: &reduced.expand(&shares),
                reduced_costs: &reduced_costs,
                board: self.board,
            });
            if whole.is_some_and(|whole| self.polish(&whole).is_some()) {
                return Ok(());
            }
        }
        let fine = || (0..shares.len()).filter(|&position| reduced.program.integer[position]);
        let fractional = fine().filter(|&position| shares[position] > 1e-6 && shares[position] < 1.0 - 1e-6).count();
        let mut idle: Vec<usize> = fine().filter(|&position| shares[position] <= 1e-6).collect();
        idle.shuffle(&mut self.board.random(fractional as u64));
        idle.sort_by(|&a, &b| costs[a].total_cmp(&costs[b]));
        for core in [60 + 4 * fractional, 400 + 20 * fractional] {
            let mut program = fixed.clone();
            idle.iter().skip(core).for_each(|&position| program.fix(reduced.kept[position], 0.0));
            let call = Call { nodes: 100, fed: false, gap_share: 0.3, ..Call::FULL };
            let outcome = self.solve(&program, call, &mut |values| self.submit(values))?;
            let hopeless = outcome.bound >= self.board.cutoff() && outcome.ending != Ending::Infeasible;
            if outcome.values.is_some_and(|values| self.polish(&values).is_some()) || hopeless || core >= idle.len() {
                break;
            }
        }
        Ok(())
    }
}

struct Neighbourhoods<'a> {
    milp: &'a Milp<'a>,
    /// Grows while the parts are solved outright, and shrinks when they are not.
    size: f64,
    /// The run's best plan as a solution, with its value.
    current: Option<(f64, Vec<f64>)>,
}

impl Neighbourhoods<'_> {
    fn free_columns(&self, values: &[f64], random: &mut Random) -> Vec<usize> {
        let (milp, size) = (self.milp, self.size as usize);
        if let Some(choose) = &milp.formulated.neighbourhood {
            return choose(&milp.formulated.milp.values(values), size, random)
                .into_iter()
                .map(|variable| milp.formulated.milp.column(variable))
                .collect();
        }
        let mut coarse: Vec<usize> = (0..values.len()).filter(|&column| milp.is_coarse(column)).collect();
        coarse.shuffle(random);
        let (used, unused): (Vec<usize>, Vec<usize>) =
            coarse.into_iter().partition(|&column| values[column].abs() > 0.5);
        let fine = (0..values.len()).filter(|&column| milp.is_fine(column));
        used.into_iter().take(size).chain(unused.into_iter().take(2 * size)).chain(fine).collect()
    }

    fn resolve(&mut self, random: &mut Random) -> Result<()> {
        let (milp, value) = (self.milp, self.cost());
        if self.current.as_ref().is_none_or(|(known, _)| *known > value) {
            self.current = milp.incumbent().map(|values| (value, values));
        }
        let Some((_, values)) = &self.current else { return Ok(()) };
        let mut program = milp.current();
        (0..values.len())
            .filter(|&column| milp.program.integer[column])
            .for_each(|column| program.fix(column, values[column].round()));
        for column in self.free_columns(values, random) {
            (program.lower[column], program.upper[column]) = (milp.program.lower[column], milp.program.upper[column]);
        }
        let outcome =
            milp.solve(&milp.split(program.clone()), Call { nodes: 60, gap_share: 0.01, ..Call::FULL }, &mut |_| {})?;
        let solved = outcome.ending != Ending::Stopped || outcome.bound >= milp.board.cutoff();
        self.size = (self.size * if solved { 1.08 } else { 0.8 }).clamp(3.0, 1000.0);
        match outcome.values {
            Some(split) if milp.objective.value(&split) < value - 1e-9 * value.abs() => {
                milp.within(program).repair(&split)
            }
            _ => Ok(()),
        }
    }
}

impl Walk for Neighbourhoods<'_> {
    fn cost(&self) -> f64 {
        self.milp.board.value()
    }

    fn step(&mut self, _threshold: f64, random: &mut Random) {
        // A neighbourhood that the solver refuses is only a move that failed.
        self.resolve(random).ok();
    }
}
