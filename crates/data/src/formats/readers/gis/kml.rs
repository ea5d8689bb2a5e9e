//! The placemarks of a KML file. They are always in degrees.

use geo::{Coord, Geometry, GeometryCollection, LineString, Polygon};
use indexmap::{IndexMap, IndexSet};
use roxmltree::{Document, Node};
use serde_json::Value;
use wasteopt_base::{Error, Remarks, Result, limits};

use super::layer::{self, Layer};
use crate::formats::bytes::encoding::decode;
use crate::formats::grid::Grid;
use crate::formats::readers::archive::Archive;

/// All folders count together, unless one is `wanted`.
pub fn read(text: &str, file: &str, wanted: Option<&str>, remarks: &mut Remarks) -> Result<Grid> {
    if text.len() as u64 > limits::TREE_FILE_BYTES {
        return Err(Error::too_large(format!("{file}: KML is limited to {} MiB", limits::TREE_FILE_BYTES >> 20)));
    }
    let document = Document::parse(text.trim_start())
        .map_err(|cause| Error::at(file, format!("this is not readable KML: {cause}")))?;
    let mut root = document.root();
    if wanted.is_some() {
        let folders: Vec<Node> = below(root, "Folder").chain(below(root, "Document")).collect();
        let names: Vec<String> =
            folders.iter().map(|&folder| text_of(folder, "name").unwrap_or_default().into()).collect();
        root = folders[layer::choose(&names, wanted, file, remarks)?];
    }
    let placemarks: Vec<_> = below(root, "Placemark").map(|placemark| (placemark, attributes(placemark))).collect();
    let names: IndexSet<&str> = placemarks.iter().flat_map(|(_, attributes)| attributes.keys().copied()).collect();
    let mut layer = Layer::new(file, &Vec::from_iter(&names))?;
    layer.expect(placemarks.len())?;
    for (placemark, attributes) in &placemarks {
        let values = names.iter().map(|name| attributes.get(name).map_or(Value::Null, |text| value(text)));
        layer.add(values, shape(*placemark).as_ref())?;
    }
    Ok(layer.finish(None))
}

/// A KMZ file has one part with all of its folders or, as GDAL writes it, one part for each layer.
pub fn read_zipped(bytes: &[u8], file: &str, mut wanted: Option<&str>, remarks: &mut Remarks) -> Result<Grid> {
    let mut archive = Archive::new(bytes, file)?;
    let mut stems = archive.stems("kml");
    let layers: Vec<String> = stems.iter().filter_map(|stem| stem.strip_prefix("layers/")).map(str::to_owned).collect();
    if !layers.is_empty() {
        stems = vec![format!("layers/{}", layers[layer::choose(&layers, wanted.take(), file, remarks)?])];
    }
    let stem = stems.first().ok_or_else(|| Error::at(file, "it has no layer of features"))?;
    let text = decode(&archive.part(stem, "kml")?.unwrap_or_default(), None, file, remarks)?;
    read(&text, file, wanted, remarks)
}

fn below<'a>(node: Node<'a, 'a>, name: &'a str) -> impl Iterator<Item = Node<'a, 'a>> {
    node.descendants().filter(move |node| node.tag_name().name() == name)
}

fn text_of<'a>(node: Node<'a, 'a>, child: &str) -> Option<&'a str> {
    node.children().find(|node| node.tag_name().name() == child)?.text().map(str::trim)
}

fn attributes<'a>(placemark: Node<'a, 'a>) -> IndexMap<&'a str, &'a str> {
    let own = ["name", "description"].into_iter().filter_map(|name| Some((name, text_of(placemark, name)?)));
    let typed = below(placemark, "SimpleData").filter_map(|data| Some((data.attribute("name")?, data.text()?)));
    let untyped = below(placemark, "Data").filter_map(|data| Some((data.attribute("name")?, text_of(data, "value")?)));
    own.chain(typed).chain(untyped).collect()
}

/// A number that a program wrote has a decimal point. Any other spelling, such as `007`, stays a text.
fn value(text: &str) -> Value {
    match text.parse::<f64>() {
        Ok(number) if number.is_finite() && number.to_string() == text => number.into(),
        _ => text.into(),
    }
}

/// Each point is `lon,lat`, perhaps with a height.
fn line(node: Node) -> Option<LineString> {
    let text = below(node, "coordinates").next()?.text()?.replace(", ", ",");
    let point = |point: &str| {
        let mut parts = point.split(',').map(|part| part.parse().ok());
        Some(Coord { x: parts.next()??, y: parts.next()?? })
    };
    text.split_whitespace().map(point).collect::<Option<Vec<Coord>>>().map(LineString)
}

fn shape(placemark: Node) -> Option<Geometry> {
    let mut parts = Vec::new();
    for node in placemark.descendants() {
        parts.push(match node.tag_name().name() {
            "Point" => Geometry::Point(line(node)?.points().next()?),
            "LineString" => Geometry::LineString(line(node)?),
            "Polygon" => {
                let holes = below(node, "innerBoundaryIs").flat_map(|inner| below(inner, "LinearRing")).map(line);
                let outline = line(below(node, "outerBoundaryIs").next()?)?;
                Geometry::Polygon(Polygon::new(outline, holes.collect::<Option<_>>()?))
            }
            _ => continue,
        });
    }
    Some(Geometry::GeometryCollection(GeometryCollection(parts)))
}
