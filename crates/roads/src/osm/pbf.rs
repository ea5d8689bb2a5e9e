//! The binary format.

use std::io::Read;

use osmpbf::{BlobDecode, BlobReader, PrimitiveGroup, RelMemberType};
use wasteopt_base::text::quoted;
use wasteopt_base::{Error, Result};

use super::element::{Element, Member, Tags, Wanted};

/// A file that needs more, such as one with the whole history of the map, would be misread.
const KNOWN_FEATURES: [&str; 2] = ["OsmSchema-V0.6", "DenseNodes"];
/// Coordinates are stored in billionths of a degree.
const PER_DEGREE: f64 = 1e9;

type Visit<'a> = &'a mut dyn FnMut(Element) -> Result<()>;

pub fn read(reader: impl Read + Send, file: &str, wanted: Wanted, visit: Visit) -> Result<()> {
    let damaged = |cause| Error::at(file, format!("this OpenStreetMap file is damaged or cut short ({cause})"));
    for blob in BlobReader::new(reader) {
        match blob.map_err(damaged)?.decode().map_err(damaged)? {
            BlobDecode::OsmHeader(header) => {
                let mut features = header.required_features().iter();
                if let Some(feature) = features.find(|feature| !KNOWN_FEATURES.contains(&feature.as_str())) {
                    return Err(Error::at(file, format!("this file needs {}; use a plain extract", quoted(feature))));
                }
            }
            BlobDecode::OsmData(block) => {
                for group in block.groups() {
                    match wanted {
                        Wanted::Nodes => nodes(&group, visit)?,
                        Wanted::WaysAndRelations => ways_and_relations(&group, visit)?,
                    }
                }
            }
            BlobDecode::Unknown(_) => {}
        }
    }
    Ok(())
}

fn nodes(group: &PrimitiveGroup, visit: Visit) -> Result<()> {
    let mut visit_node = |id: i64, lon: i64, lat: i64, tags: Vec<(&str, &str)>| {
        visit(Element::Node { id, lon: lon as f64 / PER_DEGREE, lat: lat as f64 / PER_DEGREE, tags: Tags(&tags) })
    };
    for node in group.nodes() {
        visit_node(node.id(), node.nano_lon(), node.nano_lat(), node.tags().collect())?;
    }
    for node in group.dense_nodes() {
        visit_node(node.id(), node.nano_lon(), node.nano_lat(), node.tags().collect())?;
    }
    Ok(())
}

fn ways_and_relations(group: &PrimitiveGroup, visit: Visit) -> Result<()> {
    for way in group.ways() {
        let (nodes, tags): (Vec<_>, Vec<_>) = (way.refs().collect(), way.tags().collect());
        visit(Element::Way { id: way.id(), nodes: &nodes, tags: Tags(&tags) })?;
    }
    for relation in group.relations() {
        let mut members = Vec::new();
        for member in relation.members().filter(|member| member.member_type != RelMemberType::Relation) {
            let is_way = member.member_type == RelMemberType::Way;
            members.push(Member { is_way, id: member.member_id, role: member.role().unwrap_or_default() });
        }
        let tags: Vec<_> = relation.tags().collect();
        visit(Element::Relation { members: &members, tags: Tags(&tags) })?;
    }
    Ok(())
}
