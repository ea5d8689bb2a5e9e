//! A whole place in one cell: WKT, or two numbers.

use geo::Geometry;
use wasteopt_base::text::quoted;
use wkt::TryFromWkt;

use super::numbers::{self, Decimal};
use crate::formats::shapes::{self, Area};

/// The parser of WKT calls itself for each bracket, and no real shape has this many open at once.
const DEEPEST: usize = 16;

pub enum Written {
    /// In the order of writing.
    Pair([f64; 2]),
    Shape {
        centre: [f64; 2],
        area: Option<Area>,
        crs: Option<String>,
    },
}

pub fn parse(text: &str) -> Result<Written, String> {
    let written = pair(text).map(Written::Pair).or_else(|| shape(text));
    written.ok_or_else(|| format!("{} is no place; write `lat, lon`, or WKT such as `POINT (lon lat)`", quoted(text)))
}

/// Two numbers count only if both have decimals, since `1,5` is more likely one number.
pub fn looks_like_one(text: &str) -> bool {
    match parse(text) {
        Ok(Written::Pair(pair)) => pair.iter().all(|number| number.fract() != 0.0) || text.matches('.').count() == 2,
        other => other.is_ok(),
    }
}

/// `50.1, 9.3`, also in brackets, with a space alone, or as `50,1; 9,3`.
fn pair(text: &str) -> Option<[f64; 2]> {
    let text = text.trim_matches(['(', ')', '[', ']', ' ']);
    let (first, second) = [";", ", ", " ", ","].into_iter().find_map(|separator| text.split_once(separator))?;
    let number = |part: &str| {
        let decimal = if part.contains(',') { Decimal::Comma } else { Decimal::Point };
        numbers::parse(part.trim(), decimal).filter(|number| number.is_finite())
    };
    Some([number(first)?, number(second)?])
}

/// PostGIS writes `SRID=4326;` before it.
fn shape(text: &str) -> Option<Written> {
    let (crs, text) = match text.strip_prefix("SRID=").and_then(|rest| rest.split_once(';')) {
        Some((code, text)) => (Some(format!("EPSG:{code}")), text),
        None => (None, text),
    };
    let mut depth = 0_usize;
    for bracket in text.matches(['(', ')']) {
        depth = if bracket == "(" { depth + 1 } else { depth.saturating_sub(1) };
        if depth > DEEPEST {
            return None;
        }
    }
    let shape = Geometry::try_from_wkt_str(text).ok()?;
    Some(Written::Shape { centre: shapes::centre(&shape)?, area: shapes::area(&shape), crs })
}
