//! A plan as GeoJSON (RFC 7946).

use geojson::{Feature, FeatureCollection, Geometry};
use serde_json::{Value, json};
use wasteopt_solver::program::tolerance::TINY;

use super::ways::{CREDIT, Ways};
use crate::models::contract::Drawing;

/// Degrees of longitude. A file's longitudes are within this either way.
const HALF_TURN: f64 = 180.0;

/// The points of streets are rounded to this share of a degree, or a tenth of a metre, as there may be millions.
const PER_DEGREE: f64 = 1e6;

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
pub fn write(drawing: &Drawing, ways: Option<&Ways>) -> String {
    let feature = |geometry: Geometry, properties: Value| Feature {
        geometry: Some(geometry),
        properties: properties.as_object().cloned(),
        ..Feature::default()
    };
    let points = drawing.marks.iter().filter_map(|mark| {
        let mut properties = json!({"name": mark.id, "kind": mark.role, "amount": mark.amount, "used": mark.used});
        if let Some(name) = &mark.name {
            properties["label"] = json!(name);
        }
        Some(feature(Geometry::new_point(wrapped(mark.place?)), properties))
    });
    let lines = drawing.lines.iter().enumerate().filter_map(|(position, flow)| {
        let mut places = vec![drawing.marks[*flow.path.first()?].place?];
        for &hop in flow.path.array_windows() {
            let mut between = ways.map(|ways| ways.between(flow, hop)).unwrap_or_default();
            between.dedup();
            places.extend(
                between.into_iter().map(|place| place.map(|degrees| (degrees * PER_DEGREE).round() / PER_DEGREE)),
            );
            places.push(drawing.marks[hop[1]].place?);
        }
        let places: Vec<[f64; 2]> = places.into_iter().map(wrapped).collect();
        let from = &drawing.marks[*flow.path.first()?].id;
        let to = &drawing.marks[*flow.path.last()?].id;
        let mut properties = json!({"kind": flow.kind, "from": from, "to": to, "amount": flow.amount});
        if let Some((trip, (vehicle, _))) = flow.trip.zip(drawing.timelines.get(position)) {
            properties["trip"] = json!(trip);
            properties["vehicle"] = json!(vehicle);
        }
        if let Some(day) = drawing.days.get(position) {
            properties["day"] = json!(day);
        }
        Some(feature(line(&places), properties))
    });
    let mut collection: FeatureCollection = points.chain(lines).collect();
    collection.foreign_members = ways.and_then(|_| json!({"attribution": CREDIT}).as_object().cloned());
    collection.to_string()
}
