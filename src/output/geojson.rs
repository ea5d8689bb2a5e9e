//! A plan as GeoJSON (RFC 7946).

use geojson::{Feature, FeatureCollection, Geometry};
use serde_json::{Value, json};
use wasteopt_solver::program::tolerance::TINY;

use crate::models::contract::Drawing;

/// Degrees of longitude. A file's longitudes are within this either way.
const HALF_TURN: f64 = 180.0;

fn wrapped([lon, lat]: [f64; 2]) -> [f64; 2] {
    [if lon.abs() > HALF_TURN { lon - 2.0 * HALF_TURN * lon.signum() } else { lon }, lat]
}

/// A line is cut where it crosses the antimeridian. It has one point at least.
fn line(points: &[[f64; 2]]) -> Geometry {
    let mut parts = Vec::new();
    let mut part = vec![points[0]];
    for (&[from_lon, from_lat], &[to_lon, to_lat]) in points.iter().zip(&points[1..]) {
        if (to_lon - from_lon).abs() > HALF_TURN {
            let edge = HALF_TURN * from_lon.signum();
            let lat = from_lat + (to_lat - from_lat) * (edge - from_lon) / (to_lon + 2.0 * edge - from_lon + TINY);
            part.push([edge, lat]);
            parts.push(part);
            part = vec![[-edge, lat]];
        }
        part.push([to_lon, to_lat]);
    }
    if parts.is_empty() {
        return Geometry::new_line_string(part);
    }
    parts.push(part);
    Geometry::new_multi_line_string(parts)
}

/// The drawing's places must be longitudes and latitudes.
pub fn write(drawing: &Drawing) -> String {
    let feature = |geometry: Geometry, properties: Value| Feature {
        geometry: Some(geometry),
        properties: properties.as_object().cloned(),
        ..Feature::default()
    };
    let points = drawing.marks.iter().filter_map(|mark| {
        Some(feature(
            Geometry::new_point(wrapped(mark.place?)),
            json!({"name": mark.id, "kind": mark.role, "amount": mark.amount, "used": mark.used}),
        ))
    });
    let lines = drawing.lines.iter().filter_map(|flow| {
        let places: Vec<[f64; 2]> =
            flow.path.iter().map(|&mark| drawing.marks[mark].place.map(wrapped)).collect::<Option<_>>()?;
        let from = &drawing.marks[*flow.path.first()?].id;
        let to = &drawing.marks[*flow.path.last()?].id;
        Some(feature(line(&places), json!({"kind": flow.kind, "from": from, "to": to, "amount": flow.amount})))
    });
    points.chain(lines).collect::<FeatureCollection>().to_string()
}
