//! The borders of districts, with no more points than a page can show.

use geo::{BoundingRect, Coord, LineString, Simplify};

use super::crs::Projection;
use super::place::Place;
use crate::formats::shapes::Area;

/// A bend below this share of the table's extent is straightened. It is a fifth of a pixel on a wide map.
const FINEST_BEND: f64 = 2e-4;
/// Beyond this many points, which are under 1 MB in a page, larger bends are straightened too.
const MOST_POINTS: usize = 100_000;
/// A ring is simplified in runs of this many points, as the method calls itself as often at worst.
const LONGEST_RUN: usize = 500;
/// A closed ring with fewer points has no area.
const FEWEST_POINTS: usize = 4;

/// Closed rings of longitude and latitude. One inside another is a hole.
pub type Outline = Vec<Vec<[f64; 2]>>;

/// One for each area, or none at all if there is no area.
pub fn of(areas: &[Option<Area>], projection: Option<&Projection>) -> Vec<Option<Outline>> {
    let corners =
        areas.iter().flatten().filter_map(|area| area.bounding_rect()).flat_map(|rect| [rect.min(), rect.max()]);
    let Some(extent) = corners.collect::<LineString>().bounding_rect() else { return Vec::new() };
    let mut rings: Vec<Vec<Vec<Coord>>> = areas.iter().map(rings_of).collect();
    let mut bend = FINEST_BEND * extent.width().max(extent.height());
    if !bend.is_normal() {
        return Vec::new();
    }
    loop {
        for own in &mut rings {
            *own = own.iter().map(|ring| simplified(ring, bend)).filter(|ring| ring.len() >= FEWEST_POINTS).collect();
        }
        if rings.iter().flatten().map(Vec::len).sum::<usize>() <= MOST_POINTS {
            break;
        }
        bend *= 2.0;
    }
    let in_degrees = |&Coord { x, y }: &Coord| match projection {
        Some(projection) => projection.degrees(Place { x, y }).map(|place| [place.x, place.y]),
        None => Some([x, y]),
    };
    let outline = |own: Vec<Vec<Coord>>| -> Option<Outline> {
        let rings = own.iter().map(|ring| ring.iter().map(in_degrees).collect());
        rings.collect::<Option<Outline>>().filter(|outline| !outline.is_empty())
    };
    rings.into_iter().map(outline).collect()
}

fn rings_of(area: &Option<Area>) -> Vec<Vec<Coord>> {
    let polygons = area.iter().flat_map(|area| area.iter());
    let rings = polygons.flat_map(|polygon| std::iter::once(polygon.exterior()).chain(polygon.interiors()));
    let is_finite = |ring: &&LineString| ring.coords().all(|point| point.x.is_finite() && point.y.is_finite());
    rings.filter(is_finite).map(|ring| ring.0.clone()).collect()
}

fn simplified(ring: &[Coord], bend: f64) -> Vec<Coord> {
    let mut points = Vec::new();
    for start in (0..ring.len().saturating_sub(1)).step_by(LONGEST_RUN) {
        // A run starts with the last point of the one before.
        points.pop();
        let run = &ring[start..ring.len().min(start + LONGEST_RUN + 1)];
        points.extend(LineString::from(run.to_vec()).simplify(bend));
    }
    points
}

#[cfg(test)]
mod tests {
    use geo::{MultiPolygon, Polygon};

    use super::*;

    #[test]
    fn a_jagged_border_is_cut_down_to_the_limit_and_stays_closed() {
        let count = 3 * MOST_POINTS;
        let point = |step: usize| {
            let (sin, cos) = (std::f64::consts::TAU * step as f64 / count as f64).sin_cos();
            let radius = 1.0 + 0.002 * (step % 2) as f64;
            (radius * cos, radius * sin)
        };
        let area = Area::new(MultiPolygon::new(vec![Polygon::new((0..count).map(point).collect(), Vec::new())]));
        let outlines = of(&[None, Some(area)], None);
        let ring = &outlines[1].as_ref().unwrap()[0];
        assert!(outlines[0].is_none() && (20..=MOST_POINTS).contains(&ring.len()));
        assert_eq!(ring.first(), ring.last());
    }
}
