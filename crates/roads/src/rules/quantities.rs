//! Weights, lengths and speeds as mappers type them. A value that is none of these, such as `default`, sets no limit.

const METRES_PER_FOOT: f64 = 0.3048;
const METRES_PER_INCH: f64 = 0.0254;
const KM_PER_MILE: f64 = 1.609_344;
const WALKING_SPEED: f64 = 7.0;
/// What `urban` stands for in nearly every country.
const URBAN_SPEED: f64 = 50.0;

/// The positive number at the start of a text, and what follows it.
fn split(text: &str) -> Option<(f64, &str)> {
    let end = text.find(|c: char| !c.is_ascii_digit() && c != '.' && c != ',').unwrap_or(text.len());
    let (digits, rest) = text.split_at(end);
    let parts_thousands = digits.rsplit_once(',').is_some_and(|(_, last)| last.len() == 3);
    let number: f64 = digits.replace(',', if parts_thousands { "" } else { "." }).parse().ok()?;
    (number > 0.0).then_some((number, rest.trim()))
}

pub fn tonnes(text: &str) -> Option<f64> {
    let (number, unit) = split(text)?;
    let per_unit = match unit.to_lowercase().as_str() {
        "" | "t" | "to" | "ton" | "tons" | "tonne" | "tonnes" => 1.0,
        "kg" => 1e-3,
        "st" => 0.907_185,
        "lt" => 1.016_047,
        "lb" | "lbs" => 4.535_924e-4,
        _ => return None,
    };
    Some(number * per_unit)
}

pub fn metres(text: &str) -> Option<f64> {
    let (number, unit) = split(text)?;
    if let Some(inches) = ["'", "′", "’", "feet", "ft"].iter().find_map(|foot| unit.strip_prefix(foot)) {
        let inches = split(inches.trim()).map_or(0.0, |(inches, _)| inches);
        return Some(number * METRES_PER_FOOT + inches * METRES_PER_INCH);
    }
    match unit.to_lowercase().as_str() {
        "" | "m" | "meter" | "meters" | "metre" | "metres" => Some(number),
        "cm" => Some(number / 100.0),
        _ => None,
    }
}

/// Also reads the names of zones, such as `DE:urban` and `DE:zone30`.
pub fn km_per_hour(text: &str) -> Option<f64> {
    let zone = text.rsplit(':').next().unwrap_or(text);
    match zone {
        "walk" | "living_street" => return Some(WALKING_SPEED),
        "urban" => return Some(URBAN_SPEED),
        _ => {}
    }
    let (number, unit) = split(zone.trim_start_matches("zone"))?;
    Some(if unit.starts_with("mph") { number * KM_PER_MILE } else { number })
}
