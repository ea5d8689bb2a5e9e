//! The streets' places on the earth.

use wasteopt_base::sphere::{self, EARTH_RADIUS};

/// In degrees.
pub type LonLat = [f64; 2];
/// In km from the earth's centre.
pub type Point = [f64; 3];

pub fn embed(place: LonLat) -> Point {
    sphere::embed(EARTH_RADIUS, place)
}

/// Along the great circle.
pub fn km(a: Point, b: Point) -> f64 {
    sphere::arc(EARTH_RADIUS, sphere::chord(a, b))
}

/// The place at this share of the way from one to another.
pub fn between(from: LonLat, to: LonLat, share: f64) -> LonLat {
    let (from, to) = (embed(from), embed(to));
    sphere::degrees([0, 1, 2].map(|axis| from[axis] + share * (to[axis] - from[axis])))
}
