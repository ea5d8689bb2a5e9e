//! The readers of GIS files. Each fills a [`layer`].

pub mod geojson;
pub mod geopackage;
pub mod kml;
mod layer;
pub mod osm;
pub mod shapefile;
