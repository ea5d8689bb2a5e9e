//! From a coordinate system to longitude and latitude.

use proj_core::{
    AreaOfInterest, AxisOrder, Coord, CrsDef, Datum, DatumToWgs84, GeographicCrsDef, SelectionOptions, Transform,
    operations_between,
};
use proj_wkt::{parse_crs, transform_from_crs_strings_horizontal_with_selection_options as transform_with};
use wasteopt_base::sphere::EARTH_RADIUS;
use wasteopt_base::text::printable;

use super::place::{Place, Space};

/// WGS 84, as GPS and OpenStreetMap use it.
const DEGREES: &str = "EPSG:4326";
/// What `.prj` files call some projections, and the names that the parser knows.
const ESRI_NAMES: [(&str, &str); 2] = [
    ("\"Gauss_Kruger\"", "\"Transverse_Mercator\""),
    ("\"Hotine_Oblique_Mercator_Azimuth_Center\"", "\"Hotine_Oblique_Mercator_Variant_B\""),
];
/// No national datum lies more km from WGS 84. The registry's first choice for the Swiss CH1903 is 18 km off, so each
/// shift is tried on a sample before it is believed.
const LARGEST_SHIFT: f64 = 1.5;
/// The equator's radius in metres, in the datums that were surveyed by satellite.
const MODERN_RADIUS: f64 = 6_378_137.0;

pub struct Projection {
    transform: Transform,
    /// Whether the system names the northing first. Files hold the easting first all the same.
    is_swapped: bool,
    /// Whether no shift is known for its datum, which is a modern one and is taken for WGS 84.
    pub is_assumed: bool,
}

impl Projection {
    /// `definition` is a code such as `EPSG:27700`, WKT, or a PROJ string.
    ///
    /// A datum may have a shift for each of its regions, and the one that suits `sample` is taken.
    pub fn new(definition: &str, sample: Place) -> Result<Self, String> {
        let definition =
            &ESRI_NAMES.iter().fold(definition.to_owned(), |text, (esri, usual)| text.replace(esri, usual));
        let problem = |cause: &dyn std::fmt::Display| printable(&cause.to_string());
        let system = parse_crs(definition).map_err(|cause| problem(&cause))?;
        if system.is_geocentric() {
            return Err("it is in three dimensions".to_owned());
        }
        let is_swapped = system.axis_order() == Some(AxisOrder::NorthEast);
        let unshifted = without_shift(&system);
        let unshifted = Self { transform: unshifted.map_err(|cause| problem(&cause))?, is_swapped, is_assumed: true };
        let roughly = unshifted.degrees(sample).ok_or_else(|| format!("it has no point {}, {}", sample.x, sample.y))?;

        let (first, second) = ordered(sample, is_swapped);
        let near = SelectionOptions::default()
            .with_area_of_interest(AreaOfInterest::source_crs_point(Coord::new(first, second)));
        let others = operations_between(&system, &parse_crs(DEGREES).map_err(|cause| problem(&cause))?);
        let others = others.iter().filter_map(|shift| Some(near.clone().with_operation(shift.id?)));
        let choices = [near.clone(), SelectionOptions::default()].into_iter().chain(others);
        let transforms = choices.filter_map(|options| transform_with(definition, DEGREES, options).ok());
        let is_plausible = |shifted: &Self| {
            let earth = Space::Sphere { radius: EARTH_RADIUS };
            shifted.degrees(sample).is_some_and(|place| earth.distance(place, roughly) <= LARGEST_SHIFT)
        };
        let is_modern = system.datum().ellipsoid().semi_major_axis() == MODERN_RADIUS;
        let shifted = transforms.map(|transform| Self { transform, is_swapped, is_assumed: false }).find(is_plausible);
        shifted.or(is_modern.then_some(unshifted)).ok_or_else(|| "no way from its datum to WGS 84 is known".to_owned())
    }

    /// `None` if the system has no such point.
    pub fn degrees(&self, place: Place) -> Option<Place> {
        let (x, y) = self.transform.convert(ordered(place, self.is_swapped)).ok()?;
        (x.is_finite() && y.is_finite()).then_some(Place { x, y })
    }
}

/// To the degrees of the system's own datum.
fn without_shift(system: &CrsDef) -> proj_core::Result<Transform> {
    let datum = Datum::new(system.datum().ellipsoid(), DatumToWgs84::Identity)?;
    let own_degrees = GeographicCrsDef::new(system.base_geographic_crs_epsg().unwrap_or(0), datum.clone(), "");
    Transform::from_horizontal_components(&system.clone().with_datum(datum), &CrsDef::Geographic(own_degrees))
}

fn ordered(Place { x, y }: Place, is_swapped: bool) -> (f64, f64) {
    if is_swapped { (y, x) } else { (x, y) }
}
