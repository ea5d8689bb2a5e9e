//! The distance, cost or time of any pair: a link's value where there is one, else what the roads or the places give.

use wasteopt_base::{Error, Result, limits};
use wasteopt_roads::{Drive, Roads};

use super::lines::{Beelines, Lines};
use super::links::{Links, Measure};
use super::matrix::Matrix;
use super::place::{Node, Place, Space};
use super::streets::Streets;

const MINUTES_PER_HOUR: f64 = 60.0;

/// An instance's places, `roads` and `links` together.
#[derive(Debug)]
pub struct Geography {
    #[doc(hidden)]
    pub space: Space,
    pub(crate) lines: Lines,
    pub(crate) streets: Option<Streets>,
    pub(crate) links: Links,
}

fn check_size(from: &[Node], to: &[Node]) -> Result<()> {
    if from.len() * to.len() > limits::PAIRS {
        let (rows, columns, limit) = (from.len(), to.len(), limits::PAIRS);
        return Err(Error::too_large(format!("{rows} × {columns} pairs are over the limit of {limit} on one leg")));
    }
    Ok(())
}

impl Geography {
    /// km for every pair: the link's `distance`, else the way along the roads, else what the places give.
    pub fn distances(&self, from: &[Node], to: &[Node]) -> Result<Matrix> {
        self.figures(from, to, Measure::Distance, Some(1.0))
    }

    /// The link's own `measure` for every pair, else `per_km` times the distance. Roads give times of their own.
    pub fn figures(&self, from: &[Node], to: &[Node], measure: Measure, per_km: Option<f64>) -> Result<Matrix> {
        check_size(from, to)?;
        let Some(streets) = self.streets.as_ref().filter(|_| per_km.is_some() || measure == Measure::Time) else {
            return Ok(self.without_roads(from, to, measure, per_km));
        };
        let figure = |drive: Drive| match per_km {
            Some(rate) if measure != Measure::Time => rate * drive.km,
            _ => drive.minutes,
        };
        let mut driven = streets.leg(from, to, figure)?;
        self.apply_links(&mut driven.matrix, from, to, measure, per_km);
        streets.require_on_roads(from, to, &driven)?;
        Ok(driven.matrix)
    }

    /// km for every pair of a leg that follows no road, such as a pipe.
    #[doc(hidden)]
    pub fn pipe_distances(&self, from: &[Node], to: &[Node]) -> Result<Matrix> {
        check_size(from, to)?;
        Ok(self.without_roads(from, to, Measure::Distance, Some(1.0)))
    }

    /// For every pair, the link's `time`, else the road's, else that of its distance at `speed` km/h.
    #[doc(hidden)]
    pub fn minutes(&self, from: &[Node], to: &[Node], speed: Option<f64>) -> Result<Matrix> {
        check_size(from, to)?;
        let mut minutes = self.without_roads(from, to, Measure::Time, speed.map(|speed| MINUTES_PER_HOUR / speed));
        if let Some(streets) = &self.streets {
            let driven = streets.leg(from, to, |drive| drive.minutes)?.matrix;
            for row in 0..from.len() {
                for (column, &drive) in driven.row(row).iter().enumerate().filter(|(_, drive)| drive.is_finite()) {
                    minutes.set(row, column, drive);
                }
            }
            self.apply_links(&mut minutes, from, to, Measure::Time, None);
        }
        Ok(minutes)
    }

    fn without_roads(&self, from: &[Node], to: &[Node], measure: Measure, per_km: Option<f64>) -> Matrix {
        let mut matrix = match per_km {
            Some(rate) => self.lines.leg(self.space, from, to, rate),
            None => Matrix::from_fn(from.len(), to.len(), |_, _| f64::INFINITY),
        };
        self.apply_links(&mut matrix, from, to, measure, per_km);
        matrix
    }

    fn apply_links(&self, matrix: &mut Matrix, from: &[Node], to: &[Node], measure: Measure, per_km: Option<f64>) {
        if let Some(rate) = per_km {
            self.links.visit(from, to, Measure::Distance, |row, column, km| matrix.set(row, column, rate * km));
        }
        if measure != Measure::Distance {
            self.links.visit(from, to, measure, |row, column, value| matrix.set(row, column, value));
        }
    }

    /// km between two nodes: the link's `distance`, else the way along the roads, else what the places give.
    pub fn distance(&self, from: &Node, to: &Node) -> Option<f64> {
        self.link(from, to, Measure::Distance).or_else(|| match &self.streets {
            Some(streets) => streets.drive(from.place?, to.place?).map(|drive| drive.km),
            None => self.lines.between(self.space, from, to),
        })
    }

    /// The distances among these nodes without a matrix, if all of them come from places alone.
    #[doc(hidden)]
    pub fn beelines(&self, nodes: &[Node]) -> Option<Beelines> {
        if self.streets.is_some() || self.has_links() { None } else { self.lines.among(self.space, nodes) }
    }

    /// As [`pipe_distances`](Self::pipe_distances), for one pair.
    #[doc(hidden)]
    pub fn pipe_distance(&self, from: &Node, to: &Node) -> Option<f64> {
        self.link(from, to, Measure::Distance).or_else(|| self.lines.between(self.space, from, to))
    }

    /// As [`minutes`](Self::minutes), for one pair.
    #[doc(hidden)]
    pub fn time(&self, from: &Node, to: &Node, speed: f64) -> Option<f64> {
        let on_roads = || Some(self.streets.as_ref()?.drive(from.place?, to.place?)?.minutes);
        let at_speed = || Some(self.distance(from, to)? * (MINUTES_PER_HOUR / speed));
        self.link(from, to, Measure::Time).or_else(on_roads).or_else(at_speed)
    }

    #[doc(hidden)]
    pub fn roads(&self) -> Option<&Roads> {
        self.streets.as_ref().map(|streets| &*streets.roads)
    }

    /// Whether a truck's way between two places follows the roads.
    #[doc(hidden)]
    pub fn is_on_roads(&self, from: Place, to: Place) -> bool {
        self.streets.as_ref().is_some_and(|streets| streets.drive(from, to).is_some())
    }

    /// km between two nodes that have places, whatever the links, the roads, `detour` and `metric` say.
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
