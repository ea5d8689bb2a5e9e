//! The streets that the lines of some plans follow.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use wasteopt_data::Place;
use wasteopt_roads::{Atlas, LonLat, Piece};

use crate::models::contract::{Drawing, Line};
use crate::solve::Instance;

/// As the licence of the streets asks.
pub const CREDIT: &str = "Streets © OpenStreetMap contributors (ODbL)";

/// The positions of two marks.
pub type Hop = [usize; 2];

pub struct Ways<'a> {
    pub atlas: Atlas<'a>,
    /// The hops that are driven along the roads, each with its pieces in driving order.
    pub courses: FxHashMap<Hop, Vec<Piece>>,
}

fn driven_hops(line: &Line) -> impl Iterator<Item = Hop> {
    line.path.array_windows().copied().filter(|_| !line.is_pipe)
}

impl<'a> Ways<'a> {
    /// `None` without roads, or if their file can no longer be read. All drawings must have the same marks.
    pub fn of(instance: &'a Instance, drawings: &[Drawing]) -> Option<Self> {
        let (geography, marks) = (instance.geography.as_ref()?, &drawings.first()?.marks);
        let atlas = geography.roads()?.atlas().ok()?;
        let all: IndexSet<Hop> = drawings.iter().flat_map(|drawing| &drawing.lines).flat_map(driven_hops).collect();
        let on_roads = |hop: Hop| {
            let ends = [marks.get(hop[0])?.place?, marks.get(hop[1])?.place?];
            let [from, to] = ends.map(|[x, y]| Place { x, y });
            geography.is_on_roads(from, to).then_some((hop, ends))
        };
        let (hops, ends): (Vec<Hop>, Vec<[LonLat; 2]>) = all.into_iter().filter_map(on_roads).unzip();
        Some(Self { atlas, courses: hops.into_iter().zip(atlas.courses(&ends).ok()?).collect() })
    }

    /// The points between the two ends of one of a line's hops; none if that is straight.
    pub fn between(&self, line: &Line, hop: Hop) -> Vec<LonLat> {
        let pieces = self.courses.get(&hop).filter(|_| !line.is_pipe).into_iter().flatten();
        pieces.flat_map(|&piece| self.atlas.shape(piece)).collect()
    }
}
