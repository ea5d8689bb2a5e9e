//! Places, and the distances and measured values between them.

use wasteopt_base::{Error, Id, Result, limits};

use super::links::{Links, Measure};

/// `x` and `y` in km, or longitude and latitude in degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place {
    #[doc(hidden)]
    pub x: f64,
    #[doc(hidden)]
    pub y: f64,
}

/// A row that waste can travel from or to.
#[derive(Clone, Debug)]
pub struct Node {
    /// The row's id.
    pub id: Id,
    #[doc(hidden)]
    pub place: Option<Place>,
}

/// The kind of places that an instance has.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Space {
    Plane,
    Sphere { radius: f64 },
}

impl Space {
    /// A point in three dimensions, between which distances are quick to compute.
    pub fn embed(self, place: Place) -> [f64; 3] {
        match self {
            Self::Plane => [place.x, place.y, 0.0],
            Self::Sphere { radius } => {
                let ((sin_lon, cos_lon), (sin_lat, cos_lat)) =
                    (place.x.to_radians().sin_cos(), place.y.to_radians().sin_cos());
                [radius * cos_lat * cos_lon, radius * cos_lat * sin_lon, radius * sin_lat]
            }
        }
    }

    /// The place nearest to an embedded point.
    pub fn place(self, [x, y, z]: [f64; 3]) -> Place {
        match self {
            Self::Plane => Place { x, y },
            Self::Sphere { .. } => Place { x: y.atan2(x).to_degrees(), y: z.atan2(x.hypot(y)).to_degrees() },
        }
    }

    /// The distance between embedded points. On the sphere this equals the haversine formula.
    #[inline]
    pub fn between(self, a: [f64; 3], b: [f64; 3]) -> f64 {
        let chord = ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2) + (a[2] - b[2]).powi(2)).sqrt();
        match self {
            Self::Plane => chord,
            Self::Sphere { radius } => 2.0 * radius * (chord / (2.0 * radius)).min(1.0).asin(),
        }
    }

    pub fn distance(self, a: Place, b: Place) -> f64 {
        self.between(self.embed(a), self.embed(b))
    }

    pub fn is_sphere(self) -> bool {
        self != Self::Plane
    }
}

/// A value for every pair of a leg; infinite where the pair cannot be used.
#[derive(Clone, Debug, Default)]
pub struct Matrix {
    columns: usize,
    values: Vec<f64>,
}

impl Matrix {
    #[doc(hidden)]
    pub fn from_fn(rows: usize, columns: usize, mut value: impl FnMut(usize, usize) -> f64) -> Self {
        let mut values = Vec::with_capacity(rows * columns);
        for row in 0..rows {
            values.extend((0..columns).map(|column| value(row, column)));
        }
        Self { columns, values }
    }

    /// The value from one row's node to one column's.
    #[inline]
    pub fn at(&self, from: usize, to: usize) -> f64 {
        self.values[from * self.columns + to]
    }

    /// The values from one node to all.
    #[inline]
    pub fn row(&self, from: usize) -> &[f64] {
        &self.values[from * self.columns..][..self.columns]
    }

    #[doc(hidden)]
    pub fn set(&mut self, from: usize, to: usize, value: f64) {
        self.values[from * self.columns + to] = value;
    }

    #[doc(hidden)]
    pub fn values(&self) -> &[f64] {
        &self.values
    }
}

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
        let embed = |node: &Node| node.place.map(|place| self.space.embed(place));
        let ends: Vec<_> = to.iter().map(embed).collect();
        let mut start = None;
        let mut matrix = Matrix::from_fn(from.len(), to.len(), |a, b| {
            if b == 0 {
                start = embed(&from[a]);
            }
            match (start, ends[b], per_km) {
                (Some(start), Some(end), Some(rate)) => rate * self.space.between(start, end),
                _ => f64::INFINITY,
            }
        });
        if let Some(rate) = per_km {
            self.links.visit(from, to, Measure::Distance, |a, b, distance| matrix.set(a, b, rate * distance));
        }
        if measure != Measure::Distance {
            self.links.visit(from, to, measure, |a, b, value| matrix.set(a, b, value));
        }
        Ok(matrix)
    }

    /// km between two nodes: the link's `distance`, else the straight line.
    pub fn distance(&self, from: &Node, to: &Node) -> Option<f64> {
        self.link(from, to, Measure::Distance).or_else(|| self.straight(from, to))
    }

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
            self.links.visit(from, to, measure, |a, b, _| seen[a * to.len() + b] = true);
        }
        seen.into_iter().filter(|&seen| seen).count()
    }

    #[doc(hidden)]
    pub fn has_links(&self) -> bool {
        self.links.total() > 0
    }

    #[doc(hidden)]
    pub fn has(&self, measure: Measure) -> bool {
        self.links.count(measure) > 0
    }
}
