//! A plan as GeoJSON (RFC 7946).

use geojson::{Feature, FeatureCollection, Geometry};
use serde_json::{Value, json};

use crate::models::contract::Drawing;

/// Longitudes are from −180 to 180.
fn wrapped([lon, lat]: [f64; 2]) -> [f64; 2] {
    [if lon.abs() > 180.0 { lon - 360.0 * lon.signum() } else { lon }, lat]
}

/// A line is cut where it crosses the antimeridian.
fn line(points: &[[f64; 2]]) -> Geometry {
    let mut parts = vec![points[..1].to_vec()];
    for (from, &to) in points.iter().zip(&points[1..]) {
        if (to[0] - from[0]).abs() > 180.0 {
            let edge = 180.0 * from[0].signum();
            let lat = from[1] + (to[1] - from[1]) * (edge - from[0]) / (to[0] + 2.0 * edge - from[0] + 1e-300);
            parts.last_mut().into_iter().for_each(|part| part.push([edge, lat]));
            parts.push(vec![[-edge, lat]]);
        }
        parts.last_mut().into_iter().for_each(|part| part.push(to));
    }
    if parts.len() == 1 { Geometry::new_line_string(parts.remove(0)) } else { Geometry::new_multi_line_string(parts) }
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
        let (from, to) = (&drawing.marks[*flow.path.first()?].id, &drawing.marks[*flow.path.last()?].id);
        Some(feature(line(&places), json!({"kind": flow.kind, "from": from, "to": to, "amount": flow.amount})))
    });
    points.chain(lines).collect::<FeatureCollection>().to_string()
}
