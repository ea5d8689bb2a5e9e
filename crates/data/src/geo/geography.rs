//! The distance, cost or time of any pair: a link's value where there is one, else what the straight line gives.

use wasteopt_base::{Error, Result, limits};

use super::links::{Links, Measure};
use super::matrix::Matrix;
use super::place::{Node, Space};

/// An instance's places and `links` together.
#[derive(Debug)]
pub struct Geography {
    #[doc(hidden)]
    pub space: Space,
    pub(crate) links: Links,
}

impl Geography {
    /// km for every pair: the link's `distance`, else the straight line.
    pub fn distances(&self, from: &[Node], to: &[Node]) -> Result<Matrix> {
        self.figures(from, to, Measure::Distance, Some(1.0))
    }

    /// The link's own `measure` for every pair, else `per_km` times the distance.
    pub fn figures(&self, from: &[Node], to: &[Node], measure: Measure, per_km: Option<f64>) -> Result<Matrix> {
        if from.len() * to.len() > limits::PAIRS {
            return Err(Error::too_large(format!(
                "{} × {} pairs are over the limit of {} on one leg",
                from.len(),
                to.len(),
                limits::PAIRS
            )));
        }
        let mut matrix = match per_km {
            Some(rate) => self.by_distance(from, to, rate),
            None => Matrix::from_fn(from.len(), to.len(), |_, _| f64::INFINITY),
        };
        if measure != Measure::Distance {
            self.links.visit(from, to, measure, |row, column, value| matrix.set(row, column, value));
        }
        Ok(matrix)
    }

    /// `rate` times the distance of every pair that has one.
    fn by_distance(&self, from: &[Node], to: &[Node], rate: f64) -> Matrix {
        let embed = |node: &Node| node.place.map(|place| self.space.embed(place));
        let ends: Vec<_> = to.iter().map(embed).collect();
        // Starts are embedded as their rows come up, since there may be millions of them.
        let mut start = None;
        let mut matrix = Matrix::from_fn(from.len(), to.len(), |row, column| {
            if column == 0 {
                start = embed(&from[row]);
            }
            match (start, ends[column]) {
                (Some(start), Some(end)) => rate * self.space.between(start, end),
                _ => f64::INFINITY,
            }
        });
        self.links.visit(from, to, Measure::Distance, |row, column, km| matrix.set(row, column, rate * km));
        matrix
    }

    /// km between two nodes: the link's `distance`, else the straight line.
    pub fn distance(&self, from: &Node, to: &Node) -> Option<f64> {
        self.link(from, to, Measure::Distance).or_else(|| self.straight(from, to))
    }

    /// km between two nodes that have places, whatever the links say.
    #[doc(hidden)]
    pub fn straight(&self, from: &Node, to: &Node) -> Option<f64> {
        Some(self.space.distance(from.place?, to.place?))
    }

    #[doc(hidden)]
    pub fn link(&self, from: &Node, to: &Node, measure: Measure) -> Option<f64> {
        self.links.get(&from.id, &to.id, measure)
    }

    /// How many pairs of a leg have a link with one of these measures.
    #[doc(hidden)]
    pub fn listed(&self, from: &[Node], to: &[Node], measures: &[Measure]) -> usize {
        if measures.iter().all(|&measure| !self.has(measure)) {
            return 0;
        }
        let mut seen = vec![false; from.len() * to.len()];
        for &measure in measures {
            self.links.visit(from, to, measure, |row, column, _| seen[row * to.len() + column] = true);
        }
        seen.into_iter().filter(|&seen| seen).count()
    }

    #[doc(hidden)]
    pub fn has_links(&self) -> bool {
        self.links.total() > 0
    }

    /// Whether any link states this measure.
    #[doc(hidden)]
    pub fn has(&self, measure: Measure) -> bool {
        self.links.count(measure) > 0
    }
}
