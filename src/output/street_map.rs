//! Streets and ways as the page draws them, small enough for a city with thousands of places.

use geo::{BoundingRect, Intersects, LineString, Rect, Simplify};
use indexmap::IndexSet;
use serde::{Deserialize, Serialize};
use wasteopt_roads::{CLASSES, LonLat};

use super::ways::{CREDIT, Ways};

/// Points are whole numbers of this share of a degree, which is about a metre.
const PER_DEGREE: f64 = 1e5;
/// A bend of less than this many degrees, or two metres, is straightened.
const FINEST_BEND: f64 = 2e-5;
/// Streets are drawn this share of the plan's extent beyond it, and this many degrees more.
const MARGIN: f64 = 0.5;
const LEAST_MARGIN: f64 = 0.01;
/// Beyond this many points, which are about 3 MB, the smallest kinds of street are left out.
const MOST_POINTS: usize = 400_000;
/// This kind of street and those after it are drawn thinner.
const FIRST_MINOR: &str = "unclassified";

/// The longitude and the latitude of the first point, and then each step from one point to the next.
pub type Packed = Vec<i32>;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct StreetMap {
    credit: String,
    major: Vec<Packed>,
    minor: Vec<Packed>,
    /// The parts of streets that the plans use.
    pieces: Vec<Packed>,
    /// A piece, and the position here at which its way goes on. Ways that end alike share their steps.
    steps: Vec<(usize, Option<usize>)>,
    /// Two marks, and the first step of the way between them.
    ways: Vec<(usize, usize, usize)>,
}

pub fn packed(shape: Vec<LonLat>) -> Packed {
    let mut before = [0; 2];
    let mut numbers = Vec::new();
    for point in LineString::from(shape).simplify(FINEST_BEND) {
        let point = [point.x, point.y].map(|degrees| (degrees * PER_DEGREE).round() as i32);
        numbers.extend([point[0] - before[0], point[1] - before[1]]);
        before = point;
    }
    numbers
}

impl StreetMap {
    /// Two maps on one page share the streets beneath their plans.
    pub fn without_background(&self) -> Self {
        Self { major: Vec::new(), minor: Vec::new(), ..self.clone() }
    }

    /// `places` are those of the marks.
    pub fn new(ways: &Ways, places: impl Iterator<Item = LonLat>) -> Self {
        let mut courses: Vec<_> = ways.courses.iter().collect();
        courses.sort_by_key(|&(hop, _)| hop);
        let (mut pieces, mut steps, mut firsts) = (IndexSet::new(), IndexSet::new(), Vec::new());
        for (&[from, to], course) in courses {
            let mut next = None;
            for &piece in course.iter().rev() {
                next = Some(steps.insert_full((pieces.insert_full(piece).0, next)).0);
            }
            firsts.extend(next.map(|first| (from, to, first)));
        }
        let shapes: Vec<Vec<LonLat>> = pieces.into_iter().map(|piece| ways.atlas.shape(piece)).collect();
        let extent = places.chain(shapes.iter().flatten().copied()).collect::<LineString>().bounding_rect();
        let mut major = extent.map(|extent| streets_around(ways, extent)).unwrap_or_default();
        let minor =
            major.split_off(CLASSES.iter().take_while(|(name, _)| *name != FIRST_MINOR).count().min(major.len()));
        Self {
            credit: CREDIT.to_owned(),
            major: major.concat(),
            minor: minor.concat(),
            pieces: shapes.into_iter().map(packed).collect(),
            steps: steps.into_iter().collect(),
            ways: firsts,
        }
    }
}

/// By kind, from the largest, for as many kinds as there is room.
fn streets_around(ways: &Ways, extent: Rect) -> Vec<Vec<Packed>> {
    let margin = MARGIN * extent.width().max(extent.height()) + LEAST_MARGIN;
    let around = Rect::new(extent.min() - [margin; 2].into(), extent.max() + [margin; 2].into());
    let mut kinds = vec![Vec::new(); CLASSES.len()];
    for (kind, shape) in ways.atlas.streets() {
        if shape.iter().any(|&point| around.intersects(&geo::Coord::from(point))) {
            kinds[kind].push(packed(shape));
        }
    }
    let mut points = 0;
    let has_room = |kind: &Vec<Packed>| {
        points += kind.iter().map(|street| street.len() / 2).sum::<usize>();
        points <= MOST_POINTS
    };
    kinds.into_iter().take_while(has_room).collect()
}
