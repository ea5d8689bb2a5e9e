//! GeoJSON features as rows: their properties, then `lon` and `lat`.

use geo::{BoundingRect, Centroid, Coord, Geometry, MapCoords, Point};
use geojson::{Feature, GeoJson, feature::Id};
use indexmap::IndexSet;
use serde_json::Value;
use wasteopt_base::{Error, Result, limits};

use crate::formats::grid::{Grid, GridWriter, Origin, Stored};
use crate::formats::spelling::names::normalise;
use crate::formats::spelling::plain;

/// In degrees of longitude.
const HALF_TURN: f64 = 180.0;
const FULL_TURN: f64 = 360.0;
/// A wider shape is not in degrees. The spare degree is for coordinates that were rounded outwards.
const WIDEST_SHAPE: f64 = FULL_TURN + 1.0;

pub fn read(text: &str, file: &str) -> Result<Grid> {
    let features = parse(text, file)?;
    let mut names: IndexSet<&str> =
        features.iter().flat_map(Feature::properties_iter).map(|(name, _)| name.as_str()).collect();
    names.retain(|name| !matches!(normalise(name).as_str(), "lon" | "lat"));
    let has_id_property = names.iter().any(|name| normalise(name) == "id");
    let uses_feature_ids = !has_id_property && features.iter().any(|feature| feature.id.is_some());

    let mut grid = GridWriter::new(file);
    grid.expect(names.len(), features.len())?;
    for name in names.iter().copied().chain(uses_feature_ids.then_some("id")).chain(["lon", "lat"]) {
        grid.push(name, Stored::Text);
    }
    grid.end_header(0)?;
    for (index, feature) in features.iter().enumerate() {
        for name in &names {
            push_value(&mut grid, feature.property(name).unwrap_or(&Value::Null));
        }
        if uses_feature_ids {
            push_value(&mut grid, &id_of(feature));
        }
        let shape = feature.geometry.clone().and_then(|geometry| Geometry::try_from(geometry).ok());
        let centre = shape.as_ref().and_then(centre);
        // A feature without a place is judged later, as `where` may drop it.
        for degrees in [centre.map(Point::x), centre.map(Point::y)] {
            grid.push(&degrees.map(|degrees| degrees.to_string()).unwrap_or_default(), Stored::Typed);
        }
        grid.end_row(index + 1)?;
    }
    Ok(grid.finish(Origin::Features))
}

fn parse(text: &str, file: &str) -> Result<Vec<Feature>> {
    if text.len() as u64 > limits::TREE_FILE_BYTES {
        return Err(Error::too_large(format!("{file}: GeoJSON is limited to {} MiB", limits::TREE_FILE_BYTES >> 20)));
    }
    match serde_json::from_str(text) {
        Ok(GeoJson::FeatureCollection(collection)) => Ok(collection.features),
        Ok(GeoJson::Feature(feature)) => Ok(vec![feature]),
        Ok(GeoJson::Geometry(_)) => Err(Error::at(file, "expected features with properties, not a bare geometry")),
        Err(cause) => Err(Error::at(file, format!("this is not GeoJSON: {cause}"))),
    }
}

fn id_of(feature: &Feature) -> Value {
    match feature.id.clone() {
        Some(Id::String(text)) => text.into(),
        Some(Id::Number(number)) => number.into(),
        None => Value::Null,
    }
}

/// A GIS writes the id 7 as `7.0`, which becomes `7` again.
fn push_value(grid: &mut GridWriter, value: &Value) {
    grid.push(&plain(value), if value.is_number() { Stored::Typed } else { Stored::Text });
}

/// The centroid. A shape that reaches both sides of the 180th meridian lies there, and not around the world.
fn centre(shape: &Geometry) -> Option<Point> {
    let width = shape.bounding_rect()?.width();
    if width > HALF_TURN && width < WIDEST_SHAPE {
        let joined = shape.map_coords(|Coord { x, y }| Coord { x: if x < 0.0 { x + FULL_TURN } else { x }, y });
        if joined.bounding_rect()?.width() < HALF_TURN {
            let (x, y) = joined.centroid()?.x_y();
            return Some(Point::new(if x > HALF_TURN { x - FULL_TURN } else { x }, y));
        }
    }
    shape.centroid()
}
