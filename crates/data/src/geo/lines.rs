//! The distances that come from places alone.

use super::matrix::Matrix;
use super::place::{Node, Space};

/// The parameters `detour` and `metric`.
#[derive(Clone, Copy, Debug)]
pub struct Lines {
    pub detour: f64,
    /// Only on a plane.
    pub is_manhattan: bool,
}

/// The distances among some places, each worked out when it is asked for.
#[derive(Clone, Debug)]
pub struct Beelines {
    lines: Lines,
    space: Space,
    points: Vec<[f64; 3]>,
}

impl Beelines {
    /// Between two positions.
    #[inline]
    pub fn km(&self, from: usize, to: usize) -> f64 {
        self.lines.km(self.space, self.points[from], self.points[to])
    }
}

impl Lines {
    /// `None` if a node has no place.
    pub fn among(self, space: Space, nodes: &[Node]) -> Option<Beelines> {
        let points = nodes.iter().map(|node| Some(space.embed(node.place?))).collect::<Option<_>>()?;
        Some(Beelines { lines: self, space, points })
    }

    #[inline]
    fn km(self, space: Space, a: [f64; 3], b: [f64; 3]) -> f64 {
        self.detour * if self.is_manhattan { (a[0] - b[0]).abs() + (a[1] - b[1]).abs() } else { space.between(a, b) }
    }

    pub fn between(self, space: Space, from: &Node, to: &Node) -> Option<f64> {
        Some(self.km(space, space.embed(from.place?), space.embed(to.place?)))
    }

    /// `rate` times the distance of every pair that has places.
    pub fn leg(self, space: Space, from: &[Node], to: &[Node], rate: f64) -> Matrix {
        let embed = |node: &Node| node.place.map(|place| space.embed(place));
        let ends: Vec<_> = to.iter().map(embed).collect();
        // Starts are embedded as their rows come up, since there may be millions of them.
        let mut start = None;
        Matrix::from_fn(from.len(), to.len(), |row, column| {
            if column == 0 {
                start = embed(&from[row]);
            }
            match (start, ends[column]) {
                (Some(start), Some(end)) => rate * self.km(space, start, end),
                _ => f64::INFINITY,
            }
        })
    }
}
