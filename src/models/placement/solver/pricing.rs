//! The most that one station can gain from given prices, wherever it stands.
//!
//! A station's reduced cost is a minimum of sums of distances. Replacing each distance by its tangent
//! at a box's centre makes that concave, so it is least at a corner: the bound closes quadratically.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use wasteopt_base::Stop;
use wasteopt_data::{Place, Space};

use super::field::{Field, Point};

/// A station at a place, with the tonnes it takes from sources.
#[derive(Clone, Debug)]
pub struct Cluster {
    pub place: Point,
    pub landfill: Option<usize>,
    pub tonnes: Vec<(usize, f64)>,
    /// Its transport cost less what the prices pay; 0 or below.
    pub gain: f64,
}

pub struct Pricing<'a> {
    pub field: &'a Field<'a>,
    /// Per tonne.
    pub sources: &'a [f64],
    pub landfills: &'a [f64],
}

/// A box of coordinates.
#[derive(Clone, Copy, PartialEq)]
struct Patch {
    bound: f64,
    centre: Place,
    half: [f64; 2],
}

impl Eq for Patch {}

impl Ord for Patch {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.bound.total_cmp(&other.bound)
    }
}

impl PartialOrd for Patch {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

impl Patch {
    /// How far the box reaches east and north of its centre, in km along the tangent plane.
    fn reach(&self, space: Space) -> [f64; 2] {
        let Space::Sphere { radius } = space else { return self.half };
        let widest = (self.centre.y.abs() - self.half[1]).max(0.0).to_radians().cos();
        [radius * self.half[0].to_radians() * widest, radius * self.half[1].to_radians()]
    }

    /// Lower bounds on the distance to any point: over the whole box, then linear ones at its four corners.
    fn distances(&self, space: Space) -> impl Fn(Point) -> [f64; 5] {
        let (centre, [east, north]) = (space.embed(self.centre), self.reach(space));
        let ((sin_lon, cos_lon), (sin_lat, cos_lat)) =
            (self.centre.x.to_radians().sin_cos(), self.centre.y.to_radians().sin_cos());
        // On the sphere a box is no rectangle, but it lies within the length of a path along its sides.
        let (radius, axes, sides) = match space {
            Space::Plane => (east.hypot(north), [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]], [east, north]),
            Space::Sphere { .. } => (
                east + north,
                [[-sin_lon, cos_lon, 0.0], [-sin_lat * cos_lon, -sin_lat * sin_lon, cos_lat]],
                [east + north; 2],
            ),
        };
        move |point: Point| {
            let (km, away) = (space.between(centre, point), [0, 1, 2].map(|axis| centre[axis] - point[axis]));
            let along = axes.map(|axis| dot(axis, away));
            let length = along[0].hypot(along[1]);
            // Distance is convex in space; the sphere sags below the tangent plane by at most radius² / 2R.
            let sag = if let Space::Sphere { radius: earth } = space {
                (km / (2.0 * earth)).min(1.57).tan() * radius * radius / (2.0 * earth)
            } else {
                0.0
            };
            let nearest = (km - radius).max(0.0);
            if length < 1e-12 || sag > radius {
                return [nearest; 5];
            }
            let (a, b) = (sides[0] * along[0] / length, sides[1] * along[1] / length);
            [nearest, km - sag + a + b, km - sag + a - b, km - sag - a + b, km - sag - a - b]
        }
    }
}

