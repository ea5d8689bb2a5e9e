//! Small OpenStreetMap files on the equator, where a step of 0.01° is as long to the north as to the east.

use std::fmt::Write;

use crate::network::whole::Network;
use crate::{Drives, LonLat, Options};

pub const STEP_KM: f64 = 1.111_951;

pub fn place(x: f64, y: f64) -> LonLat {
    [10.0 + x / 100.0, y / 100.0]
}

/// Tags are written as `key=value key=value`, with `~` for a space.
fn tags(text: &str) -> String {
    let tag = |pair: &str| {
        let (key, value) = pair.split_once('=').unwrap();
        format!("<tag k=\"{key}\" v=\"{}\"/>", value.replace('"', "&quot;").replace('~', " "))
    };
    text.split_whitespace().map(tag).collect()
}

#[derive(Clone, Default)]
pub struct Map {
    pub lines: Vec<String>,
}

impl Map {
    pub fn node(&mut self, id: usize, x: f64, y: f64, own: &str) {
        let [lon, lat] = place(x, y);
        self.lines.push(format!("<node id=\"{id}\" lon=\"{lon}\" lat=\"{lat}\">{}</node>", tags(own)));
    }

    /// A residential street, unless its tags say otherwise.
    pub fn way(&mut self, id: usize, nodes: &[usize], own: &str) {
        let nodes: String = nodes.iter().map(|node| format!("<nd ref=\"{node}\"/>")).collect();
        let class = if own.contains("highway") { "" } else { "highway=residential" };
        self.lines.push(format!("<way id=\"{id}\">{nodes}{}{}</way>", tags(own), tags(class)));
    }

    /// Members are written as `from:w1 via:n2 to:w3`.
    pub fn relation(&mut self, members: &str, own: &str) {
        let mut line = format!("<relation id=\"{}\">", self.lines.len());
        for (role, member) in members.split_whitespace().map(|member| member.split_once(':').unwrap()) {
            let kind = if member.starts_with('w') { "way" } else { "node" };
            write!(line, "<member type=\"{kind}\" ref=\"{}\" role=\"{role}\"/>", &member[1..]).unwrap();
        }
        let kind = if own.contains("type=") { "" } else { "type=restriction" };
        self.lines.push(format!("{line}{}{}</relation>", tags(own), tags(kind)));
    }

    pub fn text(&self) -> String {
        format!("<?xml version=\"1.0\"?>\n<osm version=\"0.6\">\n{}\n</osm>\n", self.lines.join("\n"))
    }

    pub fn network(&self, options: &Options) -> Network {
        read(self.text().as_bytes(), options).unwrap()
    }

    pub fn drives(&self, places: &[LonLat], options: &Options) -> Drives {
        Drives::find(&self.network(options), options.by, places, places, 1).unwrap()
    }
}

pub fn read(bytes: &[u8], options: &Options) -> wasteopt_base::Result<Network> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    Network::read(file.path(), options)
}

/// A street from node 1 east to node 6, of the ways 1 to 5, one step each. Way 6 is a bypass from node 2 to node 5,
/// which is two steps longer. Way 3 gets `middle`, and its eastern node gets `node`.
pub fn bypass(middle: &str, node: &str) -> Map {
    let mut map = Map::default();
    for id in 1..=6 {
        map.node(id, id as f64, 0.0, if id == 4 { node } else { "" });
    }
    map.node(7, 2.0, 1.0, "");
    map.node(8, 5.0, 1.0, "");
    for id in 1..=5 {
        map.way(id, &[id, id + 1], if id == 3 { middle } else { "" });
    }
    map.way(6, &[2, 7, 8, 5], "");
    map
}

/// Beside the first and the last way of [`bypass`].
pub fn both_ends() -> [LonLat; 2] {
    [place(1.5, 0.02), place(5.5, -0.02)]
}

/// Between those, eastward and westward.
pub fn steps(map: &Map, options: &Options) -> [f64; 2] {
    let drives = map.drives(&both_ends(), options);
    [(0, 1), (1, 0)].map(|(from, to)| (drives.at(from, to).unwrap().km / STEP_KM * 100.0).round() / 100.0)
}
