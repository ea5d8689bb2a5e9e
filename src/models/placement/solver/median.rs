//! The place with the least weighted distance to some points, by Weiszfeld's steps, in the plane or on the sphere.
//!
//! A place that lies on one of the points moves by Vardi and Zhang's rule (2000), or stays if that is best.
//! Only plans and columns come from here, and no bound rests on how exact a median is.

use wasteopt_data::Space;

use super::field::{Point, dot};
use super::tuning::{EXACT_MEDIAN_STEPS, OVER_RELAXATION};

/// Places nearer than this many km are the same, and a step shorter than this is none.
const SAME_PLACE: f64 = 1e-9;

/// A source or a landfill, with what each km to it costs.
#[derive(Clone, Copy)]
pub struct Pull {
    pub point: Point,
    pub weight: f64,
}

/// How the points act on a place.
struct Forces {
    /// The sum of the pulls of the points elsewhere.
    resultant: Point,
    /// The sum of their weights per km. Weiszfeld's step is the resultant over this.
    stiffness: f64,
    /// The weight of the points at the place itself, which holds it back.
    resting: f64,
}

fn forces(space: Space, place: Point, pulls: &[Pull]) -> Forces {
    let mut forces = Forces { resultant: [0.0; 3], stiffness: 0.0, resting: 0.0 };
    for &Pull { point, weight } in pulls {
        let km = space.between(place, point);
        if km < SAME_PLACE {
            forces.resting += weight;
            continue;
        }
        // On the sphere, only the chord's part in the tangent plane pulls.
        let length = match space {
            Space::Plane => km,
            Space::Sphere { radius } => (radius * (km / radius).sin()).max(SAME_PLACE),
        };
        let factor = weight / length;
        for axis in 0..3 {
            forces.resultant[axis] += factor * (point[axis] - place[axis]);
        }
        forces.stiffness += factor;
    }
    forces
}

/// Takes up to `steps` from `place` towards the median.
pub fn approach(space: Space, mut place: Point, pulls: &[Pull], steps: usize) -> Point {
    for _ in 0..steps {
        let Forces { resultant, stiffness, resting } = forces(space, place, pulls);
        let force = dot(resultant, resultant).sqrt();
        if force <= resting || force < SAME_PLACE * stiffness {
            break;
        }
        for (coordinate, pull) in place.iter_mut().zip(resultant) {
            *coordinate += OVER_RELAXATION * (1.0 - resting / force) * pull / stiffness;
        }
        if let Space::Sphere { radius } = space {
            let length = dot(place, place).sqrt();
            place = place.map(|coordinate| coordinate * radius / length);
        }
    }
    place
}

/// The median to the last digits. The steps only crawl towards one that lies on a point, so the nearest is tried too.
pub fn exact(space: Space, start: Point, pulls: &[Pull]) -> Point {
    let place = approach(space, start, pulls, EXACT_MEDIAN_STEPS);
    let cost = |place: Point| pulls.iter().map(|pull| pull.weight * space.between(place, pull.point)).sum::<f64>();
    let points = pulls.iter().map(|pull| pull.point);
    match points.min_by(|&a, &b| space.between(place, a).total_cmp(&space.between(place, b))) {
        Some(nearest) if cost(nearest) < cost(place) => nearest,
        _ => place,
    }
}
