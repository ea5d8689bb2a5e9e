//! Places on the earth as points in space, where the 180th meridian and the poles are nothing special.

/// In degrees.
pub type LonLat = [f64; 2];
/// In km from the earth's centre.
pub type Point = [f64; 3];

/// The mean radius, in km.
const EARTH_RADIUS: f64 = 6371.0088;

pub fn embed([lon, lat]: LonLat) -> Point {
    let (sin_lon, cos_lon) = lon.to_radians().sin_cos();
    let (sin_lat, cos_lat) = lat.to_radians().sin_cos();
    [cos_lat * cos_lon, cos_lat * sin_lon, sin_lat].map(|part| EARTH_RADIUS * part)
}

/// Along the great circle.
pub fn km(a: Point, b: Point) -> f64 {
    let chord = (0..3).map(|axis| (a[axis] - b[axis]).powi(2)).sum::<f64>().sqrt();
    2.0 * EARTH_RADIUS * (chord / (2.0 * EARTH_RADIUS)).min(1.0).asin()
}

/// The place at this share of the way from one to another.
pub fn between(from: LonLat, to: LonLat, share: f64) -> LonLat {
    let (from, to) = (embed(from), embed(to));
    let [x, y, z] = [0, 1, 2].map(|axis| from[axis] + share * (to[axis] - from[axis]));
    [y.atan2(x).to_degrees(), z.atan2(x.hypot(y)).to_degrees()]
}
