//! Dijkstra's method from one stop, over the states of the network, until some other stops are reached.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::network::cost::{Cost, NO_WAY};
use crate::network::stops::Stop;
use crate::network::turns::{State, Turns};

/// The states that are settled between two looks at whether the search is done, since a look may visit every stop.
const BETWEEN_LOOKS: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    /// From its stop to the others.
    Forward,
    /// From the others to its stop.
    Backward,
}

/// How a state was reached.
#[derive(Clone, Copy)]
struct Label {
    /// Between the stop and the near end of the state's edge.
    cost: Cost,
    parent: State,
    /// Whether the parent is an edge of the stop itself.
    is_first: bool,
}

const UNREACHED: Label = Label { cost: NO_WAY, parent: 0, is_first: false };

/// It can be run again and again, and then clears only what it has touched.
pub struct Search<'a> {
    turns: &'a Turns,
    direction: Direction,
    labels: Vec<Label>,
    touched: Vec<State>,
    queue: BinaryHeap<Reverse<(Cost, State)>>,
}

impl<'a> Search<'a> {
    pub fn new(turns: &'a Turns, direction: Direction) -> Self {
        let labels = vec![UNREACHED; turns.edges.len()];
        Self { turns, direction, labels, touched: Vec::new(), queue: BinaryHeap::new() }
    }

    pub fn run(&mut self, own: &Stop, others: &[Stop]) {
        for state in self.touched.drain(..) {
            self.labels[state as usize] = UNREACHED;
        }
        self.queue.clear();
        for &(state, cost) in if self.direction == Direction::Forward { &own.departures } else { &own.arrivals } {
            self.go_on(Label { cost, parent: state, is_first: true });
        }
        let mut waiting = others;
        let mut settled = 0;
        while let Some(Reverse((cost, state))) = self.queue.pop() {
            if cost > self.labels[state as usize].cost {
                continue;
            }
            settled += 1;
            if settled % BETWEEN_LOOKS == 0 {
                // A way that is not yet found costs at least as much as this state.
                let is_open = |other: &Stop| self.best_end(other).0 > cost;
                let Some(first_open) = waiting.iter().position(is_open) else { break };
                waiting = &waiting[first_open..];
            }
            let cost = cost.saturating_add(self.turns.costs[state as usize]);
            self.go_on(Label { cost, parent: state, is_first: false });
        }
    }

    /// Offers this label to the states beyond its parent.
    fn go_on(&mut self, label: Label) {
        let turns = if self.direction == Direction::Forward { &self.turns.next } else { &self.turns.previous };
        for &state in turns.of(label.parent) {
            let known = &mut self.labels[state as usize];
            if label.cost < known.cost {
                if known.cost == NO_WAY {
                    self.touched.push(state);
                }
                *known = label;
                self.queue.push(Reverse((label.cost, state)));
            }
        }
    }

    /// The cost of the best way that passes a junction, and its state at the other stop.
    pub fn best_end(&self, other: &Stop) -> (Cost, State) {
        let ends = if self.direction == Direction::Forward { &other.arrivals } else { &other.departures };
        let total = |&(state, cost): &(State, Cost)| (self.labels[state as usize].cost.saturating_add(cost), state);
        ends.iter().map(total).min().unwrap_or((NO_WAY, 0))
    }

    /// The states from one that was reached to the search's own stop, both included.
    pub fn trace(&self, mut state: State) -> Vec<State> {
        let mut states = vec![state];
        loop {
            let Label { parent, is_first, .. } = self.labels[state as usize];
            states.push(parent);
            if is_first {
                return states;
            }
            state = parent;
        }
    }
}
