//! Numbers, lists and suggestions as people read them.

/// Sizes that are written out in full. Others get an exponent.
const WRITTEN_OUT: std::ops::Range<f64> = 1e-6..1e18;
/// A percentage that passes a round figure by this share of its last digit is that figure, after a division.
const ROUNDING: f64 = 1e-9;
/// The share of a name's letters that must be right for it to be suggested: two slips in five letters.
const LIKELY_MISSPELT: f64 = 0.6;

/// A number with thousands separators and no more digits than a reader needs.
pub fn number(value: f64) -> String {
    let size = value.abs();
    if !value.is_finite() {
        return value.to_string();
    }
    if size > 0.0 && !WRITTEN_OUT.contains(&size) {
        return format!("{value:.3e}");
    }
    let decimals = if size >= 100.0 || size == 0.0 { 2 } else { (3.0 - size.log10().floor()) as usize };
    let digits = format!("{size:.decimals$}");
    let (whole, fraction) = digits.split_once('.').unwrap_or((&digits, ""));
    let mut text = String::from(if value < 0.0 { "-" } else { "" });
    for (position, digit) in whole.chars().enumerate() {
        if position > 0 && (whole.len() - position) % 3 == 0 {
            text.push(',');
        }
        text.push(digit);
    }
    match fraction.trim_end_matches('0') {
        "" => text,
        _ if size >= 100.0 => format!("{text}.{fraction}"),
        kept => format!("{text}.{kept}"),
    }
}

/// A fraction as a percentage of two significant digits, rounded up so that a gap is never understated.
pub fn percent(fraction: f64) -> String {
    let value = 100.0 * fraction;
    if value <= 0.0 {
        return "0%".into();
    }
    let unit = 10f64.powf(value.log10().floor() - 1.0);
    format!("{}%", number((value / unit - ROUNDING).ceil() * unit))
}

/// "1 station", "2 stations".
pub fn count(how_many: usize, noun: &str) -> String {
    format!("{} {noun}{}", number(how_many as f64), if how_many == 1 { "" } else { "s" })
}

/// "a, b and c", cut short after a dozen.
pub fn list<T: AsRef<str>>(items: impl IntoIterator<Item = T>) -> String {
    const SHOWN: usize = 12;
    let mut items: Vec<String> = items.into_iter().map(|item| item.as_ref().to_owned()).collect();
    if items.len() > SHOWN + 1 {
        let hidden = items.split_off(SHOWN).len();
        items.push(format!("{hidden} more"));
    }
    whole_list(items)
}

/// As [`list`], where nothing may be left out.
pub fn whole_list(mut items: Vec<String>) -> String {
    match items.pop() {
        None => "none".into(),
        Some(last) if items.is_empty() => last,
        Some(last) => format!("{} and {last}", items.join(", ")),
    }
}

/// Users' text inside a message: short, and without control characters that a terminal would obey.
pub fn quoted(text: &str) -> String {
    const SHOWN: usize = 60;
    let start: String = text.chars().take(SHOWN).collect();
    format!("`{}{}`", printable(&start), if start.len() < text.len() { "…" } else { "" })
}

pub fn printable(text: &str) -> String {
    text.chars().map(|c| if c.is_control() { '\u{fffd}' } else { c }).collect()
}

/// The known name that `word` most likely misspells.
pub fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word: String = word.to_lowercase().chars().take(80).collect();
    known
        .into_iter()
        .map(|name| (strsim::normalized_damerau_levenshtein(&word, &name.to_lowercase()), name))
        .filter(|(likeness, _)| *likeness >= LIKELY_MISSPELT)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, name)| name)
}

/// "unknown key `sorces`; did you mean `sources`?"
pub fn unknown<'a>(what: &str, word: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let known: Vec<&str> = known.into_iter().collect();
    match nearest(word, known.iter().copied()) {
        Some(name) => format!("unknown {what} {}; did you mean {}?", quoted(word), quoted(name)),
        None => format!("unknown {what} {}; known: {}", quoted(word), list(known.into_iter().map(quoted))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_grouped_and_trimmed() {
        let shown = [137_992_964.589, 1200.0, -0.0, 0.012_345, -12.5, 999.999].map(number);
        assert_eq!(shown, ["137,992,964.59", "1,200", "0", "0.01235", "-12.5", "1,000"]);
    }

    #[test]
    fn a_gap_is_rounded_up() {
        assert_eq!([0.01, 0.000_811, 0.0].map(percent), ["1%", "0.082%", "0%"]);
    }
}
