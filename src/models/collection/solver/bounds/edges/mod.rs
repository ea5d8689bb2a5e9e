//! A floor from an LP that counts how often each pair of places is driven, in either direction and on any day.
//!
//! Two drives meet at each visit to a bin, and each set of places is entered and left as often as its work needs. The
//! LP starts with few edges and no such sets, and gains those that matter. The floor comes from its prices and a pass
//! over all edges, so it holds whatever the LP lacks.

mod clusters;
mod cut;
mod program;
mod rings;
mod separation;
mod tolls;
mod tree;

pub use tolls::Tolls;
use wasteopt_base::{Result, Stop};

use self::program::{EdgeProgram, Solution};
use self::separation::Separator;
use self::tree::spanning_tree;
use super::aim::Aim;
use super::needs::Needs;
use super::network::Network;
use crate::models::collection::solver::tuning;

/// The random numbers that choose where to look for sets.
const STREAM: u64 = 2000;

pub struct Edges<'a> {
    network: &'a Network<'a>,
    aim: &'a Aim<'a>,
    program: EdgeProgram<'a>,
    separator: Separator<'a>,
    /// The highest floor after each round.
    floors: Vec<f64>,
    /// The prices that gave it.
    pub tolls: Tolls,
    /// Large sets slow the LP down, so they wait until it has the edges that it needs for the small ones.
    wants_large_sets: bool,
    has_ended: bool,
}

impl<'a> Edges<'a> {
    /// `None` if it is stopped, or no drive is possible.
    pub fn new(network: &'a Network<'a>, needs: &'a Needs, aim: &'a Aim<'a>, stop: &Stop) -> Result<Option<Self>> {
        let Some(tree) = spanning_tree(network, stop) else { return Ok(None) };
        let Some(program) = EdgeProgram::new(network, aim, &tree)? else { return Ok(None) };
        Ok(Some(Self {
            network,
            aim,
            program,
            separator: Separator::new(network, needs, tree, aim.run.random(STREAM)),
            floors: Vec::new(),
            tolls: Tolls::none(network),
            wants_large_sets: false,
            has_ended: false,
        }))
    }

    /// Goes on from where it was stopped.
    pub fn prove(&mut self, stop: &Stop) -> Result<()> {
        let _phase = self.aim.run.phase("LP over edges");
        let for_cuts = stop.share(tuning::CUTTING_SHARE);
        while !self.has_ended && !stop.is_due() && !self.aim.run.is_over() {
            match self.program.solve(self.aim.fewest_shifts(), stop) {
                Some(solution) => self.learn_from(solution, &for_cuts)?,
                None if stop.is_due() => break,
                None => self.has_ended = !self.program.add_edges_to_facilities()?,
            }
        }
        Ok(())
    }

    /// Whether so many rounds have gained less than this share.
    fn has_stalled(&self, rounds: usize, share: f64) -> bool {
        let mut floors = self.floors.iter().rev();
        floors
            .next()
            .zip(floors.nth(rounds - 1))
            .is_some_and(|(last, earlier)| *earlier > 0.0 && last - earlier <= share * last)
    }

    /// New cuts call for new edges, and the floor lags until those are in. So the last rounds add only edges.
    fn learn_from(&mut self, solution: Solution, for_cuts: &Stop) -> Result<()> {
        let Some(pass) = solution.tolls.pass(self.network, &self.aim.run.stop) else { return Ok(()) };
        self.aim.report(pass.floor, pass.size);
        log::debug!("LP over edges, {}: value {:.1}, floor {:.1}", self.program.in_words(), solution.value, pass.floor);
        let highest = self.floors.last().copied().unwrap_or(0.0);
        if pass.floor > highest {
            self.tolls = solution.tolls;
        }
        self.floors.push(highest.max(pass.floor));
        let had_large_sets = self.wants_large_sets;
        let has_its_edges = solution.value - pass.floor <= tuning::SETTLED_EDGES * solution.value;
        self.wants_large_sets |= has_its_edges && self.has_stalled(1, tuning::SETTLED_EDGES);
        let mut has_grown = self.program.add_edges(pass.cheap_edges)?;
        if !has_grown || !for_cuts.is_due() {
            has_grown |= self.program.add_cuts(self.separator.broken(&solution.drives, self.wants_large_sets))?;
        }
        let is_idle = !has_grown && self.program.fewest_shifts() >= self.aim.fewest_shifts();
        self.wants_large_sets |= is_idle;
        self.has_ended =
            (is_idle && had_large_sets) || self.has_stalled(tuning::EDGE_ROUNDS_OF_A_STALL, tuning::LEAST_GAIN);
        Ok(())
    }
}
