//! Places on a plane or a sphere, and the straight lines between them.

use wasteopt_base::Id;

/// The earth's mean radius in km, which holds unless an instance gives `earth_radius`.
pub const EARTH_RADIUS: f64 = 6371.0088;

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
                let (sin_lon, cos_lon) = place.x.to_radians().sin_cos();
                let (sin_lat, cos_lat) = place.y.to_radians().sin_cos();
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

    /// km along the straight line, or the great circle.
    pub fn distance(self, a: Place, b: Place) -> f64 {
        self.between(self.embed(a), self.embed(b))
    }

    pub fn is_sphere(self) -> bool {
        self != Self::Plane
    }
}
