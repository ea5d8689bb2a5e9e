//! A box of the map, with lower bounds on the distance from anywhere in it to a point.
//!
//! In the plane a distance is convex, so it is nowhere below its tangent at the box's centre. On the sphere the tangent
//! is lowered by how far the surface can sag below the tangent plane.

use wasteopt_data::{Place, Space};

use super::field::{Point, dot};

/// Just below a right angle, so that the sag towards a point at the antipode stays finite.
const STEEPEST: f64 = 1.57;
/// A point that is fewer km than this from the centre, along the tangent plane, lies in no direction from it.
const NO_DIRECTION: f64 = 1e-12;

/// A box of coordinates: km in the plane, and degrees on the sphere.
#[derive(Clone, Copy)]
pub struct Patch {
    pub centre: Place,
    half_width: f64,
    half_height: f64,
}

/// Lower bounds on the km from a box to one point, or on a cost that grows with them.
#[derive(Clone, Copy)]
pub struct Floors {
    /// Holds in the whole box.
    pub anywhere: f64,
    /// The values at the corners of a linear function that holds in the whole box.
    pub corners: [f64; 4],
}

impl Floors {
    pub fn flat(value: f64) -> Self {
        Self { anywhere: value, corners: [value; 4] }
    }
}

impl Patch {
    /// A box with a best place for a station in it.
    ///
    /// In the plane that lies in the hull of the points. On the sphere the hull can bulge, so all of it is taken.
    pub fn around(space: Space, points: impl Iterator<Item = Point> + Clone) -> Self {
        if space.is_sphere() {
            return Self { centre: Place { x: 0.0, y: 0.0 }, half_width: 180.0, half_height: 90.0 };
        }
        let span = |axis: usize| {
            let coordinates = points.clone().map(|point| point[axis]);
            (coordinates.clone().fold(f64::INFINITY, f64::min), coordinates.fold(f64::NEG_INFINITY, f64::max))
        };
        let (west, east) = span(0);
        let (south, north) = span(1);
        Self {
            centre: Place { x: west.midpoint(east), y: south.midpoint(north) },
            half_width: (east - west) / 2.0,
            half_height: (north - south) / 2.0,
        }
    }

    /// How far the box reaches east and north of its centre, in km.
    fn reach(&self, space: Space) -> [f64; 2] {
        let Space::Sphere { radius } = space else { return [self.half_width, self.half_height] };
        // A degree of longitude is longest on the side that is nearest to the equator.
        let widest = (self.centre.y.abs() - self.half_height).max(0.0).to_radians().cos();
        [radius * self.half_width.to_radians() * widest, radius * self.half_height.to_radians()]
    }

    /// Cuts the longer side in two.
    pub fn halves(&self, space: Space) -> [Self; 2] {
        let [east, north] = self.reach(space);
        [-0.5, 0.5].map(|side| {
            let mut half = *self;
            if east > north {
                half.centre.x += side * self.half_width;
                half.half_width /= 2.0;
            } else {
                half.centre.y += side * self.half_height;
                half.half_height /= 2.0;
            }
            half
        })
    }

    pub fn tangent_plane(&self, space: Space) -> TangentPlane {
        let centre = space.embed(self.centre);
        let [east, north] = self.reach(space);
        if !space.is_sphere() {
            let axes = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]];
            return TangentPlane { space, centre, axes, half_sides: [east, north], radius: east.hypot(north) };
        }
        let (sin_lon, cos_lon) = self.centre.x.to_radians().sin_cos();
        let (sin_lat, cos_lat) = self.centre.y.to_radians().sin_cos();
        let axes = [[-sin_lon, cos_lon, 0.0], [-sin_lat * cos_lon, -sin_lat * sin_lon, cos_lat]];
        // On the sphere a box is no rectangle, but it lies within the length of a path along its sides.
        let radius = east + north;
        TangentPlane { space, centre, axes, half_sides: [radius; 2], radius }
    }
}

/// A rectangle that covers a box, in the plane that touches the map at the box's centre.
pub struct TangentPlane {
    space: Space,
    centre: Point,
    /// The unit vectors to the east and to the north.
    axes: [Point; 2],
    /// In km along those.
    half_sides: [f64; 2],
    /// No place in the box is more km than this from the centre.
    radius: f64,
}

impl TangentPlane {
    pub fn km_to(&self, point: Point) -> Floors {
        let Self { space, centre, axes, half_sides, radius } = *self;
        let km = space.between(centre, point);
        let anywhere = (km - radius).max(0.0);
        let away = [0, 1, 2].map(|axis| centre[axis] - point[axis]);
        let [away_east, away_north] = axes.map(|axis| dot(axis, away));
        let length = away_east.hypot(away_north);
        // The sphere sags below the tangent plane by at most radius² / 2R, which counts more for a far point.
        let sag = match space {
            Space::Plane => 0.0,
            Space::Sphere { radius: earth } => {
                (km / (2.0 * earth)).min(STEEPEST).tan() * radius * radius / (2.0 * earth)
            }
        };
        if length < NO_DIRECTION || sag > radius {
            return Floors::flat(anywhere);
        }
        let middle = km - sag;
        let east = half_sides[0] * away_east / length;
        let north = half_sides[1] * away_north / length;
        let corners = [middle + east + north, middle + east - north, middle - east + north, middle - east - north];
        Floors { anywhere, corners }
    }
}
