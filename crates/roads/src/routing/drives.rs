//! The length and the time of the best way for all pairs of a leg.

use std::sync::Mutex;

use wasteopt_base::Result;
use wasteopt_base::parallel::lock;

use super::search::{Direction, Search};
use crate::network::cost::{self, Cost, Drive, NO_WAY};
use crate::network::sphere::LonLat;
use crate::network::stops::Stop;
use crate::network::whole::Network;
use crate::rules::options::By;

/// From each of some places, which are its rows, to each of some others, which are its columns.
pub struct Drives {
    by: By,
    rows: usize,
    columns: usize,
    /// The costs, then the bits of the km from each row's and each column's place to its road. The cache stores these.
    words: Vec<u64>,
}

/// Searches start from the side with fewer places.
fn direction(rows: usize, columns: usize) -> Direction {
    if rows <= columns { Direction::Forward } else { Direction::Backward }
}

impl Drives {
    pub(crate) fn find(network: &Network, by: By, from: &[LonLat], to: &[LonLat], threads: usize) -> Result<Self> {
        let (starts, ends) = (network.stops(from)?, network.stops(to)?);
        let direction = direction(from.len(), to.len());
        let (searched, others) = if direction == Direction::Forward { (&starts, &ends) } else { (&ends, &starts) };
        let mut words = vec![NO_WAY; from.len() * to.len()];
        let waiting = Mutex::new(searched.iter().zip(words.chunks_mut(others.len().max(1))));
        let take_turn = || lock(&waiting).next();
        let work = || {
            let mut search = Search::new(&network.turns, direction);
            while let Some((own, costs)) = take_turn() {
                search.run(own, others);
                for (other, cost) in others.iter().zip(costs) {
                    *cost = search.best_end(other).0.min(on_one_edge(own, other, direction));
                }
            }
        };
        std::thread::scope(|scope| {
            for _ in 1..threads.min(searched.len()) {
                scope.spawn(work);
            }
            work();
        });
        words.reserve_exact(from.len() + to.len());
        words.extend(starts.iter().chain(&ends).map(|stop| stop.km_off.to_bits()));
        Ok(Self { by, rows: from.len(), columns: to.len(), words })
    }

    /// `None` if there are not as many words as such a leg has.
    pub(crate) fn of_words(by: By, rows: usize, columns: usize, words: Vec<u64>) -> Option<Self> {
        (words.len() == rows * columns + rows + columns).then_some(Self { by, rows, columns, words })
    }

    pub(crate) fn words(&self) -> &[u64] {
        &self.words
    }

    pub fn at(&self, row: usize, column: usize) -> Option<Drive> {
        let position = match direction(self.rows, self.columns) {
            Direction::Forward => row * self.columns + column,
            Direction::Backward => column * self.rows + row,
        };
        cost::drive(self.words[position], self.by)
    }

    /// From a row's place to its road.
    pub fn km_off_start(&self, row: usize) -> f64 {
        f64::from_bits(self.words[self.rows * self.columns + row])
    }

    pub fn km_off_end(&self, column: usize) -> f64 {
        self.km_off_start(self.rows + column)
    }
}

fn on_one_edge(own: &Stop, other: &Stop, direction: Direction) -> Cost {
    let way = if direction == Direction::Forward { own.straight_to(other) } else { other.straight_to(own) };
    way.map_or(NO_WAY, |(cost, ..)| cost)
}
