//! Places on the earth as points in space, where the 180th meridian and the poles are nothing special.

/// The earth's mean radius, in km.
pub const EARTH_RADIUS: f64 = 6371.0088;

/// From degrees to km from the centre.
pub fn embed(radius: f64, [lon, lat]: [f64; 2]) -> [f64; 3] {
    let (sin_lon, cos_lon) = lon.to_radians().sin_cos();
    let (sin_lat, cos_lat) = lat.to_radians().sin_cos();
    [radius * cos_lat * cos_lon, radius * cos_lat * sin_lon, radius * sin_lat]
}

/// The longitude and the latitude above or below a point.
pub fn degrees([x, y, z]: [f64; 3]) -> [f64; 2] {
    [y.atan2(x).to_degrees(), z.atan2(x.hypot(y)).to_degrees()]
}

/// The straight line through space.
#[inline]
pub fn chord(a: [f64; 3], b: [f64; 3]) -> f64 {
    ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2) + (a[2] - b[2]).powi(2)).sqrt()
}

/// The great circle over a chord, which equals the haversine formula.
#[inline]
pub fn arc(radius: f64, chord: f64) -> f64 {
    2.0 * radius * (chord / (2.0 * radius)).min(1.0).asin()
}
