//! The nodes of an OpenStreetMap file, with their tags as columns.

use std::path::Path;

use geo::{Geometry, Point};
use indexmap::IndexSet;
use serde_json::Value;
use wasteopt_base::text::{list, quoted};
use wasteopt_base::{Error, Result};
use wasteopt_roads::osm::{self, Element, Tags, Wanted};

use super::layer::Layer;
use crate::formats::grid::{Grid, Size};
use crate::formats::spelling::ids::loose_key;

/// A key, and the values of which a node must have one.
pub type Filter = (String, Vec<String>);

struct Node {
    id: i64,
    place: Point,
    /// By the positions of their columns.
    tags: Vec<(usize, String)>,
}

/// Only the nodes that pass the `filters` are kept, since all tags of a town together would be thousands of columns.
pub fn read(path: &Path, filters: &[Filter]) -> Result<Grid> {
    let file = path.display().to_string();
    let if_too_large = format!("{file}, of which `where:` can choose fewer nodes");
    let mut names = IndexSet::from(["id".to_owned()]);
    let mut nodes = Vec::new();
    osm::read(path, Wanted::Nodes, &mut |element| {
        let Element::Node { id, lon, lat, tags } = element else { return Ok(()) };
        if tags.0.is_empty() || !filters.iter().all(|filter| passes(id, tags, filter)) {
            return Ok(());
        }
        let tags = tags.0.iter().map(|&(key, value)| (names.insert_full(key.to_owned()).0, value.to_owned())).collect();
        nodes.push(Node { id, place: Point::new(lon, lat), tags });
        Size { columns: names.len(), rows: nodes.len(), cells: names.len() * nodes.len(), ..Size::default() }
            .check(&if_too_large)
    })?;
    if nodes.is_empty() {
        let wanted = filters.iter().map(|(key, values)| quoted(&format!("{key}={}", values.join(" or "))));
        let wanted = if filters.is_empty() { "tags".to_owned() } else { list(wanted) };
        return Err(Error::at(file, format!("no node has {wanted}; ways and areas are not read")));
    }
    let mut layer = Layer::new(&file, &Vec::from_iter(&names))?;
    for Node { id, place, tags } in nodes {
        let mut values = vec![Value::Null; names.len()];
        for (column, text) in tags {
            values[column] = text.into();
        }
        values[0] = id.into();
        layer.add(values, Some(&Geometry::Point(place)))?;
    }
    Ok(layer.finish(None))
}

/// As loosely as `where` compares, which then has the last word.
fn passes(id: i64, tags: Tags, (key, values): &Filter) -> bool {
    let is_wanted = |text: &str| values.iter().any(|value| value == text || loose_key(value) == loose_key(text));
    if key.eq_ignore_ascii_case("id") {
        return is_wanted(&id.to_string());
    }
    is_wanted(tags.0.iter().find(|(name, _)| name.eq_ignore_ascii_case(key)).map_or("", |(_, value)| value))
}
