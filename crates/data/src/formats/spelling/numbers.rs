//! Numbers with either decimal mark, and with thousands separators.

use unicode_normalization::UnicodeNormalization;
use wasteopt_base::limits::LARGEST_NUMBER;
use wasteopt_base::text::number;

/// As East Asian keyboards type them.
const FULL_WIDTH_DIGITS: [char; 10] = ['０', '１', '２', '３', '４', '５', '６', '７', '８', '９'];
/// What parts thousands besides a point or a comma: spaces of any width, Swiss apostrophes, and underscores.
const GROUP_MARKS: [char; 7] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’', '_'];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decimal {
    Point,
    Comma,
}

/// The number that `text` spells with this decimal mark, if it spells one. It may be over the limit, even infinite.
pub fn parse(text: &str, decimal: Decimal) -> Option<f64> {
    if !text.is_ascii() && text.contains(FULL_WIDTH_DIGITS) {
        return parse(&text.nfkc().collect::<String>(), decimal);
    }
    // Rust would also read `inf` and `NaN`.
    if !text.contains(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let simple = if decimal == Decimal::Point || !text.contains('.') { text.parse::<f64>().ok() } else { None };
    // Adding 0 turns −0 into 0.
    simple.or_else(|| parse_formatted(text, decimal)).map(|value| value + 0.0)
}

fn parse_formatted(text: &str, decimal: Decimal) -> Option<f64> {
    if let Some(percentage) = text.strip_suffix('%').filter(|rest| !rest.contains('%')) {
        return parse(percentage.trim_end(), decimal).map(|value| value / 100.0);
    }
    let (mark, other_mark) = if decimal == Decimal::Point { ('.', ',') } else { (',', '.') };
    let (sign, digits) = match text.strip_prefix(['-', '−']) {
        Some(rest) => ("-", rest),
        None => ("", text.strip_prefix('+').unwrap_or(text)),
    };
    let (whole, fraction) = digits.split_once(mark).unwrap_or((digits, ""));
    let groups: Vec<&str> = whole.split(|c| c == other_mark || GROUP_MARKS.contains(&c)).collect();
    if !are_thousands(&groups) {
        return None;
    }
    let point = if digits.contains(mark) { "." } else { "" };
    format!("{sign}{}{point}{fraction}", groups.concat()).parse().ok()
}

/// Whether the digits of a whole number may be grouped so. Indian grouping has pairs in the middle: 12,34,567.
fn are_thousands(groups: &[&str]) -> bool {
    let [first, middle @ .., last] = groups else { return true };
    let middle_has = |digits: usize| middle.iter().all(|group| group.len() == digits);
    (1..=3).contains(&first.len()) && !first.starts_with('0') && last.len() == 3 && (middle_has(3) || middle_has(2))
}

/// The minutes of `7:30` or `07:30:15`. Hours may pass 23, for a shift that ends after midnight.
pub fn clock_time(text: &str) -> Option<f64> {
    let digits = |part: &str, most: usize| {
        let is_plain = part.len() <= most && part.bytes().all(|byte| byte.is_ascii_digit());
        part.parse::<f64>().ok().filter(|_| is_plain)
    };
    let sixtieths = |part: &str| digits(part, 2).filter(|&value| part.len() == 2 && value < 60.0);
    let (hours, rest) = text.split_once(':')?;
    let (minutes, seconds) = rest.split_once(':').unwrap_or((rest, "00"));
    Some(60.0 * digits(hours, 3)? + sixtieths(minutes)? + sixtieths(seconds)? / 60.0)
}

/// The value, or why no number of any kind may be that.
pub fn admit(value: f64) -> Result<f64, String> {
    if value.is_nan() {
        Err(refusal("a number", value))
    } else if value.abs() > LARGEST_NUMBER {
        Err(refusal("within the limit of 10¹⁸ (1e18) in size", value))
    } else {
        Ok(value)
    }
}

/// "it must be 0 or more, not -2"
pub fn refusal(needed: &str, value: f64) -> String {
    format!("it must be {needed}, not {}", number(value))
}

/// Whether a text is a number with either decimal mark.
pub fn is_number(text: &str) -> bool {
    parse(text, Decimal::Point).or_else(|| parse(text, Decimal::Comma)).is_some()
}

/// What one cell tells about its file's decimal mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Evidence {
    Nothing,
    /// `1.234` or `1,234`.
    Ambiguous,
    For(Decimal),
}

pub fn evidence(text: &str) -> Evidence {
    if !text.contains(['.', ',']) {
        return Evidence::Nothing;
    }
    match (parse(text, Decimal::Point), parse(text, Decimal::Comma)) {
        (Some(_), Some(_)) => Evidence::Ambiguous,
        (Some(_), None) => Evidence::For(Decimal::Point),
        (None, Some(_)) => Evidence::For(Decimal::Comma),
        (None, None) => Evidence::Nothing,
    }
}

#[cfg(test)]
mod tests {
    use super::Decimal::{Comma, Point};
    use super::*;

    #[test]
    fn reads_what_spreadsheets_write() {
        for (text, decimal, value) in [
            ("1,234.5", Point, 1234.5),
            ("1.375.400", Comma, 1_375_400.0),
            ("13 687,5", Comma, 13_687.5),
            ("1'000", Point, 1000.0),
            ("−2,5", Comma, -2.5),
            ("1,5E+03", Comma, 1500.0),
            ("50%", Point, 0.5),
            ("１２．５", Point, 12.5),
        ] {
            assert_eq!(parse(text, decimal), Some(value), "{text}");
        }
    }

    #[test]
    fn refuses_what_is_no_number() {
        for text in ["", "NaN", "inf", "1,23", "1.2.3", "12 t", "-", "--1", "0,123", "%%"] {
            assert_eq!(parse(text, Point), None, "{text}");
        }
    }

    #[test]
    fn three_digits_after_the_mark_tell_nothing() {
        assert_eq!(evidence("1.234"), Evidence::Ambiguous);
        assert_eq!(evidence("0.234"), Evidence::For(Point));
        assert_eq!(evidence("1234,567"), Evidence::For(Comma));
    }
}
