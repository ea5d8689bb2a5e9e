//! The search over whole assignments, whose cost includes the charges for all that is out of bounds.

use rand::RngExt;
use wasteopt_base::Stop;
use wasteopt_solver::run::Random;
use wasteopt_solver::search::anneal::{Schedule, Walk, anneal};

use super::gauges::Gauges;
use super::problem::{Arc, Packing};
use super::tuning::{
    CHANCE_OF_EXCHANGE, DESCENT_STEPS_PER_SOURCE, DRAWS_FOR_A_PUSH, GENTLE_RISE, MOST_RELIEF_STEPS, PROHIBITIVE_RISE,
    RELIEF_ROUNDS, RELIEF_STEPS_PER_SOURCE, STEEP_RISE,
};

/// A source that swaps its arc in use with another of its own. Doing that twice undoes it.
#[derive(Clone, Copy)]
struct Switch {
    source: usize,
    /// The other arc's position among the source's.
    arc: usize,
}

pub struct Packer<'a> {
    waste: &'a [f64],
    /// For each source, the arc in use and then the others.
    arcs: Vec<Vec<Arc>>,
    /// The sources from which a move starts.
    movable: Vec<usize>,
    /// For each bin, the movable sources that have an arc to it.
    neighbours: Vec<Vec<usize>>,
    gauges: Gauges,
    /// Relative to the start of the annealing at hand.
    cost: f64,
}

impl<'a> Packer<'a> {
    pub fn new(packing: &Packing<'a>, arcs: Vec<Vec<Arc>>, movable: Vec<usize>, gauges: Gauges) -> Self {
        let mut neighbours = vec![Vec::new(); packing.bins.len()];
        for &source in &movable {
            for arc in &arcs[source] {
                neighbours[arc.bin].push(source);
            }
        }
        Self { waste: packing.waste, arcs, movable, neighbours, gauges, cost: 0.0 }
    }

    /// Anneals, brings back within bounds what is still out, and then descends within them.
    pub fn search(&mut self, schedule: Schedule, random: &mut Random, stop: &Stop) {
        if self.movable.is_empty() {
            return;
        }
        let all = self.movable.clone();
        self.anneal(all.clone(), schedule, random, stop);
        if self.relieve(&all, schedule.cold, random, stop) {
            self.gauges.raise_all_penalties(PROHIBITIVE_RISE);
            let descent = Schedule::descent(DESCENT_STEPS_PER_SOURCE * all.len());
            self.anneal(all, descent, random, stop);
        }
    }

    /// The LP's `values` with every source whole. `None` if a bound is broken.
    pub fn solution(&self, values: &[f64]) -> Option<Vec<f64>> {
        if !self.gauges.broken().is_empty() {
            return None;
        }
        let mut whole = values.to_vec();
        for arcs in &self.arcs {
            for (position, arc) in arcs.iter().enumerate() {
                whole[arc.column] = f64::from(position == 0);
            }
        }
        Some(whole)
    }

    fn anneal(&mut self, movable: Vec<usize>, schedule: Schedule, random: &mut Random, stop: &Stop) {
        self.movable = movable;
        self.cost = 0.0;
        anneal(self, schedule, random, stop);
    }

    /// Charges more wherever there is an excess, which drives it on until it finds room (Yagiura et al. 2004).
    ///
    /// Returns whether it has ended with nothing left to move.
    fn relieve(&mut self, all: &[usize], temperature: f64, random: &mut Random, stop: &Stop) -> bool {
        for round in 0..RELIEF_ROUNDS {
            let rise = if round < RELIEF_ROUNDS / 2 { GENTLE_RISE } else { STEEP_RISE };
            let mut involved = Vec::new();
            for gauge in self.gauges.broken() {
                self.gauges.raise_penalty(gauge, rise);
                // Any source may help an outlet, or the limited objective.
                involved.extend_from_slice(self.neighbours.get(gauge).map_or(all, Vec::as_slice));
            }
            if involved.is_empty() {
                return true;
            }
            if stop.is_due() {
                break;
            }
            let steps = (RELIEF_STEPS_PER_SOURCE * involved.len()).min(MOST_RELIEF_STEPS);
            self.anneal(involved, Schedule { steps, hot: temperature, cold: temperature }, random, stop);
        }
        false
    }

    fn bin_of(&self, source: usize) -> usize {
        self.arcs[source][0].bin
    }

    /// Returns what the switch adds to the cost.
    fn apply(&mut self, Switch { source, arc }: Switch) -> f64 {
        let arcs = &mut self.arcs[source];
        arcs.swap(0, arc);
        let (old, new) = (&arcs[arc], &arcs[0]);
        new.cost - old.cost + self.gauges.shift(self.waste[source], old, new)
    }

    fn random_switch(&self, source: usize, random: &mut Random) -> Switch {
        Switch { source, arc: random.random_range(1..self.arcs[source].len()) }
    }

    /// A switch that makes room in the bin into which `newcomer` has just moved from `vacated`.
    fn random_push(&self, newcomer: usize, vacated: usize, random: &mut Random) -> Option<Switch> {
        let bin = self.bin_of(newcomer);
        let neighbours = &self.neighbours[bin];
        let mut draws = (0..DRAWS_FOR_A_PUSH).map(|_| neighbours[random.random_range(0..neighbours.len())]);
        let source = draws.find(|&source| source != newcomer && self.bin_of(source) == bin)?;
        if let Some(arc) = self.arcs[source].iter().position(|arc| arc.bin == vacated)
            && random.random_bool(CHANCE_OF_EXCHANGE)
        {
            return Some(Switch { source, arc });
        }
        Some(self.random_switch(source, random))
    }
}

impl Walk for Packer<'_> {
    fn cost(&self) -> f64 {
        self.cost
    }

    /// Moves a source, and if that alone costs too much, lets it push another one on.
    fn step(&mut self, threshold: f64, random: &mut Random) {
        let source = self.movable[random.random_range(0..self.movable.len())];
        let vacated = self.bin_of(source);
        let shift = self.random_switch(source, random);
        let mut cost = self.cost + self.apply(shift);
        let push = if cost >= threshold { self.random_push(source, vacated, random) } else { None };
        if let Some(push) = push {
            cost += self.apply(push);
        }
        if cost < threshold {
            self.cost = cost;
            return;
        }
        if let Some(push) = push {
            self.apply(push);
        }
        self.apply(shift);
    }
}
