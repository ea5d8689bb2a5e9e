//! From a coordinate system to longitude and latitude.

use proj_core::{AreaOfInterest, AxisOrder, Coord, SelectionOptions, Transform};
use wasteopt_base::text::printable;

use super::place::Place;

/// WGS 84, as GPS and OpenStreetMap use it.
const DEGREES: &str = "EPSG:4326";

pub struct Projection {
    transform: Transform,
    /// Whether the system names the northing first. Files hold the easting first all the same.
    is_swapped: bool,
}

impl Projection {
    /// `definition` is a code such as `EPSG:27700`, WKT, or a PROJ string.
    ///
    /// A datum may have a shift for each of its regions, and the one that suits `sample` is taken.
    pub fn new(definition: &str, sample: Place) -> Result<Self, String> {
        let problem = |cause: proj_wkt::ParseError| printable(&cause.to_string());
        let system = proj_wkt::parse_crs(definition).map_err(problem)?;
        if system.is_geocentric() {
            return Err("it is in three dimensions".to_owned());
        }
        let is_swapped = system.axis_order() == Some(AxisOrder::NorthEast);
        let (first, second) = ordered(sample, is_swapped);
        let near = SelectionOptions::default()
            .with_area_of_interest(AreaOfInterest::source_crs_point(Coord::new(first, second)));
        let transform = |options: SelectionOptions| {
            proj_wkt::transform_from_crs_strings_horizontal_with_selection_options(definition, DEGREES, options)
        };
        let transform = transform(near).or_else(|_| transform(SelectionOptions::default())).map_err(problem)?;
        Ok(Self { transform, is_swapped })
    }

    /// `None` if the system has no such point.
    pub fn degrees(&self, place: Place) -> Option<Place> {
        let (x, y) = self.transform.convert(ordered(place, self.is_swapped)).ok()?;
        (x.is_finite() && y.is_finite()).then_some(Place { x, y })
    }
}

fn ordered(Place { x, y }: Place, is_swapped: bool) -> (f64, f64) {
    if is_swapped { (y, x) } else { (x, y) }
}
