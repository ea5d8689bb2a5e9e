//! Places on a plane or a sphere, and the straight lines between them.

use wasteopt_base::{Id, sphere};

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
            Self::Sphere { radius } => sphere::embed(radius, [place.x, place.y]),
        }
    }

    /// The place nearest to an embedded point.
    pub fn place(self, point: [f64; 3]) -> Place {
        let [x, y] = if self.is_sphere() { sphere::degrees(point) } else { [point[0], point[1]] };
        Place { x, y }
    }

    /// The distance between embedded points.
    #[inline]
    pub fn between(self, a: [f64; 3], b: [f64; 3]) -> f64 {
        let chord = sphere::chord(a, b);
        match self {
            Self::Plane => chord,
            Self::Sphere { radius } => sphere::arc(radius, chord),
        }
    }

    /// km along the straight line, or the great circle.
    pub fn distance(self, a: Place, b: Place) -> f64 {
        self.between(self.embed(a), self.embed(b))
    }

    pub fn is_sphere(self) -> bool {
        self != Self::Plane
    }
}
