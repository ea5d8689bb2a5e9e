//! The one point by which a line or an area counts.

use geo::{BoundingRect, Centroid, Coord, Geometry, MapCoords};

/// In degrees of longitude.
const HALF_TURN: f64 = 180.0;
const FULL_TURN: f64 = 360.0;
/// A wider shape is not in degrees. The spare degree is for coordinates that were rounded outwards.
const WIDEST_SHAPE: f64 = FULL_TURN + 1.0;
const POLE: f64 = 90.0;

/// The centroid. A shape that reaches both sides of the 180th meridian lies there, and not around the world.
pub fn centre(shape: &Geometry) -> Option<[f64; 2]> {
    let bounds = shape.bounding_rect()?;
    let mut centroid = shape.centroid()?.0;
    if bounds.width() > HALF_TURN && bounds.width() < WIDEST_SHAPE && bounds.center().y.abs() <= POLE {
        let joined = shape.map_coords(|Coord { x, y }| Coord { x: if x < 0.0 { x + FULL_TURN } else { x }, y });
        if joined.bounding_rect()?.width() < HALF_TURN {
            centroid = joined.centroid()?.0;
            if centroid.x > HALF_TURN {
                centroid.x -= FULL_TURN;
            }
        }
    }
    (centroid.x.is_finite() && centroid.y.is_finite()).then_some([centroid.x, centroid.y])
}
