//! Places that do not stand ready in two columns: those in another coordinate system, and those in one cell.

use wasteopt_base::text::quoted;
use wasteopt_base::{Error, Remarks, Result, collect_all};

use super::cells::FieldReader;
use super::columns;
use super::description::Description;
use crate::formats::shapes::Area;
use crate::formats::sheet::{Column, Sheet};
use crate::formats::spelling::names::normalise;
use crate::formats::spelling::places::{self, Written};
use crate::geo::crs::Projection;
use crate::geo::outlines::{self, Outline};
use crate::geo::place::Place;

/// This many filled cells tell whether a column holds places.
const SAMPLE_CELLS: usize = 20;

/// Coordinates as a table has them.
struct Given {
    places: Vec<Place>,
    /// The polygons whose centres those are; may be empty.
    areas: Vec<Option<Area>>,
    /// The columns of the easting and the northing, which may be the same.
    columns: [Column; 2],
    /// The coordinate system that the file or its cells name.
    crs: Option<String>,
}

/// A spare column that holds places, if the table has no others.
pub fn likely_column(readers: &[FieldReader], sheet: &Sheet) -> Option<Column> {
    if readers.iter().any(|reader| reader.field.is_coordinate() && (reader.column.is_some() || reader.has_stand_in())) {
        return None;
    }
    columns::spare(readers, sheet).find(|&column| {
        // One bad cell must not hide the column, as the error could then not name that cell.
        let sample: Vec<&str> = sheet.filled_cells(column).take(SAMPLE_CELLS).collect();
        2 * sample.iter().filter(|cell| places::looks_like_one(cell)).count() > sample.len()
    })
}

/// Gives the readers of `lon` and `lat` their values, where those must be worked out. `whole` holds places in one cell.
///
/// Returns the outline of each row, or none at all.
pub fn resolve(
    readers: &mut [FieldReader],
    whole: Option<Column>,
    sheet: &Sheet,
    description: &Description,
    remarks: &mut Remarks,
) -> Result<Vec<Option<Outline>>> {
    let given = match whole {
        Some(column) => Some(in_one_column(sheet, column)?),
        None => in_two_columns(readers, sheet, description)?,
    };
    let Some(given) = given else {
        if let Some(crs) = description.crs().filter(|_| sheet.rows() > 0) {
            return Err(crs.error("this table has no columns `x` and `y` for it; name them under `columns`"));
        }
        let lon = readers.iter().find(|reader| reader.field.is_coordinate() && reader.field.name == "lon");
        let areas = lon.and_then(|reader| reader.column).map(|column| sheet.areas(column));
        return Ok(outlines::of(&areas.unwrap_or_default(), None));
    };
    let sample = given.places.first();
    let projection =
        sample.map(|&sample| projection(&given, sample, sheet, description, remarks)).transpose()?.flatten();
    let places = match &projection {
        Some(projection) => in_degrees(&given, projection, sheet, remarks)?,
        None => given.places.clone(),
    };
    for reader in readers.iter_mut().filter(|reader| reader.field.is_coordinate()) {
        (reader.column, reader.worked_out) = match reader.field.name {
            "lon" => (Some(given.columns[0]), Some(places.iter().map(|place| place.x).collect())),
            "lat" => (Some(given.columns[1]), Some(places.iter().map(|place| place.y).collect())),
            _ => (None, None),
        };
    }
    Ok(outlines::of(&given.areas, projection.as_ref()))
}

fn in_one_column(sheet: &Sheet, column: Column) -> Result<Given> {
    let header = normalise(sheet.header(column));
    let is_lon_first =
        header.find("lon").or(header.find("lng")).zip(header.find("lat")).is_some_and(|(lon, lat)| lon < lat);
    let mut crs = None;
    let mut areas = vec![None; sheet.rows()];
    let place = |row: usize| match sheet.text(row, column)? {
        "" => Err(sheet.empty_cell(row, column)),
        text => match places::parse(text).map_err(|problem| sheet.error(row, column, problem))? {
            Written::Pair([x, y]) if is_lon_first => Ok(Place { x, y }),
            Written::Pair([y, x]) => Ok(Place { x, y }),
            Written::Shape { centre: [x, y], area, crs: own } => {
                areas[row] = area;
                if *crs.get_or_insert_with(|| own.clone()) != own {
                    return Err(sheet.error(row, column, "its SRID is not that of the rows before"));
                }
                Ok(Place { x, y })
            }
        },
    };
    let places = collect_all((0..sheet.rows()).map(place))?;
    Ok(Given { places, areas, columns: [column; 2], crs: crs.flatten() })
}

