//! The usable ways of a file, with their nodes and their turn restrictions.

use std::ops::Range;
use std::path::Path;

use rustc_hash::FxHashMap;
use wasteopt_base::text::number;
use wasteopt_base::{Error, Result, limits};

use super::sphere::LonLat;
use crate::osm::{self, Element, Member, Wanted};
use crate::rules::options::Options;
use crate::rules::tags::{self, Road, Verdict};

pub struct Way {
    pub road: Road,
    /// Its part of [`Extract::way_nodes`].
    pub nodes: Range<usize>,
}

/// By the file's ids.
pub struct Restriction {
    pub verdict: Verdict,
    pub from: Vec<i64>,
    pub via_node: Option<i64>,
    pub via_ways: Vec<i64>,
    pub to: Vec<i64>,
}

/// Nodes and ways are known by their positions here.
#[derive(Default)]
pub struct Extract {
    pub ways: Vec<Way>,
    pub way_nodes: Vec<u32>,
    /// By node; `None` if it lies beyond the edge of the extract.
    pub places: Vec<Option<LonLat>>,
    pub is_blocked: Vec<bool>,
    pub restrictions: Vec<Restriction>,
    pub node_by_id: FxHashMap<i64, u32>,
    pub way_by_id: FxHashMap<i64, u32>,
}

impl Extract {
    pub fn read(path: &Path, options: &Options) -> Result<Self> {
        let mut extract = Self::default();
        extract.read_ways(path, options)?;
        extract.read_nodes(path, options)?;
        Ok(extract)
    }

    pub fn nodes_of(&self, way: u32) -> &[u32] {
        &self.way_nodes[self.ways[way as usize].nodes.clone()]
    }

    fn read_ways(&mut self, path: &Path, options: &Options) -> Result<()> {
        osm::read(path, Wanted::WaysAndRelations, &mut |element| {
            match element {
                Element::Way { id, nodes, tags } => {
                    if let Some(road) = tags::road(tags, options) {
                        self.add_way(id, nodes, road);
                    }
                }
                Element::Relation { members, tags } => {
                    self.restrictions.extend(tags::restriction(tags).map(|verdict| restriction(verdict, members)));
                }
                Element::Node { .. } => {}
            }
            if self.way_nodes.len() - self.ways.len() > limits::ROAD_SEGMENTS {
                return Err(Error::too_large(format!(
                    "{}: its roads are over the limit of {} segments; cut out your region, for example with \
                     `osmium extract`",
                    path.display(),
                    number(limits::ROAD_SEGMENTS as f64)
                )));
            }
            Ok(())
        })
    }

    /// Extracts that were merged may hold a way twice.
    fn add_way(&mut self, id: i64, nodes: &[i64], road: Road) {
        if nodes.len() < 2 || self.way_by_id.contains_key(&id) {
            return;
        }
        self.way_by_id.insert(id, self.ways.len() as u32);
        let first = self.way_nodes.len();
        for run in nodes.chunk_by(|a, b| a == b) {
            let next = self.node_by_id.len() as u32;
            self.way_nodes.push(*self.node_by_id.entry(run[0]).or_insert(next));
        }
        self.ways.push(Way { road, nodes: first..self.way_nodes.len() });
    }

    fn read_nodes(&mut self, path: &Path, options: &Options) -> Result<()> {
        self.places = vec![None; self.node_by_id.len()];
        self.is_blocked = vec![false; self.node_by_id.len()];
        osm::read(path, Wanted::Nodes, &mut |element| {
            if let Element::Node { id, lon, lat, tags } = element
                && let Some(&node) = self.node_by_id.get(&id)
            {
                if !(lon.abs() <= 180.0 && lat.abs() <= 90.0) {
                    let problem = format!("{lon}, {lat} are no longitude and latitude");
                    return Err(Error::at(format!("{}, node {id}", path.display()), problem));
                }
                self.places[node as usize] = Some([lon, lat]);
                self.is_blocked[node as usize] = tags::blocks(tags, options.truck);
            }
            Ok(())
        })
    }
}

fn restriction(verdict: Verdict, members: &[Member]) -> Restriction {
    let ids = |role: &str, is_way: bool| -> Vec<i64> {
        members.iter().filter(|member| member.role == role && member.is_way == is_way).map(|member| member.id).collect()
    };
    Restriction {
        verdict,
        from: ids("from", true),
        via_node: ids("via", false).first().copied(),
        via_ways: ids("via", true),
        to: ids("to", true),
    }
}
