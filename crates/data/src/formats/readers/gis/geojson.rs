//! GeoJSON.

use geo::Geometry;
use geojson::{Feature, GeoJson, JsonObject, feature::Id};
use indexmap::IndexSet;
use serde_json::Value;
use wasteopt_base::{Error, Result, limits};

use super::layer::Layer;
use crate::formats::grid::Grid;
use crate::formats::spelling::names::normalise;

pub fn read(text: &str, file: &str) -> Result<Grid> {
    let (features, crs) = parse(text, file)?;
    let properties: IndexSet<&str> =
        features.iter().flat_map(Feature::properties_iter).map(|(name, _)| name.as_str()).collect();
    let has_id_property = properties.iter().any(|name| normalise(name) == "id");
    let uses_feature_ids = !has_id_property && features.iter().any(|feature| feature.id.is_some());
    let names: Vec<&str> = properties.iter().copied().chain(uses_feature_ids.then_some("id")).collect();

    let mut layer = Layer::new(file, &names)?;
    layer.expect(features.len())?;
    for feature in &features {
        let values = properties.iter().map(|name| feature.property(name).cloned().unwrap_or_default());
        let shape = feature.geometry.clone().and_then(|geometry| Geometry::try_from(geometry).ok());
        layer.add(values.chain(uses_feature_ids.then(|| id_of(feature))), shape.as_ref())?;
    }
    Ok(layer.finish(crs))
}

/// The features, and their coordinate system.
fn parse(text: &str, file: &str) -> Result<(Vec<Feature>, Option<String>)> {
    if text.len() as u64 > limits::TREE_FILE_BYTES {
        return Err(Error::too_large(format!("{file}: GeoJSON is limited to {} MiB", limits::TREE_FILE_BYTES >> 20)));
    }
    match serde_json::from_str(text) {
        Ok(GeoJson::FeatureCollection(collection)) => Ok((collection.features, crs_in(&collection.foreign_members))),
        Ok(GeoJson::Feature(feature)) => Ok((vec![feature.clone()], crs_in(&feature.foreign_members))),
        Ok(GeoJson::Geometry(_)) => Err(Error::at(file, "expected features with properties, not a bare geometry")),
        Err(cause) => Err(Error::at(file, format!("this is not GeoJSON: {cause}"))),
    }
}

/// The standard has dropped `crs`, but GIS programs still write it.
fn crs_in(members: &Option<JsonObject>) -> Option<String> {
    /// WGS 84, and the systems of Europe and North America that are within two metres of it.
    const PLAIN_DEGREES: [&str; 4] = ["CRS84", ":4326", ":4258", ":4269"];
    let name = members.as_ref()?.get("crs")?["properties"]["name"].as_str()?;
    (!PLAIN_DEGREES.iter().any(|code| name.ends_with(code))).then(|| name.to_owned())
}

fn id_of(feature: &Feature) -> Value {
    match feature.id.clone() {
        Some(Id::String(text)) => text.into(),
        Some(Id::Number(number)) => number.into(),
        None => Value::Null,
    }
}
