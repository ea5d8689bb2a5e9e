//! GeoJSON features as rows: their properties, then `lon` and `lat`.

use geo::{BoundingRect, Centroid, Coord, Geometry, MapCoords, Point};
use geojson::{Feature, GeoJson, feature::Id};
use indexmap::IndexSet;
use serde_json::Value;
use wasteopt_base::{Error, Result, limits};

use crate::formats::grid::{Grid, Stored};
use crate::formats::sheet::normalise;

pub fn read(text: &str, file: &str) -> Result<Grid> {
    if text.len() as u64 > limits::TREE_FILE_BYTES {
        return Err(Error::too_large(format!("{file}: GeoJSON is limited to {} MiB", limits::TREE_FILE_BYTES >> 20)));
    }
    let features = match serde_json::from_str(text)
        .map_err(|cause| Error::at(file, format!("this is not GeoJSON: {cause}")))?
    {
        GeoJson::FeatureCollection(collection) => collection.features,
        GeoJson::Feature(feature) => vec![feature],
        GeoJson::Geometry(_) => return Err(Error::at(file, "expected features with properties, not a bare geometry")),
    };
    let mut names: IndexSet<&str> =
        features.iter().flat_map(Feature::properties_iter).map(|(name, _)| name.as_str()).collect();
    names.retain(|name| !matches!(normalise(name).as_str(), "lon" | "lat"));
    let own_ids =
        !names.iter().any(|name| normalise(name) == "id") && features.iter().any(|feature| feature.id.is_some());

    let mut grid = Grid::new(file);
    (grid.features, grid.headed) = (true, true);
    grid.within_limits(names.len(), names.len() * features.len())?;
    names
        .iter()
        .copied()
        .chain(own_ids.then_some("id"))
        .chain(["lon", "lat"])
        .for_each(|name| grid.push(name, Stored::Text));
    grid.end_row(0)?;
    for (index, feature) in features.iter().enumerate() {
        for name in &names {
            match feature.property(name) {
                None | Some(Value::Null) => grid.push("", Stored::Text),
                Some(Value::String(text)) => grid.push(text, Stored::Text),
                Some(Value::Number(number)) => grid.push(&plain(number), Stored::Typed),
                Some(other) => grid.push(&other.to_string(), Stored::Text),
            }
        }
        match &feature.id {
            _ if !own_ids => {}
            Some(Id::String(text)) => grid.push(text, Stored::Text),
            Some(Id::Number(number)) => grid.push(&plain(number), Stored::Typed),
            None => grid.push("", Stored::Text),
        }
        let shape = feature.geometry.clone().and_then(|geometry| Geometry::try_from(geometry).ok());
        let centre = shape.as_ref().and_then(centre);
        // A feature without a place is judged later, as `where` may drop it.
        for value in [centre.map(Point::x), centre.map(Point::y)] {
            grid.push(&value.map(|value| value.to_string()).unwrap_or_default(), Stored::Typed);
        }
        grid.end_row(index + 1)?;
    }
    Ok(grid)
}

/// The centroid. A shape that reaches both sides of the 180th meridian lies there, and not around the world.
fn centre(shape: &Geometry) -> Option<Point> {
    let bounds = shape.bounding_rect()?;
    if bounds.width() > 180.0 && bounds.width() < 361.0 {
        let joined = shape.map_coords(|Coord { x, y }| Coord { x: if x < 0.0 { x + 360.0 } else { x }, y });
        if joined.bounding_rect()?.width() < 180.0 {
            let centre = joined.centroid()?;
            return Some(if centre.x() > 180.0 { Point::new(centre.x() - 360.0, centre.y()) } else { centre });
        }
    }
    shape.centroid()
}

/// A GIS writes the id 7 as `7.0`.
fn plain(number: &serde_json::Number) -> String {
    number.as_f64().filter(|_| number.is_f64()).map_or_else(|| number.to_string(), |value| value.to_string())
}
