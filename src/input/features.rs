//! GeoJSON features as rows: their properties, then `lon` and `lat`.

use geo::Centroid;
use geojson::{Feature, GeoJson, feature::Id};
use indexmap::IndexSet;
use serde_json::Value;

use super::grid::Grid;
use super::limits;
use super::sheet::normalise;
use crate::error::{Error, Result};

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
    names.iter().copied().chain(own_ids.then_some("id")).chain(["lon", "lat"]).for_each(|name| grid.push(name, false));
    grid.end_row(0)?;
    for (index, feature) in features.iter().enumerate() {
        for name in &names {
            match feature.property(name) {
                None | Some(Value::Null) => grid.push("", false),
                Some(Value::String(text)) => grid.push(text, false),
                Some(Value::Number(number)) => grid.push(&plain(number), true),
                Some(other) => grid.push(&other.to_string(), false),
            }
        }
        match &feature.id {
            _ if !own_ids => {}
            Some(Id::String(text)) => grid.push(text, false),
            Some(Id::Number(number)) => grid.push(&plain(number), true),
            None => grid.push("", false),
        }
        let shape = feature.geometry.clone().and_then(|geometry| geo::Geometry::<f64>::try_from(geometry).ok());
        match shape.and_then(|shape| shape.centroid()) {
            Some(centre) => [centre.x(), centre.y()].iter().for_each(|value| grid.push(&value.to_string(), true)),
            None => return Err(Error::at(format!("{file}, feature {}", index + 1), "it has no geometry")),
        }
        grid.end_row(index + 1)?;
    }
    Ok(grid)
}

/// A GIS writes the id 7 as `7.0`.
fn plain(number: &serde_json::Number) -> String {
    number.as_f64().filter(|_| number.is_f64()).map_or_else(|| number.to_string(), |value| value.to_string())
}