impl Pricing<'_> {
    /// Keeps the sources with a negative rate that fit a station, as tonnes taken; returns their value.
    fn fill(&self, rates: &mut Vec<(usize, f64)>) -> f64 {
        rates.retain(|rate| rate.1 < 0.0);
        let (mut room, mut gain) = (self.field.terms.capacity, 0.0);
        if room.is_finite() {
            rates.sort_unstable_by(|a, b| a.1.total_cmp(&b.1));
        }
        for (source, rate) in rates.iter_mut() {
            let tonnes = self.field.waste[*source].min(room);
            (gain, room, *rate) = (gain + tonnes * *rate, room - tonnes, tonnes);
        }
        rates.retain(|taken| taken.1 > 0.0);
        gain
    }

    pub fn at(&self, place: Point) -> Cluster {
        let field = self.field;
        let (haul, landfill) = field.outlet(place, self.landfills);
        let rate = |(source, &point): (usize, &Point)| {
            (source, field.collection * field.space.between(point, place) + haul - self.sources[source])
        };
        let mut tonnes = field.sources.iter().enumerate().map(rate).filter(|rate| rate.1 < 0.0).collect();
        Cluster { gain: self.fill(&mut tonnes), place, landfill, tonnes }
    }

    /// A local optimum near `place`.
    pub fn descend(&self, place: Point) -> Cluster {
        let (field, mut cluster) = (self.field, self.at(place));
        for _ in 0..8 {
            let load: f64 = cluster.tonnes.iter().map(|taken| taken.1).sum();
            let sources =
                cluster.tonnes.iter().map(|&(source, tonnes)| (field.sources[source], field.collection * tonnes));
            let pulls: Vec<_> = sources
                .chain(cluster.landfill.map(|landfill| (field.landfills[landfill], field.haul * load)))
                .collect();
            let next = self.at(field.median(cluster.place, &pulls, 5));
            if next.gain >= cluster.gain * (1.0 + 1e-9) {
                break;
            }
            cluster = next;
        }
        cluster
    }

    fn bounded(&self, centre: Place, half: [f64; 2]) -> Patch {
        let (field, patch) = (self.field, Patch { bound: 0.0, centre, half });
        let distances = patch.distances(field.space);
        let mut hauls = [if field.landfills.is_empty() { 0.0 } else { f64::INFINITY }; 5];
        for (&point, price) in field.landfills.iter().zip(self.landfills) {
            hauls.iter_mut().zip(distances(point)).for_each(|(haul, km)| *haul = haul.min(field.haul * km + price));
        }
        // A source that pays nowhere in the box is in no cluster there.
        let pays = |(source, km): &(usize, [f64; 5])| field.collection * km[0] + hauls[0] < self.sources[*source];
        let near: Vec<(usize, [f64; 5])> =
            field.sources.iter().map(|&point| distances(point)).enumerate().filter(pays).collect();
        let gain = |kind: usize| {
            self.fill(
                &mut near
                    .iter()
                    .map(|(source, km)| (*source, field.collection * km[kind] + hauls[kind] - self.sources[*source]))
                    .collect(),
            )
        };
        Patch { bound: gain(0).max((1..5).map(gain).fold(0.0, f64::min)), ..patch }
    }

    /// A best place lies in the hull of the points. On the sphere the hull can bulge, so all of it is searched.
    fn domain(&self) -> Patch {
        if self.field.space.is_sphere() {
            return self.bounded(Place { x: 0.0, y: 0.0 }, [180.0, 90.0]);
        }
        let span = |axis: usize| {
            self.field
                .sources
                .iter()
                .chain(&self.field.landfills)
                .fold((f64::INFINITY, f64::NEG_INFINITY), |(least, most), point| {
                    (least.min(point[axis]), most.max(point[axis]))
                })
        };
        let (x, y) = (span(0), span(1));
        self.bounded(Place { x: x.0.midpoint(x.1), y: y.0.midpoint(y.1) }, [(x.1 - x.0) / 2.0, (y.1 - y.0) / 2.0])
    }

    /// A bound on the gain anywhere, within `precision` unless stopped, and the best cluster met.
    pub fn exact(&self, mut best: Cluster, precision: f64, stop: &Stop) -> (f64, Cluster) {
        let (space, mut open) = (self.field.space, BinaryHeap::from([Reverse(self.domain())]));
        for split in 0.. {
            let Some(Reverse(patch)) = open.pop() else { break };
            if patch.bound >= best.gain - precision || split > 500_000 || stop.is_due() {
                return (patch.bound.min(best.gain), best);
            }
            let here = self.at(space.embed(patch.centre));
            if here.gain < best.gain {
                best = self.descend(here.place);
            }
            let (reach, Place { x, y }, [east, north]) = (patch.reach(space), patch.centre, patch.half);
            for side in [-0.5, 0.5] {
                let part = if reach[0] > reach[1] {
                    self.bounded(Place { x: x + side * east, y }, [east / 2.0, north])
                } else {
                    self.bounded(Place { x, y: y + side * north }, [east, north / 2.0])
                };
                open.extend(
                    (part.bound < best.gain).then_some(Reverse(Patch { bound: part.bound.max(patch.bound), ..part })),
                );
            }
        }
        (best.gain, best)
    }
}
