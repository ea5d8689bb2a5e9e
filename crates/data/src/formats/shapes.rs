//! The one point by which a line or an area counts, and the area itself for the map.

use std::sync::Arc;

use geo::{BoundingRect, Centroid, Coord, Geometry, MapCoords, MultiPolygon};

/// In degrees of longitude.
const HALF_TURN: f64 = 180.0;
const FULL_TURN: f64 = 360.0;
/// A wider shape is not in degrees. The spare degree is for coordinates that were rounded outwards.
const WIDEST_SHAPE: f64 = FULL_TURN + 1.0;
const POLE: f64 = 90.0;

pub type Area = Arc<MultiPolygon>;

/// The polygons of a shape, if it has any.
pub fn area(shape: &Geometry) -> Option<Area> {
    let polygons = match shape {
        Geometry::Polygon(polygon) => vec![polygon.clone()],
        Geometry::MultiPolygon(polygons) => polygons.0.clone(),
        Geometry::GeometryCollection(parts) => parts.iter().filter_map(area).flat_map(|part| part.0.clone()).collect(),
        _ => Vec::new(),
    };
    (!polygons.is_empty()).then(|| Arc::new(MultiPolygon::new(polygons)))
}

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
