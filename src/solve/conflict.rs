//! An infeasible subset of a MILP's rows, by a deletion filter: first whole rules, then single rows.
//!
//! HiGHS's own search sees only the relaxation, and here whole numbers are often the cause.

use indexmap::IndexMap;
use wasteopt_base::Stop;
use wasteopt_solver::program::proof::{self, Settings};
use wasteopt_solver::program::{Ending, Label, Linear, Outcome, Program, Rows};

use super::erased::Lowered;

/// Solves spent on single rows; what is left then is still infeasible, if not irreducible.
const ROW_TRIALS: usize = 300;

pub struct Conflict<'a> {
    lowered: &'a Lowered,
    stop: &'a Stop,
    /// The rows that cannot hold together, by rule.
    pub groups: Vec<(&'static str, Vec<usize>)>,
}

fn solve(program: &Program, objective: &Linear, stop: &Stop) -> Option<Outcome> {
    proof::solve(program, objective, Settings { relative_gap: 1e-4, ..Settings::default() }, stop, &mut ()).ok()
}

impl<'a> Conflict<'a> {
    /// `None` if there was no time to narrow anything down.
    pub fn find(lowered: &'a Lowered, can_change: impl Fn(&Label) -> bool, stop: &'a Stop) -> Option<Self> {
        let (mut kept, mut decided) = (vec![true; lowered.rows.len()], false);
        let mut can_drop = |kept: &mut Vec<bool>, rows: &[usize]| {
            let mut program = Program { rows: Rows::default(), ..lowered.program.clone() };
            rows.iter().for_each(|&row| kept[row] = false);
            program.rows.extend(&lowered.program.rows, (0..kept.len()).filter(|&row| kept[row]));
            let outcome = solve(&program, &Linear::default(), &stop.share(0.2));
            let is_infeasible = outcome.as_ref().is_some_and(|outcome| outcome.bound == f64::INFINITY);
            decided |= outcome.is_some_and(|outcome| outcome.ending != Ending::Stopped);
            rows.iter().for_each(|&row| kept[row] = !is_infeasible);
            is_infeasible
        };
        let mut groups = IndexMap::<&'static str, Vec<usize>>::new();
        lowered
            .rows
            .iter()
            .enumerate()
            .filter(|(_, label)| can_change(label))
            .for_each(|(row, label)| groups.entry(label.rule).or_default().push(row));
        groups.retain(|_, rows| !can_drop(&mut kept, rows));
        let mut chunks: std::collections::VecDeque<&[usize]> = groups.values().map(Vec::as_slice).collect();
        let (narrowing, mut trials) = (stop.share(0.6), 0);
        while let Some(chunk) = chunks.pop_front().filter(|_| trials < ROW_TRIALS && !narrowing.is_due()) {
            if chunk.len() > 1 {
                trials += 2;
                chunks.extend(
                    <[&[usize]; 2]>::from(chunk.split_at(chunk.len() / 2))
                        .into_iter()
                        .filter(|half| !can_drop(&mut kept, half)),
                );
            }
        }
        let groups = groups
            .into_iter()
            .map(|(rule, rows)| (rule, rows.into_iter().filter(|&row| kept[row]).collect::<Vec<_>>()))
            .filter(|group| !group.1.is_empty());
        decided.then(|| Self { lowered, stop, groups: groups.collect() })
    }

    /// The rows of one rule that must give way for a plan to exist, each with how far, as little in all as was found.
    pub fn least_loosening(&self, rule: &str) -> Option<Vec<(usize, f64)>> {
        let (rows, mut slacks) = (&self.lowered.program.rows, Vec::new());
        let mut program = Program { rows: Rows::default(), ..self.lowered.program.clone() };
        for row in 0..rows.len() {
            let slack = (self.lowered.rows[row].rule == rule && rows.lower[row].is_infinite())
                .then(|| program.add_column(0.0, f64::INFINITY, false));
            program.rows.push(
                rows.terms(row).iter().copied().chain(slack.map(|column| (column as u32, -1.0))),
                rows.lower[row],
                rows.upper[row],
            );
            slacks.extend(slack.map(|column| (row, column)));
        }
        let values =
            solve(&program, &Linear::of(slacks.iter().map(|slack| (slack.1, 1.0)), 0.0), &self.stop.share(0.5))?
                .values?;
        Some(
            slacks
                .into_iter()
                .map(|(row, column)| (row, values[column]))
                .filter(|slack| slack.1 > 1e-7)
                .collect::<Vec<_>>(),
        )
        .filter(|rows| !rows.is_empty())
    }
}