/// `None` if there are no such columns, or if no coordinate system is named for them.
fn in_two_columns(readers: &[FieldReader], sheet: &Sheet, description: &Description) -> Result<Option<Given>> {
    let reader = |name: &str| {
        let reader = readers.iter().find(|reader| reader.field.is_coordinate() && reader.field.name == name)?;
        Some((reader, reader.column?))
    };
    let degrees = reader("lon").zip(reader("lat"));
    let Some((east, north)) = degrees.or(reader("x").zip(reader("y"))) else { return Ok(None) };
    // A geometry that `columns` takes as `x` and `y` is meant as it stands.
    let crs = degrees.and_then(|((_, column), _)| sheet.crs_of(column)).map(str::to_owned);
    if crs.is_none() && description.crs().is_none() {
        return Ok(None);
    }
    let number = |row: usize, (reader, column): (&FieldReader, Column)| {
        reader.cell_number(sheet, row, column)?.ok_or_else(|| sheet.empty_cell(row, column))
    };
    let places = (0..sheet.rows()).map(|row| Ok(Place { x: number(row, east)?, y: number(row, north)? }));
    let areas = if degrees.is_some() { sheet.areas(east.1) } else { Vec::new() };
    Ok(Some(Given { places: collect_all(places)?, areas, columns: [east.1, north.1], crs }))
}

fn in_degrees(given: &Given, projection: &Projection, sheet: &Sheet, remarks: &mut Remarks) -> Result<Vec<Place>> {
    if projection.is_assumed {
        remarks.warn(format!("{}: no shift is known for its datum, which is taken for WGS 84", sheet.file()));
    }
    let convert = |(row, &place): (usize, &Place)| {
        let problem = || format!("{}, {} is no point of this coordinate system", place.x, place.y);
        projection.degrees(place).ok_or_else(|| sheet.error(row, given.columns[0], problem()))
    };
    collect_all(given.places.iter().enumerate().map(convert))
}

/// That of the file's own system, unless that cannot be read; else that of `crs`. `None` if they are plain degrees.
fn projection(
    given: &Given,
    sample: Place,
    sheet: &Sheet,
    description: &Description,
    remarks: &mut Remarks,
) -> Result<Option<Projection>> {
    match (given.crs.as_ref().map(|crs| Projection::new(crs, sample)), description.crs()) {
        (None, None) => Ok(None),
        (Some(Ok(own)), stated) => {
            if let Some(stated) = stated {
                remarks.warn(format!(
                    "{}: `crs` is not used, as {} names its own; remove it",
                    stated.spot,
                    sheet.file()
                ));
            }
            Ok(Some(own))
        }
        // Degrees of any datum are within a few hundred metres of those of WGS 84.
        (Some(Err(_)), None) if given.places.iter().all(|place| place.x.abs() <= 360.0 && place.y.abs() <= 90.0) => {
            remarks.warn(format!("{}: its coordinate system is unknown, and is taken for WGS 84", sheet.file()));
            Ok(None)
        }
        (Some(Err(cause)), None) => Err(Error::at(
            sheet.file(),
            format!("its coordinate system cannot be used ({cause}); name it on this table, as in `crs: EPSG:27700`"),
        )),
        (_, Some(stated)) => {
            let name = stated.text()?;
            let refusal =
                |cause| stated.error(format!("the coordinate system {} cannot be used ({cause})", quoted(name)));
            Projection::new(name, sample).map(Some).map_err(refusal)
        }
    }
}
