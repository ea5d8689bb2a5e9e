//! An infeasible subset of a MILP's rows, by a deletion filter: first whole rules, then halves of what is left.
//!
//! A row is only dropped once the others are proved infeasible without it, so what is left really conflicts.
//! HiGHS's own search sees only the relaxation, and here whole numbers are often the cause.

use std::collections::VecDeque;

use indexmap::IndexMap;
use wasteopt_base::Stop;
use wasteopt_solver::program::proof::{self, Settings};
use wasteopt_solver::program::{Ending, Label, Linear, Outcome, Program, Rows};

use super::erased::Lowered;

/// Solves spent on single rows; what is left then is still infeasible, if not irreducible.
const ROW_TRIALS: usize = 300;
/// The share of the time left for one solve, so that a hard one leaves time for the others.
const TRIAL_SHARE: f64 = 0.2;
/// The share of the time left for narrowing rules down to rows. The rest is for measuring them.
const NARROWING_SHARE: f64 = 0.6;
/// The share of the time left for measuring one rule.
const LOOSENING_SHARE: f64 = 0.5;
/// An amount is shown to four digits, so it is found to that gap.
const LOOSENING_GAP: f64 = 1e-4;
/// A row that gives way by less only does so within the solver's tolerance.
const NO_LOOSENING: f64 = 1e-7;

/// The rows of one rule.
pub struct Group {
    pub rule: &'static str,
    pub rows: Vec<usize>,
}

pub struct Conflict<'a> {
    lowered: &'a Lowered,
    stop: &'a Stop,
    /// The rows that cannot hold together.
    pub groups: Vec<Group>,
}

fn solve(program: &Program, objective: &Linear, stop: &Stop) -> Option<Outcome> {
    proof::solve(program, objective, Settings { relative_gap: LOOSENING_GAP, ..Settings::default() }, stop, &mut ())
        .ok()
}

struct Filter<'a> {
    program: &'a Program,
    stop: &'a Stop,
    is_kept: Vec<bool>,
    /// Whether any solve came to an end.
    has_decided: bool,
}

impl Filter<'_> {
    /// Drops these rows if the others are infeasible without them, and says whether it did.
    fn try_to_drop(&mut self, rows: &[usize]) -> bool {
        let mut is_kept = self.is_kept.clone();
        for &row in rows {
            is_kept[row] = false;
        }
        let mut others = Program { rows: Rows::default(), ..self.program.clone() };
        others.rows.extend(&self.program.rows, (0..is_kept.len()).filter(|&row| is_kept[row]));
        let Some(outcome) = solve(&others, &Linear::default(), &self.stop.share(TRIAL_SHARE)) else { return false };
        self.has_decided |= outcome.ending != Ending::Stopped;
        let is_infeasible = outcome.bound == f64::INFINITY;
        if is_infeasible {
            self.is_kept = is_kept;
        }
        is_infeasible
    }

    fn narrow(&mut self, mut chunks: VecDeque<&[usize]>) {
        let stop = self.stop.share(NARROWING_SHARE);
        let mut trials = 0;
        while trials < ROW_TRIALS && !stop.is_due() {
            let Some(chunk) = chunks.pop_front() else { break };
            if chunk.len() < 2 {
                continue;
            }
            let (first, second) = chunk.split_at(chunk.len() / 2);
            for half in [first, second] {
                trials += 1;
                if !self.try_to_drop(half) {
                    chunks.push_back(half);
                }
            }
        }
    }
}

impl<'a> Conflict<'a> {
    /// `None` if there was no time to narrow anything down.
    pub fn find(lowered: &'a Lowered, can_change: impl Fn(&Label) -> bool, stop: &'a Stop) -> Option<Self> {
        let mut by_rule = IndexMap::<&'static str, Vec<usize>>::new();
        for (row, label) in lowered.rows.iter().enumerate() {
            if can_change(label) {
                by_rule.entry(label.rule).or_default().push(row);
            }
        }
        let mut filter =
            Filter { program: &lowered.program, stop, is_kept: vec![true; lowered.rows.len()], has_decided: false };
        by_rule.retain(|_, rows| !filter.try_to_drop(rows));
        filter.narrow(by_rule.values().map(Vec::as_slice).collect());

        let mut groups = Vec::new();
        for (rule, mut rows) in by_rule {
            rows.retain(|&row| filter.is_kept[row]);
            if !rows.is_empty() {
                groups.push(Group { rule, rows });
            }
        }
        filter.has_decided.then_some(Self { lowered, stop, groups })
    }

    /// The rows of one rule that must give way for a plan to exist, each with how far, as little in all as was found.
    pub fn least_loosening(&self, rule: &str) -> Option<Vec<(usize, f64)>> {
        let rows = &self.lowered.program.rows;
        let mut program = Program { rows: Rows::default(), ..self.lowered.program.clone() };
        let mut slacks = Vec::new();
        for row in 0..rows.len() {
            let mut terms = rows.terms(row).to_vec();
            if self.lowered.rows[row].rule == rule && rows.lower[row].is_infinite() {
                let slack = program.add_column(0.0, f64::INFINITY, false);
                terms.push((slack as u32, -1.0));
                slacks.push((row, slack));
            }
            program.rows.push(terms, rows.lower[row], rows.upper[row]);
        }
        let total = Linear::of(slacks.iter().map(|&(_, slack)| (slack, 1.0)), 0.0);
        let values = solve(&program, &total, &self.stop.share(LOOSENING_SHARE))?.values?;
        let amounts = slacks.into_iter().map(|(row, slack)| (row, values[slack]));
        let loosened: Vec<(usize, f64)> = amounts.filter(|&(_, amount)| amount > NO_LOOSENING).collect();
        (!loosened.is_empty()).then_some(loosened)
    }
}
