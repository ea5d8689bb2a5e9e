//! The values of a workbook's cells as text.

use calamine::DataRef;

use super::rows::Cell;
use crate::formats::grid::Stored;

pub fn saved(value: DataRef) -> Cell {
    let stored = if matches!(value, DataRef::Int(_) | DataRef::Float(_)) { Stored::Typed } else { Stored::Text };
    let text = match value {
        DataRef::Empty => String::new(),
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => number.to_string(),
        DataRef::SharedString(text) => text.to_owned(),
        DataRef::String(text) | DataRef::DateTimeIso(text) => text,
        DataRef::DurationIso(text) => time_of_day(&text).unwrap_or(text),
        DataRef::Bool(flag) => flag.to_string(),
        DataRef::DateTime(moment) => date(&moment),
        DataRef::Error(error) => error.to_string(),
    };
    Cell { text, stored }
}

/// A date is shown as one, so that a number that Excel turned into a date is refused and not misread.
fn date(moment: &calamine::ExcelDateTime) -> String {
    let (year, month, day, hour, minute, ..) = moment.to_ymd_hms_milli();
    let is_time_of_day = moment.as_f64() < 1.0;
    if is_time_of_day { format!("{hour:02}:{minute:02}") } else { format!("{year}-{month:02}-{day:02}") }
}

/// OpenDocument stores 07:30 as `PT07H30M00S`.
fn time_of_day(duration: &str) -> Option<String> {
    let (hours, rest) = duration.strip_prefix("PT")?.split_once('H')?;
    Some(format!("{hours:0>2}:{:0>2}", rest.split_once('M')?.0))
}
