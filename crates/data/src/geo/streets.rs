//! An instance's roads, and the places that lie too far from them.

use std::sync::{Arc, Mutex};

use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use wasteopt_base::parallel::lock;
use wasteopt_base::text::{count, number, quoted};
use wasteopt_base::{Error, Faults, Result};
use wasteopt_roads::{Drive, LonLat, Roads};

use super::matrix::Matrix;
use super::place::{Node, Place};

/// A place that is further from its road draws a warning, as that stretch is not counted.
const NOTABLE_KM: f64 = 0.2;
/// More such places have one cause, and would bury the other warnings.
const MOST_NAMED: usize = 5;

#[derive(Debug)]
pub struct Streets {
    pub roads: Arc<Roads>,
    /// A place further than this many km from every road has no drives.
    pub snap: f64,
    threads: usize,
    /// By the bits of a place: where it was given, for messages.
    origins: FxHashMap<[u64; 2], String>,
    /// The km to the road, for the places that are notably far from it.
    off_road: Mutex<IndexMap<String, f64>>,
}

/// The drives of a leg.
pub struct Driven {
    /// NaN where a place is beyond `snap`, and infinite where a node has no place.
    pub matrix: Matrix,
    /// By row, and by column: the km to the road.
    km_off: [Vec<f64>; 2],
}

fn lon_lat(place: Place) -> LonLat {
    [place.x, place.y]
}

/// The positions of the nodes that have places, and those places.
fn placed(nodes: &[Node]) -> (Vec<usize>, Vec<LonLat>) {
    nodes.iter().enumerate().filter_map(|(position, node)| Some((position, lon_lat(node.place?)))).unzip()
}

impl Streets {
    pub fn new(roads: Arc<Roads>, snap: f64, threads: usize, origins: impl Iterator<Item = (Place, String)>) -> Self {
        let origins = origins.map(|(place, origin)| (lon_lat(place).map(f64::to_bits), origin)).collect();
        Self { roads, snap, threads, origins, off_road: Mutex::default() }
    }

    /// The `figure` of every pair's drive.
    pub fn leg(&self, from: &[Node], to: &[Node], figure: impl Fn(Drive) -> f64) -> Result<Driven> {
        let mut matrix = Matrix::from_fn(from.len(), to.len(), |_, _| f64::INFINITY);
        let (mut off_starts, mut off_ends) = (vec![0.0; from.len()], vec![0.0; to.len()]);
        let ((rows, starts), (columns, ends)) = (placed(from), placed(to));
        if !rows.is_empty() && !columns.is_empty() {
            let drives = self.roads.drives(&starts, &ends, self.threads)?;
            for (end, &column) in columns.iter().enumerate() {
                off_ends[column] = drives.km_off_end(end);
            }
            for (start, &row) in rows.iter().enumerate() {
                off_starts[row] = drives.km_off_start(start);
                for (end, &column) in columns.iter().enumerate() {
                    let is_on_roads = off_starts[row].max(off_ends[column]) <= self.snap || starts[start] == ends[end];
                    let value = drives.at(start, end).map_or(f64::INFINITY, &figure);
                    matrix.set(row, column, if is_on_roads { value } else { f64::NAN });
                }
            }
        }
        for (node, &km) in from.iter().zip(&off_starts).chain(to.iter().zip(&off_ends)) {
            if km > NOTABLE_KM && km <= self.snap {
                lock(&self.off_road).insert(self.name(node), km);
            }
        }
        Ok(Driven { matrix, km_off: [off_starts, off_ends] })
    }

    /// Refuses the places beyond `snap` that have a pair for which no link has stood in.
    pub fn require_on_roads(&self, from: &[Node], to: &[Node], driven: &Driven) -> Result<()> {
        let Driven { matrix, km_off: [off_starts, off_ends] } = driven;
        let mut lost = IndexMap::new();
        for (row, start) in from.iter().enumerate().filter(|&(row, _)| off_starts[row] > self.snap) {
            if matrix.row(row).iter().any(|value| value.is_nan()) {
                lost.insert(self.name(start), off_starts[row]);
            }
        }
        for (column, end) in to.iter().enumerate().filter(|&(column, _)| off_ends[column] > self.snap) {
            if (0..from.len()).any(|row| matrix.at(row, column).is_nan()) {
                lost.insert(self.name(end), off_ends[column]);
            }
        }
        let mut faults = Faults::default();
        for (name, km) in lost {
            faults.add(Error::input(format!(
                "{name} lies {} km from the nearest usable road of {}; correct its place, use a larger extract, give \
                 its pairs in `links`, or raise `snap`",
                number(km),
                self.roads.path().display()
            )));
        }
        faults.finish()
    }

    pub fn drive(&self, from: Place, to: Place) -> Option<Drive> {
        let (drive, km_off) = self.roads.drive(lon_lat(from), lon_lat(to))?;
        (km_off <= self.snap || from == to).then_some(drive)
    }

    /// "bins.csv, line 5: `b4`"
    fn name(&self, node: &Node) -> String {
        match node.place.and_then(|place| self.origins.get(&lon_lat(place).map(f64::to_bits))) {
            Some(origin) => format!("{origin}: {}", quoted(&node.id)),
            None => quoted(&node.id),
        }
    }

    /// Of the legs so far, the furthest place first.
    pub fn warnings(&self) -> Vec<String> {
        let mut off_road = lock(&self.off_road).clone();
        off_road.sort_by(|_, a, _, b| b.total_cmp(a));
        let warning = |(name, km): (&String, &f64)| {
            let metres = number((1000.0 * km).round());
            format!("{name} lies {metres} m from the nearest usable road, and that stretch is not counted")
        };
        let mut warnings: Vec<String> = off_road.iter().take(MOST_NAMED).map(warning).collect();
        if off_road.len() > MOST_NAMED {
            let more = count(off_road.len() - MOST_NAMED, "more place");
            warnings.push(format!("the nearest usable road is also over {} m from {more}", 1000.0 * NOTABLE_KM));
        }
        warnings
    }
}
